"""Stopping rules: when the evidence is enough to select a key."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy.special import logit

from speller.decoding.gaze import Looks
from speller.decoding.methods.algebra import softmax
from speller.errors import InputError
from speller.settings.schema import StoppingSettings
from speller.signals import Array
from speller.stimulus.codebook import Codebook

BLOCK = 13 / 128
"""Seconds in a block of the amplifier of Stawicki, Gembler and Volosyak."""
PUBLISHED_FREQUENCIES = 7
"""The number of frequencies that the published softmax factor is for. With more, each has a smaller
share of the power."""
LEAST_START = 0.1
"""Progress starts at a key's prior, or at this, so that noise does not stir unlikely keys."""
WINDOWS = tuple(BLOCK * blocks for blocks in (8, 10, 15, 20, 30, 40, 50, 60, 70, 80, 160))
"""The growing windows of Stawicki, Gembler and Volosyak, in seconds."""


@dataclass(frozen=True)
class Verdict:
    """Where a selection stands after `seconds` of flicker.

    `best` is the likeliest key, and `progress` runs from 0 to 1 for each key. The look at it
    began at `look_start`, as far as the rule can tell.
    """

    best: int
    decided: bool
    seconds: float
    progress: Array
    evidence: Array
    look_start: float = 0

    @property
    def key(self) -> int | None:
        """The selected key, or None while undecided."""
        return self.best if self.decided else None


class StoppingRule(ABC):
    """Decides from a reading's evidence whether to select a key yet.

    `prior` is a probability per key, and zero for one that cannot be chosen now.
    """

    def __init__(self, settings: StoppingSettings, codebook: Codebook, prior: Array) -> None:
        self.settings = settings
        self.prior = prior
        self._cycle = codebook.cycle if codebook.frequencies is None else 1
        self._shortest = max(settings.shortest, WINDOWS[0] if settings.window == "steps" else 0)

    def window(self, seconds: float) -> float:
        """How much of the latest EEG counts. A full window drops its oldest cycle."""
        if self.settings.window == "steps":
            return max((window for window in WINDOWS if window <= seconds + 1e-6), default=seconds)
        excess = seconds / self._cycle - self.settings.cycles
        return seconds - self._cycle * max(0, math.ceil(excess - 1e-6))

    @abstractmethod
    def judge(self, evidence: Array, seconds: float) -> Verdict:
        """The verdict on the evidence after so many seconds of flicker."""

    def _best(self, evidence: Array) -> int:
        return int(np.where(self.prior > 0, evidence[: len(self.prior)], -np.inf).argmax())

    def _early(self, seconds: float) -> bool:
        return seconds < self._shortest - 1e-6


class MarginRule(StoppingRule):
    """Selects when the best key leads the second by a threshold. Gembler et al. 2020.

    Nothing is selected while a pseudo-target, or a key that is not on the page, scores best.
    """

    def judge(self, evidence: Array, seconds: float) -> Verdict:
        keys = evidence[: len(self.prior)]
        best = self._best(evidence)
        lead = keys[best] - np.delete(keys, best).max(initial=0 if len(keys) == 1 else -np.inf)
        allowed = keys[best] >= evidence.max() and lead > 0 and not self._early(seconds)
        progress = np.zeros(len(keys))
        if allowed:
            progress[best] = min(1, lead / max(self.settings.lead, 1e-9))
        return Verdict(best, bool(allowed and lead >= self.settings.lead), seconds, progress, keys)


class SoftmaxRule(StoppingRule):
    """Selects when a frequency's softmax probability passes its threshold. Volosyak 2011."""

    def __init__(self, settings: StoppingSettings, codebook: Codebook, prior: Array) -> None:
        super().__init__(settings, codebook, prior)
        if len(settings.threshold) not in (1, len(prior)):
            raise InputError(
                f"stopping.threshold has {len(settings.threshold)} values. Give one, or one for "
                f"each of the {len(prior)} frequencies."
            )
        self._thresholds = np.resize(settings.threshold, len(prior))

    @staticmethod
    def shares(evidence: Array, settings: StoppingSettings) -> Array:
        """Each frequency's softmax probability, scaled for the number of frequencies."""
        return softmax(settings.softmax * evidence * len(evidence) / PUBLISHED_FREQUENCIES)

    def judge(self, evidence: Array, seconds: float) -> Verdict:
        shares, best = self.shares(evidence, self.settings), self._best(evidence)
        keys = shares[: len(self.prior)]
        passed = best == shares.argmax() and keys[best] > self._thresholds[best]
        if self._early(seconds):
            return Verdict(best, False, seconds, np.zeros(len(keys)), keys)
        progress = (keys / self._thresholds.clip(1e-9)).clip(0, 1)
        return Verdict(best, bool(passed), seconds, progress, keys)


class PosteriorRule(StoppingRule):
    """Selects a key once its probability, against all other keys and rest, is high enough.

    It takes each key's log odds against rest, and its verdict's evidence is that probability.
    """

    def __init__(self, settings: StoppingSettings, codebook: Codebook, prior: Array) -> None:
        super().__init__(settings, codebook, prior)
        with np.errstate(divide="ignore"):
            self._log_prior = np.log(prior / prior.sum())
        self._before = np.maximum(LEAST_START, prior / prior.sum())

    def window(self, seconds: float) -> float:
        return math.inf

    def judge(self, evidence: Array, seconds: float) -> Verdict:
        scores = evidence + self._log_prior
        best, sure = int(scores.argmax()), 1 - self.settings.error_rate
        top = max(scores[best], 0)  # Rest scores 0. Taking off the largest avoids an overflow.
        powers = np.exp(scores - top)
        shares = powers / (powers.sum() + math.exp(-top))
        decided = bool(shares[best] >= sure) and not self._early(seconds)
        # A bar shows what the gaze has added to the prior.
        gained, room = np.maximum(0, shares - self._before), 1.001 - self._before
        progress = np.minimum(1, gained / room / sure)
        return Verdict(best, decided, seconds, progress, shares)


class DwellRule:
    """Selects a key once it is likely enough to have been chosen, for at least the dwell.

    Its verdict's evidence is that probability.
    """

    FIRST_SIGN = 0.08
    """Progress shows from this probability on. Lower would set keys twitching with noise."""

    def __init__(self, settings: StoppingSettings) -> None:
        self._settings = settings

    def judge(self, looks: Looks, seconds: float) -> Verdict:
        """The verdict on the looks after so many seconds of flicker."""
        settings, best = self._settings, int((looks.chosen + looks.choosing).argmax())
        sure = 1 - settings.error_rate
        decided = looks.chosen[best] >= sure and seconds >= settings.shortest - 1e-6
        # Log odds grow about evenly with time, so the person can tell when they will be enough.
        first, last = logit([self.FIRST_SIGN, sure])
        by_evidence = (logit(looks.choosing.clip(1e-9, sure)) - first) / (last - first)
        by_time = (seconds - looks.since) / settings.dwell
        progress = np.minimum(by_evidence, by_time).clip(0, 1)
        look_start = float(looks.since[best])
        return Verdict(best, bool(decided), seconds, progress, looks.chosen, look_start)
