"""What the live rig knows of its screen's rate, and whether codes still suit that."""

from collections import deque

from speller.acquisition import lsl
from speller.display import messages
from speller.rig import notices
from speller.rig.advice import slow_computer
from speller.rig.rig import ScreenChanged
from speller.stimulus.codebook import Codebook

MOST_STOPS, STOPS_SECONDS = 3, 60.0
"""A screen that has stopped the flicker so often within that time is too unsteady for a carrier."""


class Refresh:
    """Follows the refresh rates that the window measures, and checks codes against them."""

    def __init__(self) -> None:
        self._first: messages.Ready | None = None
        self._rate = self._known_rate = 0.0
        """The screen's rate, and the one that the procedure has been told of."""
        self._lost_vsync = False
        self._stops: deque[float] = deque(maxlen=MOST_STOPS)

    def measured(self, screen: messages.Ready) -> None:
        """Note the screen as a window has found it."""
        if self._first is None:
            self._first, self._known_rate = screen, screen.refresh_rate
        self._rate, self._lost_vsync = screen.refresh_rate, self._first.vsync and not screen.vsync

    def stopped(self) -> None:
        """Note that the window has stopped the flicker, since its flips were off."""
        self._stops.append(lsl.now())

    def check(self, codebook: Codebook) -> None:
        """Raise ScreenChanged once for each new rate, and each time for a carrier that is unfit."""
        before, self._known_rate = self._known_rate, self._rate
        if abs(self._rate / before - 1) > ScreenChanged.TOLERANCE:
            raise ScreenChanged(notices.screen_changed(before, self._rate))
        often = len(self._stops) == MOST_STOPS and lsl.now() - self._stops[0] < STOPS_SECONDS
        if codebook.segment and (often or self._lost_vsync or not codebook.suits(self._rate)):
            change = ScreenChanged(slow_computer())
            change.unsteady = True
            raise change
