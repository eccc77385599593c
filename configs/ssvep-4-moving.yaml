summary: ssvep-4 with boxes that move between the steps (Stawicki et al.)
extends: ssvep-4
layout: three-step-moving
display: {key_size: 0.9}
