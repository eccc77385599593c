"""Typing by SendInput, which takes the characters themselves, so that no layout comes into it."""

import sys
import time
from ctypes import Structure, byref, c_size_t, sizeof
from ctypes.wintypes import DWORD, HWND, RECT, UINT, WORD

assert sys.platform == "win32"

from speller.desktop.windows.api import user32  # noqa: E402

SETTLE_SECONDS = 0.05
"""The wait for Speller's own keys to count as input. Windows times that in steps of 16 ms."""
_KEYBOARD, _UP, _UNICODE = 1, 0x2, 0x4
_VIRTUAL_KEYS = {"\b": 0x08, "\t": 0x09, "\n": 0x0D}


class _KeyInput(Structure):
    _fields_ = (
        *(("key", WORD), ("scan", WORD), ("flags", DWORD), ("time", DWORD), ("extra", c_size_t)),
        ("as_long_as_a_mouse_input", DWORD * 2),
    )


class _Input(Structure):
    _fields_ = (("kind", DWORD), ("key", _KeyInput))


class _LastInput(Structure):
    _fields_ = (("size", UINT), ("time", DWORD))


class _ThreadInfo(Structure):
    _fields_ = (
        *(("size", DWORD), ("flags", DWORD), ("active", HWND), ("focus", HWND)),
        *(("others", HWND * 4), ("caret", RECT)),
    )


class Keys:
    """The `Keystrokes` of Windows."""

    def mark(self) -> object:
        """The window in front, its focus, and the time of the last input.

        Any key, touch or move of the mouse counts: telling them apart would need a hook.
        """
        time.sleep(SETTLE_SECONDS)
        user32.GetLastInputInfo(byref(last := _LastInput(sizeof(_LastInput))))
        user32.GetGUIThreadInfo(0, byref(thread := _ThreadInfo(sizeof(_ThreadInfo))))
        return user32.GetForegroundWindow(), thread.focus, last.time

    def erase(self, count: int) -> None:
        self.type("\b" * count)

    def type(self, text: str) -> None:
        for character in text:
            if key := _VIRTUAL_KEYS.get(character):
                presses = [(key, user32.MapVirtualKeyW(key, 0), 0)]
            else:
                units = memoryview(character.encode("utf-16-le")).cast("H")
                presses = [(0, unit, _UNICODE) for unit in units]
            inputs = [
                _Input(_KEYBOARD, _KeyInput(key, scan, flags | up))
                for key, scan, flags in presses
                for up in (0, _UP)
            ]
            if not user32.SendInput(len(inputs), (_Input * len(inputs))(*inputs), sizeof(_Input)):
                raise OSError("Windows refused the keys")

    def close(self) -> None:
        """Do nothing, since no resource is held."""
