summary: For daily use, with one selection a letter, suggestions, phrases, speech and sleep
layout: everyday
stimulus: {kind: chosen, length: 127}
decoder: {name: bayes}
calibration: {seconds: 4, pause: 1}
keyboard: {style: automatic, sleep_after: 90}
outputs: {echo: false}
