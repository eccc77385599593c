summary: A cued c-VEP test of 16 targets inside a border of equivalent neighbours (dissertation 3.2)
extends: cvep-32
layout: {pages: {main: {matrix: [4, 4], neighbours: true}}}
stimulus: {lag: 4}
