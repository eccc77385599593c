"""How quickly keys are taken, as the person sets it from the keyboard."""

from bisect import bisect_left, bisect_right

from speller.settings.layout import Box
from speller.settings.schema import Settings

DWELLS = (0.25, 0.3, 0.35, 0.42, 0.5, 0.6, 0.72, 0.85, 1.0, 1.25, 1.5, 2.0)
"""Steps of about a fifth. With practice, gaze typists go from 0.9 s to 0.3 s. Majaranta 2009."""
PAUSES = (0.4, 0.5, 0.6, 0.8, 1.0, 1.25, 1.5, 2.0, 2.5, 3.0)


class Pace:
    """Faster and Slower step the dwell, or on a keyboard without one, the pause."""

    def __init__(self, settings: Settings) -> None:
        self._settings, dwell = settings, settings.stopping.dwell
        self.setting = "stopping.dwell" if dwell else "keyboard.pause"
        """The name of what is stepped."""
        self._steps = DWELLS if dwell else PAUSES
        self._values = [dwell or settings.keyboard.pause]

    @property
    def seconds(self) -> float:
        return self._values[-1]

    @property
    def dwell(self) -> float:
        return self.seconds if self._settings.stopping.dwell else 0

    @property
    def pause(self) -> float:
        return self._settings.keyboard.pause if self._settings.stopping.dwell else self.seconds

    @property
    def level(self) -> tuple[int, int]:
        """The step from the slowest, which is 1, and how many there are."""
        return max(1, len(self._steps) - bisect_left(self._steps, self.seconds)), len(self._steps)

    def follow(self, box: Box, undone: Box | None) -> None:
        """Heed a box that was pressed, and if that was undo, the box that it reversed."""
        if box.do == "faster":
            shorter = self._steps[: bisect_left(self._steps, self.seconds)]
            self._values.append(max(shorter, default=self.seconds))
        elif box.do == "slower":
            longer = self._steps[bisect_right(self._steps, self.seconds) :]
            self._values.append(min(longer, default=self.seconds))
        elif undone and undone.do in ("faster", "slower"):
            self._values.pop()
