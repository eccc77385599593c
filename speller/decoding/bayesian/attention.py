"""Whether the person is looking at a key at all, and since when."""

import math

import numpy as np

from speller.signals import Array

READY = 4.0
"""The odds of looking at some key as the flicker starts."""
LATE, FADING, IDLE = 0.1, 1.5, 0.0001
"""A person who is not looking starts to: LATE times a second at first, fading to IDLE."""


class Odds:
    """Log odds against rest, for hypotheses that may come true at any moment. Shiryaev 1963."""

    def __init__(self, shape: tuple[int, ...], caution: float = 0) -> None:
        """`caution` is taken off the log odds."""
        self.values = np.full(shape, math.log(READY) - caution)
        self._caution = caution

    def add(self, ratios: Array, time: float, seconds: float) -> None:
        """Take in the log likelihood ratios of the `seconds` that follow `time`."""
        start = math.log(seconds * (LATE * math.exp(-time / FADING) + IDLE)) - self._caution
        self.values = np.logaddexp(self.values, start) + ratios
