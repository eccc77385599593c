summary: For daily use with four very large keys, for poor sight or a weak response
extends: everyday
layout: everyday-4
