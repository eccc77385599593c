"""Whether the person is looking at a key at all, when any look counts as a choice."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from speller.signals import Array, Block
from speller.stimulus.codebook import Flips

READY = 4.0
"""The odds of looking at some key as the flicker starts."""
LATE, FADING, IDLE = 0.1, 1.5, 0.0001
"""A person who is not looking starts to: LATE times a second at first, fading to IDLE."""


@dataclass(frozen=True)
class Step:
    """The log likelihood `ratios` against rest, (keys, latencies), of `seconds` from `time` on."""

    ratios: Array
    time: float
    seconds: float


class Scorer(Protocol):
    """Turns the EEG of one stretch of flicker into steps of evidence."""

    latencies: Array
    """The chance of each latency that is tried."""
    caution: float
    """What to take off the log odds against rest, where the model is less than sure of itself."""

    def score(self, block: Block, flips: Flips) -> list[Step]: ...


class Odds:
    """Log odds against rest, for hypotheses that may come true at any moment. Shiryaev 1963."""

    def __init__(self, keys: int, latencies: Array, caution: float = 0) -> None:
        self._values = np.full((keys, len(latencies)), math.log(READY) - caution)
        self._latencies, self._caution = latencies, caution

    def add(self, step: Step) -> None:
        rate = LATE * math.exp(-step.time / FADING) + IDLE
        start = math.log(step.seconds * rate) - self._caution
        self._values = np.logaddexp(self._values, start) + step.ratios

    def evidence(self) -> Array:
        """Each key's log odds, whatever the latency."""
        best = self._values.max(axis=1)
        return np.asarray(best + np.log(np.exp(self._values - best[:, None]) @ self._latencies))


class SummedReading:
    """A scorer's steps, summed for each key."""

    def __init__(self, scorer: Scorer, keys: int) -> None:
        self._scorer, self._odds = scorer, Odds(keys, scorer.latencies, scorer.caution)

    def push(self, block: Block, flips: Flips) -> None:
        for step in self._scorer.score(block, flips):
            self._odds.add(step)

    def evidence(self, window: float) -> Array:
        return self._odds.evidence()
