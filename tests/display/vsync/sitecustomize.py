"""In the stimulus process, a screen whose flip() waits for the next refresh, as real ones do."""

import math
import os
import sys
import time

if "--multiprocessing-fork" in sys.orig_argv:
    import pyglet

    pyglet.options["debug_gl"] = False
    import pyglet.window

    RATE, swap = float(os.environ["SPELLER_TEST_HZ"]), pyglet.window.Window.flip

    def flip(window):
        swap(window)
        pyglet.gl.glFinish()
        time.sleep(max(0, math.ceil(time.monotonic() * RATE) / RATE - time.monotonic()))

    pyglet.window.Window.flip = flip
