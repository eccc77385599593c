summary: Arrow keys and Enter that float above another program (after Waytowich 8)
extends: everyday
layout: arrows
display: {overlay: true, width: 480}
outputs: {typing: true}
