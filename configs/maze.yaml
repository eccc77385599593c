summary: A game for practice, with four directions and no pause (after Waytowich 5)
extends: everyday
task: maze
layout: directions
stopping: {shortest: 0.9, dwell: 0}
decoder: {shrinkage: fixed}
keyboard: {pause: 1}
display: {feedback: bar}
