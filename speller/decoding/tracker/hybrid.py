"""The sum of the EEG's evidence and a tracker's, in which either may have failed.

Évain et al. 2016 found such a fusion better than using one after the other.
"""

import math

import numpy as np

from speller.decoding.bayesian.evidence import EvidenceStep, Scorer
from speller.decoding.tracker.evidence import TrackerEvidence
from speller.signals import Array, Block
from speller.stimulus.codebook import Flips

ASTRAY, DEAF = 0.03, 1e-4
"""The chances, before a selection, that the tracker is off by far more than it was, and that the
EEG holds no response. A deaf EEG soon outweighs the second, and a larger one would let a tracker
that points at the wrong key overrule a sound EEG."""
POOR_SPREAD, MOST_ASTRAY = 0.12, 0.6
"""Beyond this spread, the first chance rises steeply, up to the most. A spread is learnt from keys
that came right, and so understates a tracker that is off by several keys."""
MOVES_A_SECOND = 3.0
ARRIVAL_SECONDS = 0.025
"""A step takes the points until this long before its end. All of those have come by then, so that a
replay decides alike."""

_TURNS = np.exp(2j * np.pi * np.arange(12) / 12)
_RINGS = np.concatenate([[0], 1.5 * _TURNS[::2], 3 * _TURNS[1::2]])
OFFSETS = np.column_stack([_RINGS.real, _RINGS.imag])
OFFSET_CHANCES = np.repeat([0.25, 0.55 / 6, 0.2 / 6], [1, 6, 6])
"""The offsets that are tried, in spreads of the tracker, and the chance of each. An offset lasts
for a look, so however long the tracker points at a neighbour, it cannot outvote the EEG."""


class HybridScorer:
    """A `Scorer` whose latencies stand for cases, which the gaze filter weighs as it goes.

    Both halves are sound, at each latency and offset. Or the tracker is astray, and shows only that
    the gaze is among the keys. Or the EEG is deaf.
    """

    def __init__(self, eeg: Scorer, tracker: TrackerEvidence) -> None:
        self._eeg, self._tracker, self.caution = eeg, tracker, eeg.caution
        self._whereabouts: Array | None = None
        """The chance of each key, and last of rest, by the tracker alone."""
        astray = min(MOST_ASTRAY, ASTRAY * max(1, tracker.spread / POOR_SPREAD) ** 4)
        sound = (1 - astray - DEAF) * np.outer(eeg.latencies, OFFSET_CHANCES).ravel()
        self.latencies = np.concatenate([sound, astray * eeg.latencies, DEAF * OFFSET_CHANCES])

    def score(self, block: Block, flips: Flips) -> list[EvidenceStep]:
        return [self._joined(step) for step in self._eeg.score(block, flips)]

    def _joined(self, step: EvidenceStep) -> EvidenceStep:
        eeg, tracker, seconds = step.ratios, self._tracker, step.seconds
        if tracker.step(step.time + seconds - ARRIVAL_SECONDS, seconds) is None:
            seen, among_keys = np.zeros((len(eeg), len(OFFSETS))), 0.0
            alone = seen + tracker.when_lost(seconds)[:, None]
        else:
            alone = seen = tracker.at_offsets(OFFSETS, seconds)
            among_keys = self._among_keys(seen[:, 0], seconds)
        sound = (eeg[:, :, None] + seen[:, None, :]).reshape(len(eeg), -1)
        cases = np.hstack([sound, eeg + among_keys, alone])
        return EvidenceStep(cases, step.time, seconds, eeg_loss=float(-eeg.mean()))

    def _among_keys(self, seen: Array, seconds: float) -> float:
        """The log likelihood ratio of a point, for a gaze whose key it does not tell.

        It pays for each move, as the other cases do. Otherwise a gaze that searches would make
        every tracker seem astray. But a point that is on no key says nothing against the EEG.
        """
        even, moves = np.full(len(seen) + 1, 1 / (len(seen) + 1)), MOVES_A_SECOND * seconds
        before = even if self._whereabouts is None else self._whereabouts
        weighed = ((1 - moves) * before + moves * even) * np.exp(np.append(seen, 0))
        self._whereabouts = weighed / weighed.sum()
        is_on_none = self._whereabouts.argmax() == len(seen)
        return 0 if is_on_none else math.log(weighed.sum())
