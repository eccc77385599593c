"""The keyboard as a child of its stage.

It becomes one before it is first shown. So the window manager never hears of it, and can neither
move it, nor take it back, nor give it the focus.
"""

import time
from typing import Any

from Xlib import X, display, error
from Xlib.protocol import event

from speller.desktop.interface import MOST_COVERED, PROBES, Stage

_NUDGE_SECONDS = 1.0
_FROM_A_PAGER = 2
"""Marks a request to activate a window as coming from a pager.

Window managers obey a pager, where they take a program's own request for stealing the focus.
"""


class WindowPlacement:
    """The `Placement` of X11."""

    handle: int | None = None

    def __init__(self, stage: Stage | None) -> None:
        self._stage, self.opens_hidden = stage, stage is not None
        self._server = display.Display()
        self._nudged = 0.0

    def adopt(self, window: Any) -> None:
        self.handle = int(window._window)
        window.get_location()  # A round trip, after which the server knows the window.
        self._window = self._server.create_resource_object("window", self.handle)
        self._root = self._window.query_tree().root
        if self._stage:
            self._window.reparent(self._stage.handle, 0, 0)
            self._server.sync()
            window.set_visible()

    def follow(self) -> None:
        """Reset X11's idle timer, which would blank the screen. A child follows by itself."""
        if time.monotonic() - self._nudged > _NUDGE_SECONDS:
            self._nudged = time.monotonic()
            self._server.force_screen_saver(X.ScreenSaverReset)
            self._server.flush()

    def is_visible(self) -> bool:
        try:
            if self._window.get_attributes().map_state != X.IsViewable:
                return False
            size, screen, ours = self._window.get_geometry(), self._root.get_geometry(), self._top()
            places = (
                self._root.translate_coords(self._window, int(x * size.width), int(y * size.height))
                for x, y in PROBES
            )
            covered = sum(
                not (0 <= at.x < screen.width and 0 <= at.y < screen.height and at.child == ours)
                for at in places
            )
        except error.XError:  # The window manager has just replaced a frame.
            return False
        return covered <= MOST_COVERED

    def _top(self) -> Any:
        """The root's child that holds the keyboard."""
        window = self._window
        while (parent := window.query_tree().parent) != self._root:
            window = parent
        return window

    def bring_forward(self) -> None:
        """Raise and activate the window. On a stage, it comes forward with the session's."""
        if self._stage:
            return
        self._window.map()
        self._window.configure(stack_mode=X.Above)
        activate = event.ClientMessage(
            window=self._window,
            client_type=self._server.get_atom("_NET_ACTIVE_WINDOW"),
            data=(32, [_FROM_A_PAGER, X.CurrentTime, 0, 0, 0]),
        )
        self._root.send_event(activate, X.SubstructureRedirectMask | X.SubstructureNotifyMask)
        self._server.flush()
