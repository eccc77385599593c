"""The keyboard as a bare window above all others, which follows its stage and takes no focus.

As a child of the stage it would share the application's input queue, and stall with it.
"""

import sys
from ctypes import byref
from ctypes.wintypes import POINT, RECT
from typing import Any

from speller.desktop.interface import MOST_COVERED, PROBES, Stage

assert sys.platform == "win32"

from speller.desktop.windows.api import user32  # noqa: E402

_EXTENDED_STYLE, _ROOT, _TOPMOST = -20, 2, -1
_TAKES_NO_FOCUS, _NOT_IN_TASKBAR = 0x08000000, 0x80
_KEEP_SIZE, _KEEP_PLACE, _KEEP_FOCUS, _SHOW = 0x1, 0x2, 0x10, 0x40
_HIDE, _RESTORE_WITHOUT_FOCUS = 0, 4


def _rect(handle: int | None) -> RECT:
    user32.GetWindowRect(handle, byref(rect := RECT()))
    return rect


class WindowPlacement:
    """The `Placement` of Windows."""

    handle: int | None = None

    def __init__(self, stage: Stage | None) -> None:
        self._stage, self.opens_hidden = stage, stage is not None
        self._in_front = user32.GetForegroundWindow()
        self._place: tuple[int, int] | None = None

    def adopt(self, window: Any) -> None:
        self.handle = int(window._hwnd)
        if self._stage:
            style = _TAKES_NO_FOCUS | _NOT_IN_TASKBAR
            user32.SetWindowLongPtrW(self.handle, _EXTENDED_STYLE, style)
            self.follow()
            if user32.GetForegroundWindow() == self.handle:  # Making it took the focus.
                user32.SetForegroundWindow(self._in_front)

    def follow(self) -> None:
        if self._stage is None:
            return
        stage, place = self._stage.handle, None
        if user32.IsWindowVisible(stage) and not user32.IsIconic(user32.GetAncestor(stage, _ROOT)):
            place = (rect := _rect(stage)).left, rect.top
        if place is None and self._place:
            user32.ShowWindow(self.handle, _HIDE)
        elif place and place != self._place:
            flags = _KEEP_SIZE | _KEEP_FOCUS | _SHOW
            user32.SetWindowPos(self.handle, _TOPMOST, *place, 0, 0, flags)
        self._place = place

    def is_visible(self) -> bool:
        rect = _rect(self.handle)
        width, height = rect.right - rect.left, rect.bottom - rect.top
        places = (POINT(rect.left + int(x * width), rect.top + int(y * height)) for x, y in PROBES)
        on_top = (user32.GetAncestor(user32.WindowFromPoint(at), _ROOT) for at in places)
        return sum(handle != self.handle for handle in on_top) <= MOST_COVERED

    def bring_forward(self) -> None:
        if user32.IsIconic(self.handle):
            user32.ShowWindow(self.handle, _RESTORE_WITHOUT_FOCUS)
        flags = _KEEP_SIZE | _KEEP_PLACE | _KEEP_FOCUS
        user32.SetWindowPos(self.handle, _TOPMOST, 0, 0, 0, 0, flags)
