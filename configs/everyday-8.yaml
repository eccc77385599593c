summary: For daily use with eight large keys, for unsteady gaze
extends: everyday
layout: everyday-8
