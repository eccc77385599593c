"""How quickly keys are taken, as the person sets it from the keyboard."""

from bisect import bisect_left

from speller.settings.schema import Settings
from speller.writing.dials import Dial

DWELLS = (0.25, 0.3, 0.35, 0.42, 0.5, 0.6, 0.72, 0.85, 1.0, 1.25, 1.5, 2.0)
"""The dwells to choose from, in steps of about a fifth. With practice, gaze typists go from 0.9 s
to 0.3 s. Majaranta 2009."""
PAUSES = (0.4, 0.5, 0.6, 0.8, 1.0, 1.25, 1.5, 2.0, 2.5, 3.0)
STEPS = (0.5, 0.6, 0.7, 0.85, 1.0, 1.2, 1.45, 1.75, 2.1, 2.5, 3.0, 3.6, 4.3, 5.0, 6.0)


class Pace(Dial):
    """The dial for Faster and Slower.

    It steps the time for which each choice stays up, or where none does, the dwell. A keyboard with
    neither has its pause stepped.
    """

    def __init__(self, settings: Settings) -> None:
        self._settings, way, dwell = settings, settings.input, settings.stopping.dwell
        steps: tuple[float, ...]
        if way.answers == 1:
            setting, value, steps = "input.step", way.step_seconds, STEPS
        elif dwell and way.kind != "switch":
            setting, value, steps = "stopping.dwell", dwell, DWELLS
        else:
            setting, value, steps = "keyboard.pause", settings.keyboard.pause, PAUSES
        super().__init__("speed", setting, value, steps, "faster", "slower")

    @property
    def dwell(self) -> float:
        return self.value if self.setting == "stopping.dwell" else self._settings.stopping.dwell

    @property
    def pause(self) -> float:
        return self.value if self.setting == "keyboard.pause" else self._settings.keyboard.pause

    @property
    def step(self) -> float | None:
        return self.value if self.setting == "input.step" else None

    @property
    def level(self) -> tuple[int, int]:
        """The step from the slowest, which is 1, and how many there are."""
        return max(1, len(self._steps) - bisect_left(self._steps, self.value)), len(self._steps)
