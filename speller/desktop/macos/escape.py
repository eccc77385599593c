"""Hearing Esc, whichever program has the focus, once Input Monitoring is allowed."""

import threading
import time
from collections.abc import Callable

import Quartz

_ESCAPE = 53
_POLL_SECONDS = 0.01


def watch(pressed: Callable[[], None]) -> bool:
    """Poll for Esc on a thread, and call `pressed` on each. False without Input Monitoring."""

    def poll() -> None:
        was_down = True
        while True:
            down = Quartz.CGEventSourceKeyState(Quartz.kCGEventSourceStateHIDSystemState, _ESCAPE)
            if down and not was_down:
                pressed()
            was_down = down
            time.sleep(_POLL_SECONDS)

    threading.Thread(target=poll, name="escape", daemon=True).start()
    # Asking puts Speller in the list of that setting. macOS shows the question only once.
    return bool(Quartz.CGPreflightListenEventAccess() or Quartz.CGRequestListenEventAccess())
