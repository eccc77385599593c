"""Typing by the XTEST extension, which can only press keys: the layout says what they write.

A character that the present layout has is typed on its own key. Any other is lent an unused key.
"""

import time
from collections import Counter
from threading import Lock

from Xlib import XK, X, display, error

from speller.desktop.x11.recorder import InputRecorder

SETTLE_SECONDS = 0.05
"""The wait for programs to take in a changed layout, and for the recorder to hear our keys."""
LENT_SECONDS = 1.0
"""How long a lent key keeps its character. A program looks a key up only when it gets to it."""
_UNICODE = 0x01000000
_NAMED = {"\n": XK.XK_Return, "\t": XK.XK_Tab, "\b": XK.XK_BackSpace}
_GROUP_SHIFT = 13
"""The bits of the keyboard's state that say which of several layouts is on."""


class Keys:
    """The `Keystrokes` of X11."""

    def __init__(self) -> None:
        self._server = display.Display()
        self._lent: dict[int, float] = {}
        """When each lent key was last pressed."""
        self._own, self._lock = Counter[int](), Lock()
        """Keys that were pressed here, and that the recorder has yet to hear."""
        self._moves = 0
        self._recorder = InputRecorder(self._heard)

    def _heard(self, kind: int, detail: int) -> None:
        with self._lock:
            if kind == X.KeyPress and self._own[detail]:
                self._own[detail] -= 1
            else:
                self._moves += 1

    def mark(self) -> object:
        """The focused window, and a count of others' keys, clicks and changes of focus.

        Where the recorder does not work, no two marks are equal.
        """
        time.sleep(SETTLE_SECONDS)
        focus = self._server.get_input_focus().focus
        if not isinstance(focus, int):
            # So that a focus which left and came back is noticed too.
            focus.change_attributes(error.CatchError(), event_mask=X.FocusChangeMask)
        while self._server.pending_events():
            if self._server.next_event().type == X.FocusOut:
                with self._lock:
                    self._moves += 1
        return (getattr(focus, "id", focus), self._moves) if self._recorder.works else object()

    def erase(self, count: int) -> None:
        self.type("\b" * count)

    def type(self, text: str) -> None:
        state = self._server.screen().root.query_pointer().mask
        caps_lock = self._server.get_modifier_mapping()[X.LockMapIndex][0]
        unlock = [caps_lock] if text and state & X.LockMask and caps_lock else []
        self._press(unlock)
        for character in text:
            code = ord(character)
            keysym = _NAMED.get(character) or (code if code < 0x100 else _UNICODE + code)
            self._press(self._keys_for(keysym, state >> _GROUP_SHIFT & 3))
        self._press(unlock)

    def _layout(self) -> dict[int, list[int]]:
        """Each key's keysyms. The first four are plain and shifted, in the first two layouts."""
        first, last = self._server.display.info.min_keycode, self._server.display.info.max_keycode
        rows = self._server.get_keyboard_mapping(first, last - first + 1)
        return {first + n: [*row, 0, 0, 0, 0] for n, row in enumerate(rows)}

    def _keys_for(self, keysym: int, group: int) -> list[int]:
        layout, shift = self._layout(), self._server.get_modifier_mapping()[X.ShiftMapIndex][0]
        for keycode, keysyms in layout.items():
            if keysyms[0] == keysym and (keycode in self._lent or keysym in _NAMED.values()):
                return [keycode]
        for level, held in enumerate(([], [shift]) if group < 2 else ()):
            for keycode, keysyms in layout.items():
                if keysyms[2 * group + level] == keysym:
                    return [*held, keycode]
        return [self._lend(keysym, layout)]

    def _lend(self, keysym: int, layout: dict[int, list[int]]) -> int:
        # Toolkits ignore the very first keycode.
        unused = [keycode for keycode, keysyms in layout.items() if not any(keysyms)][1:]
        if not (unused or self._lent):
            raise OSError("the keyboard's layout has no unused key")
        keycode = unused[-1] if unused else min(self._lent, key=self._lent.__getitem__)
        time.sleep(max(0, self._lent.get(keycode, 0) + LENT_SECONDS - time.monotonic()))
        self._server.change_keyboard_mapping(keycode, [(keysym, keysym)])
        self._server.sync()
        self._lent[keycode] = 0
        time.sleep(SETTLE_SECONDS)
        return keycode

    def _press(self, keycodes: list[int]) -> None:
        with self._lock:
            self._own.update(keycodes)
        for keycode in keycodes:
            self._server.xtest_fake_input(X.KeyPress, keycode)
            if keycode in self._lent:
                self._lent[keycode] = time.monotonic()
        for keycode in reversed(keycodes):
            self._server.xtest_fake_input(X.KeyRelease, keycode)
        self._server.sync()

    def close(self) -> None:
        time.sleep(max(0, max(self._lent.values(), default=0) + LENT_SECONDS - time.monotonic()))
        for keycode in self._lent:
            self._server.change_keyboard_mapping(keycode, [(X.NoSymbol, X.NoSymbol)])
        self._server.sync()
        self._recorder.close()
        self._server.close()
