summary: A cued SSVEP test of 24 targets, for experimenters (dissertation 4.5)
extends: matrix-15
layout: {pages: {main: {matrix: [4, 6]}}}
