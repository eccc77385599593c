"""Linear algebra that several decoders share."""

from collections import deque

import numpy as np

from speller.signals import Array

LONGEST_WINDOW = 17.0
"""Seconds of sums that are kept: the longest published window, of 16 s, and a step."""
RIDGE = 0.003
"""The ridge on a covariance, as a share of its mean variance. Tuned on short calibrations of the
real recordings."""


def whitener(covariance: Array) -> Array:
    """The whitening matrix W, with Wᵀ C W = I, batched.

    Flat or duplicated channels get columns of zero.
    """
    variances, axes = np.linalg.eigh(covariance)
    real = variances > 1e-9 * variances[..., -1:].clip(1e-300)
    scale = real / np.sqrt(np.where(real, variances, 1))
    whitening: Array = axes * scale[..., None, :]
    return whitening


def canonical(xx: Array, yy: Array, xy: Array) -> tuple[Array, Array]:
    """Canonical correlations from covariances, best first, and x's weights as columns."""
    white_x, white_y = _tempered(xx), _tempered(yy)
    left, correlations, _ = np.linalg.svd(white_x.T @ xy @ white_y, full_matrices=False)
    return correlations, white_x @ left


def repeating(eeg: Array, averages: Array) -> tuple[Array, Array]:
    """Find the filters whose output repeats best.

    This is `canonical`, of (samples, channels) and the average that stands for each of its samples.
    """
    return canonical(eeg.T @ eeg, averages.T @ averages, eeg.T @ averages)


def strongest(signal: Array, noise: Array) -> Array:
    """Filters as columns, in falling order of their ratio of these two covariances."""
    white = _tempered(noise)
    filters: Array = white @ np.linalg.eigh(white.T @ signal @ white)[1][:, ::-1]
    return filters


def _tempered(covariance: Array) -> Array:
    """A whitener with a little ridge, which keeps a short calibration from fitting its noise."""
    size = len(covariance)
    return whitener(covariance + RIDGE * np.trace(covariance) / size * np.eye(size))


def softmax(scores: Array) -> Array:
    powers: Array = np.exp(scores - scores.max())
    powers /= powers.sum()
    return powers


class RunningSums:
    """Sums over the latest stretch of any length, at a cost that does not grow with it."""

    def __init__(self) -> None:
        self._totals: deque[tuple[float, list[Array]]] = deque([(0.0, [])])

    def __bool__(self) -> bool:
        return bool(self._totals[-1][1])

    def add(self, until: float, *sums: Array) -> None:
        """Add the sums over the samples between the last call and `until` seconds."""
        before = self._totals[-1][1] or [np.zeros_like(part) for part in sums]
        self._totals.append((until, [a + b for a, b in zip(before, sums, strict=True)]))
        while self._totals[1][0] < until - LONGEST_WINDOW:
            self._totals.popleft()

    def last(self, seconds: float) -> list[Array]:
        """The sums over about the last `seconds`: whole additions, and at least one."""
        now, totals = self._totals[-1]
        if seconds >= now:
            return totals
        times = np.array([time for time, _ in self._totals][:-1])
        start = int(np.abs(times - (now - seconds)).argmin())
        before = self._totals[start][1]
        return [a - b for a, b in zip(totals, before, strict=True)] if before else totals
