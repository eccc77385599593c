summary: The everyday keyboard through two keys, for one who can only look to one side or the other
extends: everyday
input: {keys: 2}
