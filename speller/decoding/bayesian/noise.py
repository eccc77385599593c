"""EEG as its own past plus a surprise. Alpha, drift and hum are no surprise, and drop out."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg, signal

from speller.decoding.algebra import whitener
from speller.decoding.filters import MAINS, Resampler
from speller.decoding.trial import Trial
from speller.signals import Array, Block

FLOOR = 1e-4
"""White noise of this share of each channel's power keeps empty bands from being amplified."""
_MEMORY, _QUIETEST = 0.15, 0.3
_SETTLING = 4


def order(channels: int) -> int:
    """How many past samples predict the next. With many channels, fewer suffice."""
    return min(10, max(3, 256 // channels))


class Rows:
    """Turns blocks into one row a grid sample: its past, oldest first, and then itself."""

    def __init__(self, srate: float, rate: float) -> None:
        # A grid that is fast enough to carry 60 Hz is there to keep it.
        self._resampler = Resampler(srate, rate, MAINS if rate < 150 else MAINS[:1])
        self._past: Array | None = None
        self._skip = _SETTLING

    def __call__(self, block: Block) -> tuple[Array, Array]:
        """The samples' numbers, and (samples, (order + 1) × channels)."""
        numbers, samples = self._resampler(block)
        count, channels = samples.shape
        if self._past is None:
            self._past = np.zeros((order(channels), channels))
        joined = np.concatenate([self._past, samples])
        self._past = joined[count:]
        skip, self._skip = min(self._skip, count), max(0, self._skip - count)
        places = np.arange(skip, count)[:, None] + np.arange(len(self._past) + 1)
        return numbers[skip:], joined[places].reshape(-1, places.shape[1] * channels)


class Trust:
    """A weight for each sample: less while the noise is strong, as in a blink."""

    def __init__(self, rate: float, focus: float = 0) -> None:
        """`focus` is the first component's extra share in the measure of noise."""
        self._focus = focus
        self._kept = np.exp(-1 / (_MEMORY * rate))
        self._state = np.array([self._kept])

    def __call__(self, surprise: Array) -> Array:
        """`surprise` is (samples, components), with a variance of 1 at calibration."""
        if not surprise.size:
            return np.zeros(len(surprise))
        power = np.einsum("ij,ij->i", surprise, surprise) / surprise.shape[1]
        power += self._focus * (surprise[:, 0] ** 2 - power)
        mean, self._state = signal.lfilter(
            [1 - self._kept], [1, -self._kept], power, zi=self._state
        )
        return np.asarray(1 / np.maximum(np.maximum(mean, power / 3), _QUIETEST))


@dataclass(frozen=True)
class Stretch:
    """Rows with their times from the onset, and their weights."""

    times: Array
    rows: Array
    weights: Array

    def products(self) -> Array:
        return np.asarray((self.rows.T * self.weights) @ self.rows)


def floored(products: Array, samples: float = np.inf) -> Array:
    """Products of rows with the floor added, which is higher while `samples` are few."""
    powers = np.diag(products)
    share = FLOOR * (1 + 10 * len(products) / samples)
    empty = (powers == 0) * (1e-30 + 1e-14 * powers.max())
    return np.asarray(products + np.diag(share * powers + empty))


def surprise_filter(products: Array, samples: float, channels: int) -> Array:
    """From sums of products of rows, the filter that takes a row to white surprise."""
    padded = floored(products, samples)
    factor = linalg.cho_factor(padded[:-channels, :-channels], check_finite=False)
    predictor = linalg.cho_solve(factor, padded[:-channels, -channels:], check_finite=False)
    errors = np.vstack([-predictor, np.eye(channels)])
    return whitening(errors, products, padded, samples)


def whitening(errors: Array, products: Array, padded: Array, samples: float) -> Array:
    """Whiten the prediction errors of rows. Flat and duplicated channels give no column."""
    covariance = errors.T @ padded @ errors / samples
    spread = np.sqrt(np.diag(covariance).clip(1e-300))
    white = errors @ (whitener(covariance / np.outer(spread, spread)) / spread[:, None])
    powers, axes = np.linalg.eigh(white.T @ products @ white / samples)
    real = powers > 1e-3
    size = powers[real].mean() if real.any() else 1
    return np.asarray(white @ axes[:, real] / np.sqrt(size))


def weighed(times: Array, rows: Array, whiten: Array, rate: float, start: float = 0) -> Stretch:
    """The rows from `start` on. Earlier ones only set the first weights."""
    weights, kept = Trust(rate)(rows @ whiten), times >= start
    return Stretch(times[kept], rows[kept], weights[kept])


def rows_of(trial: Trial, rate: float) -> tuple[Array, Array]:
    """A whole trial's times and rows, its context included."""
    numbers, rows = Rows(trial.srate, rate)(trial.block)
    return numbers / rate, rows


def first_filter(parts: Sequence[Array], channels: int) -> Array:
    """A surprise filter from rows alone. The largest steps count for less, artefacts or not."""
    steps = [(rows[:, -channels:] - rows[:, -2 * channels : -channels]) ** 2 for rows in parts]
    usual = np.median(np.concatenate(steps), axis=0)
    usual[usual == 0] = np.inf
    weights = [1 / (np.mean(step / usual, axis=1) / 8).clip(1) ** 2 for step in steps]
    products = sum((rows.T * w) @ rows for rows, w in zip(parts, weights, strict=True))
    return surprise_filter(np.asarray(products), max(1, sum(map(len, parts))), channels)
