"""Settings that a person steps up and down from the keyboard."""

from bisect import bisect_left, bisect_right
from operator import attrgetter

from speller.settings.layout import Box
from speller.settings.schema import Settings

VOLUMES = (0.1, 0.16, 0.24, 0.35, 0.5, 0.7, 1.0)
"""The voice's volumes, in steps of about 3 dB."""
SPEECH_RATES = (0.6, 0.7, 0.85, 1.0, 1.15, 1.3, 1.5)


class Dial:
    """One setting that two keys step up and down, and that undo takes back.

    `name` finds its caption. `down` and `up` are the actions that lessen and raise its value.
    """

    def __init__(
        self, name: str, setting: str, value: float, steps: tuple[float, ...], down: str, up: str
    ) -> None:
        self.name, self.setting, self.actions = name, setting, (down, up)
        self._steps, self._values = steps, [value]

    @property
    def value(self) -> float:
        return self._values[-1]

    @property
    def level(self) -> tuple[int, int]:
        """The step from the least, which is 1, and how many there are."""
        return max(1, bisect_right(self._steps, self.value)), len(self._steps)

    def follow(self, box: Box, undone: Box | None) -> None:
        """Heed a box that was pressed, and if that was undo, the box that it reversed."""
        down, up = self.actions
        if box.do == down:
            less = self._steps[: bisect_left(self._steps, self.value)]
            self._values.append(max(less, default=self.value))
        elif box.do == up:
            more = self._steps[bisect_right(self._steps, self.value) :]
            self._values.append(min(more, default=self.value))
        elif undone and undone.do in self.actions:
            self._values.pop()


def voice_dials(settings: Settings) -> list[Dial]:
    """The dials for the voice's volume and speed."""
    return [
        Dial(name, setting, attrgetter(setting)(settings), steps, down, up)
        for name, setting, steps, down, up in (
            ("volume", "outputs.volume", VOLUMES, "quieter", "louder"),
            ("speech-rate", "outputs.speech_rate", SPEECH_RATES, "talk-slower", "talk-faster"),
        )
    ]
