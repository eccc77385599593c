"""How quickly keys are taken, as the person sets it from the keyboard."""

from bisect import bisect_left

from speller.settings.schema import Settings
from speller.writing.dials import Dial

DWELLS = (0.25, 0.3, 0.35, 0.42, 0.5, 0.6, 0.72, 0.85, 1.0, 1.25, 1.5, 2.0)
"""The dwells to choose from, in steps of about a fifth. With practice, gaze typists go from 0.9 s
to 0.3 s. Majaranta 2009."""
PAUSES = (0.4, 0.5, 0.6, 0.8, 1.0, 1.25, 1.5, 2.0, 2.5, 3.0)


class Pace(Dial):
    """The dial for Faster and Slower.

    It steps the dwell, or on a keyboard without one, the pause.
    """

    def __init__(self, settings: Settings) -> None:
        self._settings, dwell = settings, settings.stopping.dwell
        setting, steps = ("stopping.dwell", DWELLS) if dwell else ("keyboard.pause", PAUSES)
        seconds = dwell or settings.keyboard.pause
        super().__init__("speed", setting, seconds, steps, "faster", "slower")

    @property
    def dwell(self) -> float:
        return self.value if self._settings.stopping.dwell else 0

    @property
    def pause(self) -> float:
        return self._settings.keyboard.pause if self._settings.stopping.dwell else self.value

    @property
    def level(self) -> tuple[int, int]:
        """The step from the slowest, which is 1, and how many there are."""
        return max(1, len(self._steps) - bisect_left(self._steps, self.value)), len(self._steps)
