"""The keys and the pointer, as the keyboard's window meets them."""

import threading
from collections.abc import Callable
from typing import Any

import pyglet

from speller.acquisition.lsl import now
from speller.desktop import native
from speller.display.messages import Pointed, Pressed, Setup, Signs
from speller.display.top_bar import buttons

POINTER_SECONDS = 3.0
"""The time after which a pointer that has not moved is hidden, in full screen."""
OWN_ESCAPE_SECONDS = 1.0
"""The time for an Esc that Speller presses in another program to come back."""
AIMED_SECONDS = 5.0
"""The time after a move of the pointer in which a click on a button is a caregiver's."""
_SWITCHES = {
    **dict.fromkeys(("_1", "num_1", "left"), "switch-1"),
    **dict.fromkeys(("_2", "num_2", "right", "enter", "return", "num_enter"), "switch-2"),
}
"""The keys that switch boxes send, beside the space bar."""


class Controls:
    """Reports the window's key presses, clicks and pointer moves.

    `report` is called from `poll`, or from a flip, and on no other thread.
    """

    def __init__(
        self, window: Any, setup: Setup, report: Callable[[Pressed | Pointed], None]
    ) -> None:
        self._window, self._setup, self._report = window, setup, report
        self.signs = Signs()
        self._escape = threading.Event()
        self.hears_escape = native.watch_escape(self._escape.set)
        self._moved = self._clicked = self._deaf_until = -float("inf")
        self._pointed: tuple[float, float] | None = None
        window.winHandle.push_handlers(
            on_key_press=self._on_key,
            on_close=lambda: self._press("close"),
            on_mouse_press=self._on_click,
            on_mouse_enter=self._on_move,
            on_mouse_motion=self._on_move,
            on_mouse_drag=self._on_move,
            on_mouse_leave=lambda x, y: self._point(None),
        )

    def poll(self, keys_shown: bool) -> None:
        """Report the input that has come, and show or hide the pointer.

        Esc in another program counts only while there are keys that could flicker.
        """
        self._window.winHandle.dispatch_events()
        if self._escape.is_set():
            self._escape.clear()
            if keys_shown and now() > self._deaf_until:
                self._press("halt")
        hidden = self._setup.display.fullscreen and now() - self._moved > POINTER_SECONDS
        if (shown := self._setup.pointer or not hidden) != self._window.mouseVisible:
            self._window.mouseVisible = shown

    def expect_escape(self) -> None:
        """Ignore Esc in other programs for a moment, since Speller is about to press it."""
        self._deaf_until = now() + OWN_ESCAPE_SECONDS

    def _press(self, key: str) -> bool:
        self._report(Pressed(key))
        return True  # Which tells pyglet that the event is dealt with.

    def _on_key(self, symbol: int, modifiers: int) -> bool:
        name = pyglet.window.key.symbol_string(symbol).lower()
        if name in _SWITCHES:
            return self._press_switch(_SWITCHES[name])
        return self._press(name) if name in ("escape", "space", "up", "down") else True

    def _place(self, x: int, y: int) -> tuple[float, float]:
        return x / self._window.winHandle.width, 1 - y / self._window.winHandle.height

    def _on_click(self, x: int, y: int, mouse_button: int, *_: int) -> bool:
        # A switch that clicks must not press a button that comes up under a resting pointer.
        is_aimed = not self.signs.clicks_switch or self._moved > max(
            self._clicked, now() - AIMED_SECONDS
        )
        self._clicked = now()
        for button, place in buttons(self.signs):
            if is_aimed and place.holds(*self._place(x, y)):
                return self._press(button.key)
        is_right = mouse_button == pyglet.window.mouse.RIGHT
        return self._press_switch("switch-2" if is_right else "switch-1")

    def _press_switch(self, switch: str) -> bool:
        return self._press(switch) if self._setup.gestures else True

    def _on_move(self, x: int, y: int, *_: int) -> None:
        self._moved = now()
        self._point(self._place(x, y))

    def _point(self, place: tuple[float, float] | None) -> None:
        # A driver may repeat the place of a tracker that has frozen.
        if place != self._pointed and (self._setup.pointer or self._setup.gestures):
            self._pointed = place
            self._report(Pointed(now(), place))
