summary: A cued SSVEP test of 28 targets, for experimenters (dissertation 4.5)
extends: matrix-15
layout: {pages: {main: {matrix: [4, 7]}}}
