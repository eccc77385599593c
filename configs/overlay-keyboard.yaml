summary: A compact keyboard that floats above another program, and writes into it (after Waytowich 8)
extends: overlay-arrows
layout: everyday
display: {width: 640}
