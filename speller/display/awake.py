"""Keeps the screen on and the computer awake, although nobody touches a key."""

import sys
from contextlib import AbstractContextManager
from typing import Any

from wakepy import keep


def stay_awake() -> AbstractContextManager[Any]:
    """Asks the desktop, where there is one that listens."""
    return keep.presenting(on_fail="pass")


def nudge(window: Any) -> None:
    """Restart X11's own idle timer, which blanks the screen whatever the desktop says."""
    if sys.platform == "linux":
        from pyglet.libs.x11 import xlib

        xlib.XResetScreenSaver(window._x_display)
