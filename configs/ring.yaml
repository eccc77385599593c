summary: Eight still keys inside a ring, to write without looking at flicker (after Waytowich 6)
extends: everyday-8
layout: ring
calibration: {enough: 300, longest: 180}
