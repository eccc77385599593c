"""Whether a signal is still like the EEG of the calibration, whichever decoder reads it."""

from collections.abc import Sequence

import numpy as np

from speller.decoding.bayesian import noise
from speller.decoding.trial import Trial
from speller.signals import Array, Block

NOISIER, QUIETER = 4.0, 0.15
"""Limits on the measures against the calibration's. `scripts/benchmark_voice.py` shows real rest
well within them, with the eyes open or closed."""
_RATE = 120.0
_SETTLING_SECONDS = 0.75
"""At the start of a stretch, in which the filters are not yet to be trusted."""
_JUDGED_TRIALS = 20
_CHANCE = 0.005
"""Keeps channels that never agreed from seeming to have stopped."""


class Likeness:
    """Compares three measures with the calibration's: the power that a signal's past does not
    predict, the power of its slower changes, and how much its channels change together.

    Noise on the electrodes raises the first. Noise in place of EEG lowers one of the others.
    """

    def __init__(self, trials: Sequence[Trial]) -> None:
        some = trials[:: max(1, len(trials) // _JUDGED_TRIALS)]
        parts = [_rows(trial.block, trial.srate) for trial in some]
        self._channels = trials[0].block.eeg.shape[1]
        self._whiten = noise.first_filter(parts, self._channels)
        self._usual = self._measures(np.concatenate(parts))

    def _measures(self, rows: Array) -> Array:
        """The powers are medians over time, so that a blink does not count."""
        changes = rows[:, -self._channels :] - rows[:, : self._channels]
        powers = [np.median(np.sum(part**2, axis=1)) for part in (rows @ self._whiten, changes)]
        signs = np.sign(changes)
        agreement = (signs.T @ signs / len(signs))[np.triu_indices(self._channels, 1)]
        return np.array([*powers, _CHANCE + np.mean(agreement**2) if agreement.size else 1])

    def ratios(self, block: Block, srate: float) -> Array:
        """The three measures of a few seconds of signal, against the calibration's."""
        rows = _rows(block, srate)
        return self._measures(rows) / (self._usual + 1e-300) if len(rows) else np.ones(3)

    def is_strange(self, block: Block, srate: float) -> bool:
        """Whether a few seconds of signal are unlike the calibration's EEG."""
        ratios = self.ratios(block, srate)
        return bool(ratios[0] > NOISIER or ratios.min() < QUIETER)


def _rows(block: Block, srate: float) -> Array:
    rows = noise.LaggedRows(srate, _RATE)(block.since(float(block.times[0])))[1]
    return rows[min(round(_SETTLING_SECONDS * _RATE), len(rows) // 2) :]
