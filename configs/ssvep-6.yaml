summary: Six frequencies, a row and then a box, with all letters in view and five suggestions (dissertation 4.5)
extends: ssvep-4
layout: row-column
display: {key_size: 0.9}
