summary: The everyday keyboard through one light, for one who can only look at it or not
extends: everyday
input: {keys: 1}
