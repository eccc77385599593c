"""Hearing Esc, whichever program has the focus, unless that one runs as administrator."""

import sys
import threading
import time
from collections.abc import Callable

assert sys.platform == "win32"

from speller.desktop.windows.api import user32  # noqa: E402

_ESCAPE = 0x1B
_DOWN_NOW_OR_SINCE = 0x8001
_POLL_SECONDS = 0.01
"""The time between polls.

Polling needs no hook, which would make every key in every program wait for Python.
"""


def watch(pressed: Callable[[], None]) -> bool:
    """Poll for Esc on a thread, and call `pressed` on each. Always returns True."""

    def poll() -> None:
        was_down = True
        while True:
            down = bool(user32.GetAsyncKeyState(_ESCAPE) & _DOWN_NOW_OR_SINCE)
            if down and not was_down:
                pressed()
            was_down = down
            time.sleep(_POLL_SECONDS)

    threading.Thread(target=poll, name="escape", daemon=True).start()
    return True
