summary: A cued test of 25 still targets on and inside a flickering ring (Waytowich 7)
extends: ring-4
layout: {ring: [0.92, 0.7, 0.42, 0], pages: {main: {matrix: [5, 5]}}}
