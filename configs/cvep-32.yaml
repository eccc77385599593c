summary: One selection a letter, with suggestions, for steady gaze and a clear response (Gembler 2020)
layout: qwertz
stimulus: {kind: m-sequence, length: 63, lag: 2, bit_rate: 60}
decoder: {name: templates}
stopping: {step: 0.05, shortest: 0.25, lead: 0.1, cycles: 2}
calibration: {blocks: 4, seconds: 2.1}
keyboard: {pause: 1}
