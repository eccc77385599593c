"""Reading a carrier's light back from the EEG by ridge regression. Schlör 2021, 5.4.

The key is the shift that correlates best. Estimates are not thresholded first, and the segment
stage sees them with the carrier's own sign taken out.
"""

from collections.abc import Sequence

import numpy as np
from scipy import linalg

from speller.decoding.decoder import BaseDecoder, Reading
from speller.decoding.methods.algebra import RunningSums
from speller.decoding.methods.filters import MAINS, Delays, Resampler
from speller.decoding.methods.matching import check_same_codes, keyed
from speller.decoding.trial import Trial
from speller.errors import InputError
from speller.signals import Array, Block
from speller.stimulus.codebook import Codebook, Flips

WINDOW, OFFSET = 0.375, -1 / 12
"""Each frame is read from this much EEG, starting this long after it."""
_FRAME_RIDGE, _SEGMENT_RIDGE = 0.05, 0.1
"""Shares of each feature's own power, set on simulated EEG for want of a recording."""


class _Features:
    """Turns blocks into a row of EEG for each frame whose window is complete."""

    def __init__(self, codebook: Codebook, srate: float) -> None:
        rate = 2 * codebook.frame_rate
        self._resampler, self._delays = (
            Resampler(srate, rate, MAINS[:1]),
            Delays(range(round(WINDOW * rate))),
        )
        self._ahead, self._last = round((WINDOW + OFFSET) * rate), np.zeros((1, 1))

    def __call__(self, block: Block) -> tuple[Array, Array]:
        numbers, samples = self._resampler(block)
        # Differences weigh the carrier up against the far stronger slow waves.
        joined = np.vstack([self._last + np.zeros((1, samples.shape[1])), samples])
        self._last, numbers = joined[-1:], numbers - self._ahead
        used = (numbers >= 0) & (numbers % 2 == 0)
        return numbers[used] // 2, self._delays(np.diff(joined, axis=0))[used]


def _solved(features: Array, targets: Array, ridge: float) -> Array:
    gram = features.T @ features
    gram += np.diag(ridge * np.diag(gram) + 1e-12 * np.trace(gram) + 1e-30)
    return np.asarray(linalg.cho_solve(linalg.cho_factor(gram), features.T @ targets))


def _symbols(codebook: Codebook, frames: Array) -> Array:
    """(keys, frames): the carrier's depth, from −1 to 1."""
    return np.asarray(
        (2 * codebook.light.take(frames, axis=1, mode="wrap") - 1) * (frames % 2 * 2 - 1)
    )


class RidgeDecoder(BaseDecoder):
    hears_carrier = True
    by_segment = False

    def fewest_trials(self, codebook: Codebook) -> int:
        if not codebook.segment:
            raise InputError(f"{self.settings.name} reads codes on a carrier. Use another decoder.")
        return 2

    def fit(self, trials: Sequence[Trial]) -> None:
        trials = keyed(trials, self.settings.name)
        self._codebook = codebook = trials[0].codebook
        self.fewest_trials(codebook)
        size, parts = codebook.segment, [_Features(codebook, t.srate)(t.block) for t in trials]
        parts = [
            (frames[: (whole := len(frames) // size * size)], rows[:whole])
            for frames, rows in parts
        ]
        if not (frames := np.concatenate([part[0] for part in parts])).size:
            raise InputError(
                f"{self.settings.name} needs longer trials. Raise calibration.seconds."
            )
        wanted = np.concatenate(
            [_symbols(codebook, p[0])[t.key] for p, t in zip(parts, trials, strict=True)]
        )
        rows, signs = np.concatenate([part[1] for part in parts]), frames % 2 * 2 - 1
        self.frames = _solved(rows, wanted * signs, _FRAME_RIDGE)
        estimates = (rows @ self.frames * signs).reshape(-1, size)
        self.segments = _solved(estimates, wanted.reshape(-1, size)[:, size // 2], _SEGMENT_RIDGE)

    def begin(self, codebook: Codebook, srate: float) -> Reading:
        check_same_codes(self._codebook, codebook, self.settings.name)
        return _Reading(self, codebook, srate)


class _Reading:
    def __init__(self, ridge: RidgeDecoder, codebook: Codebook, srate: float) -> None:
        self._ridge, self._codebook = ridge, codebook
        self._features, self._sums = _Features(codebook, srate), RunningSums()
        self._frames, self._estimates = np.empty(0, dtype=int), np.empty(0)

    def push(self, block: Block, flips: Flips) -> None:
        frames, rows = self._features(block)
        x, size = rows @ self._ridge.frames * (frames % 2 * 2 - 1), self._codebook.segment
        if self._ridge.by_segment:
            frames, x = np.append(self._frames, frames), np.append(self._estimates, x)
            whole = len(frames) // size * size
            self._frames, self._estimates = frames[whole:], x[whole:]
            frames, x = (
                frames[size // 2 : whole : size],
                x[:whole].reshape(-1, size) @ self._ridge.segments,
            )
        if len(frames):
            y, until = (
                _symbols(self._codebook, frames),
                (frames[-1] + 1) / self._codebook.frame_rate,
            )
            self._sums.add(until, np.array(x @ x), (y * y).sum(axis=1), y @ x)

    def evidence(self, window: float) -> Array:
        if not self._sums:
            return np.zeros(len(self._codebook))
        xx, yy, xy = self._sums.last(window)
        return np.asarray(xy / np.sqrt((xx * yy).clip(1e-300)))
