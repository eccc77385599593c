"""Reading the presses of one or two switches out of an LSL stream."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

_RELEASE = re.compile(r"releas|\b(up|off|false)\b|_up\b|keyup|^0*(\.0*)?$", re.I)
_SECOND = re.compile(r"2|enter|return|right", re.I)


@dataclass(frozen=True)
class Switched:
    """The first or the second switch was pressed."""

    number: int


class SwitchChannels:
    """Turns a stream's samples into presses.

    A marker is a press unless it tells of a release, or is 0. It is the second switch's if it names
    2, Enter or right. In a stream with a steady rate, a press is a rise from 0 instead.
    """

    def __init__(self, srate: float) -> None:
        self._is_sampled, self._down = srate > 0, set[int]()

    def __call__(self, samples: Sequence[Sequence[float | str]]) -> list[Switched]:
        presses = []
        for sample in samples:
            down = _switches_in(sample)
            presses += sorted(down - self._down if self._is_sampled or len(sample) > 1 else down)
            self._down = down
        return [Switched(number) for number in presses]


def _switches_in(sample: Sequence[float | str]) -> set[int]:
    if isinstance(text := sample[0], str):
        return set() if _RELEASE.search(text.strip()) else {2 if _SECOND.search(text) else 1}
    levels = np.nan_to_num(np.array(sample[:2], dtype=float))
    if len(levels) == 1:
        return {2 if levels[0] == 2 else 1} if levels[0] else set()
    return {number for number in (1, 2) if levels[number - 1]}
