"""Hearing Esc, whichever program has the focus. That program still gets the key."""

from collections.abc import Callable
from contextlib import closing

from Xlib import XK, X, display

from speller.desktop.x11.recorder import InputRecorder


def watch(pressed: Callable[[], None]) -> bool:
    """Call `pressed` on each Esc, on a thread. False if the RECORD extension does not work."""
    with closing(display.Display()) as server:
        keycodes = {keycode for keycode, _level in server.keysym_to_keycodes(XK.XK_Escape)}

    def heard(kind: int, keycode: int) -> None:
        if kind == X.KeyPress and keycode in keycodes:
            pressed()

    return InputRecorder(heard).works
