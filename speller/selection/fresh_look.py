"""Telling a fresh look at a key from a stare that was there before the key was."""

import numpy as np
from scipy.special import logsumexp

from speller.decoding.bayesian.evidence import Scorer
from speller.decoding.tracker.evidence import TrackerEvidence
from speller.selection.request import Request
from speller.signals import Block
from speller.stimulus.codebook import Flips

HAS_LEFT, HAS_SURELY_LEFT = 11.0, 14.0
"""The log likelihood ratio by which the EEG must speak against a look at the key. The second is for
a stare that has been seen to last. Tuned on real stares, whose response dips now and then."""
SHORTEST_ABSENCE = 0.8
"""The seconds for which a gaze must be away to have left. A strong response would otherwise seem to
leave in a long blink."""


class Departures:
    """Watches one stretch of flicker for the gaze to leave each of a request's barred keys.

    With no scorer, it can only wait: a stare would have selected its key again by then. A
    `tracker` that sees the gaze elsewhere is believed too.
    """

    def __init__(
        self, request: Request, scorer: Scorer | None, tracker: TrackerEvidence | None = None
    ) -> None:
        self._tracker = tracker
        self._keys, self._scorer, self._wait = sorted(request.barred), scorer, request.leaving
        self._needed = HAS_LEFT if request.leaving is None else HAS_SURELY_LEFT
        self.staying = set(self._keys)
        """The barred keys that the gaze has not been seen to leave."""
        self._peaks, self._peaked = np.zeros((2, len(self._keys)))
        """The most evidence that a look at each has had, and when."""
        if scorer:
            self._sums = np.tile(np.log(scorer.latencies), (len(self._keys), 1))

    def push(self, block: Block, flips: Flips, seconds: float) -> None:
        """Take the samples and flips that came so many seconds into the flicker."""
        if self._tracker:
            self.staying -= set(np.flatnonzero(self._tracker.seen_elsewhere).tolist())
        if self._scorer is None and self._wait is not None and seconds > self._wait:
            self.staying.clear()
        if self._scorer is None or not self.staying:
            return
        for step in self._scorer.score(block, flips):
            self._sums += np.nan_to_num(step.ratios[self._keys])
            evidence = logsumexp(self._sums, axis=1)
            now = step.time + step.seconds
            self._peaked[evidence > self._peaks] = now
            self._peaks = np.maximum(self._peaks, evidence)
            left = (self._peaks - evidence > self._needed) & (
                now - self._peaked >= SHORTEST_ABSENCE
            )
            self.staying -= {self._keys[n] for n in np.flatnonzero(left)}
