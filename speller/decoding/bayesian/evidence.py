"""Steps of evidence, and their sum for a gaze that goes to one key and stays."""

import math
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from speller.signals import Array, Block
from speller.stimulus.codebook import Flips

ODDS_AT_ONSET = 4.0
"""The odds of a look at some key as the flicker starts. Below 19, so that no prior alone
selects."""
LATE_LOOK_RATE, LATE_LOOK_FADING_SECONDS, IDLE_LOOK_RATE = 0.1, 1.5, 0.0001
"""How often a second a person who is not looking starts to: at first, and after a long rest.

The last is tuned to keep real rest below 0.04 false selections a minute.
"""


@dataclass(frozen=True)
class EvidenceStep:
    """The log likelihood `ratios` against rest, (keys, latencies), of `seconds` from `time` on."""

    ratios: Array
    time: float
    seconds: float
    eeg_loss: float | None = field(default=None, kw_only=True)
    """What the EEG alone takes from a key on average, where `ratios` hold other evidence too."""


class Scorer(Protocol):
    """Turns the EEG of one stretch of flicker into steps of evidence."""

    latencies: Array
    """The chance of each latency that is tried."""
    caution: float
    """What to take off the log odds against rest, where the model is less than sure of itself."""

    def score(self, block: Block, flips: Flips) -> list[EvidenceStep]:
        """Take the next samples and flips, and return the steps that they complete."""


class LookOdds:
    """Log odds against rest, for hypotheses that may come true at any moment. Shiryaev 1963."""

    def __init__(self, keys: int, latencies: Array, caution: float = 0) -> None:
        self._values = np.full((keys, len(latencies)), math.log(ODDS_AT_ONSET) - caution)
        self._latencies, self._caution = latencies, caution

    def add(self, step: EvidenceStep) -> None:
        """Take in a step, at whose start a look may also have begun."""
        rate = LATE_LOOK_RATE * math.exp(-step.time / LATE_LOOK_FADING_SECONDS) + IDLE_LOOK_RATE
        start = math.log(step.seconds * rate) - self._caution
        self._values = np.logaddexp(self._values, start) + step.ratios

    def evidence(self) -> Array:
        """Each key's log odds, whatever the latency."""
        best = self._values.max(axis=1)
        return np.asarray(best + np.log(np.exp(self._values - best[:, None]) @ self._latencies))


class SummedReading:
    """A `Reading` that sums a scorer's steps for each key."""

    def __init__(self, scorer: Scorer, keys: int) -> None:
        self._scorer, self._odds = scorer, LookOdds(keys, scorer.latencies, scorer.caution)

    def push(self, block: Block, flips: Flips) -> None:
        for step in self._scorer.score(block, flips):
            self._odds.add(step)

    def evidence(self, window: float) -> Array:
        return self._odds.evidence()
