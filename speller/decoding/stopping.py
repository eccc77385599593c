"""Stopping rules: when the evidence is enough to select a key."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from speller.settings.schema import StoppingSettings
from speller.signals import Array
from speller.stimulus.codebook import Codebook


@dataclass(frozen=True)
class Verdict:
    """Where a selection stands after `seconds` of flicker.

    `best` is the likeliest key, and `progress` runs from 0 to 1 for each key.
    """

    best: int
    decided: bool
    seconds: float
    progress: Array
    evidence: Array

    @property
    def key(self) -> int | None:
        return self.best if self.decided else None


class StoppingRule(ABC):
    """`prior` is a probability per key, and zero for one that cannot be chosen now."""

    def __init__(self, settings: StoppingSettings, codebook: Codebook, prior: Array) -> None:
        self.settings = settings
        self.prior = prior
        self._cycle = codebook.cycle

    def window(self, seconds: float) -> float:
        """How much of the latest EEG counts. A full window drops its oldest cycle."""
        excess = seconds / self._cycle - self.settings.cycles
        return seconds - self._cycle * max(0, math.ceil(excess - 1e-6))

    @abstractmethod
    def judge(self, evidence: Array, seconds: float) -> Verdict: ...

    def _early(self, seconds: float) -> bool:
        return seconds < self.settings.shortest - 1e-6


class Lead(StoppingRule):
    """Selects when the best key leads the second by a threshold. Gembler et al. 2020.

    Nothing is selected while a pseudo-target, or a key that is not on the page, scores best.
    """

    def judge(self, evidence: Array, seconds: float) -> Verdict:
        keys = evidence[: len(self.prior)]
        best = int(np.where(self.prior > 0, keys, -np.inf).argmax())
        lead = keys[best] - np.delete(keys, best).max(initial=0 if len(keys) == 1 else -np.inf)
        allowed = keys[best] >= evidence.max() and lead > 0 and not self._early(seconds)
        progress = np.zeros(len(keys))
        progress[best] = allowed * min(1, lead / max(self.settings.lead, 1e-9))
        return Verdict(best, bool(allowed and lead >= self.settings.lead), seconds, progress, keys)
