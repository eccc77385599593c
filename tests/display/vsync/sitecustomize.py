"""In the stimulus process, a screen whose flip() waits for the next refresh, as real ones do."""

import math
import os
import sys
import time

if "--multiprocessing-fork" in sys.orig_argv:
    import pyglet

    pyglet.options["debug_gl"] = False
    import pyglet.window

    swap = pyglet.window.Window.flip

    def refresh_rate():
        """A number, or a file whose size is the rate, so that it can change."""
        given = os.environ["SPELLER_TEST_HZ"]
        return float(given) if given.isdigit() else os.stat(given).st_size  # noqa: PTH116

    def flip(window):
        swap(window)
        pyglet.gl.glFinish()
        rate = refresh_rate()
        time.sleep(max(0, math.ceil(time.monotonic() * rate) / rate - time.monotonic()))

    pyglet.window.Window.flip = flip
