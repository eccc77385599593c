summary: Four frequencies on nine colour-framed boxes with suggestions, for fewer gaze shifts (dissertation 4.5)
extends: ssvep-4
layout: nine-boxes
display: {key_size: 0.85}
