"""Causal filters that carry their state from block to block."""

from collections.abc import Sequence
from functools import cache, lru_cache

import numpy as np
from scipy import signal

from speller.signals import Array, Block

Band = tuple[float, float]
MAINS = (50.0, 60.0)
NOTCH_QUALITY = 15
"""The quality factor of a notch: 3 to 4 Hz wide, so that it settles within a tenth of a second."""
DRIFT_HZ = 1.5
"""Electrodes drift below this, and no flicker is so slow."""
USED_SHARE, FILTERABLE_SHARE = 0.4, 0.45
"""Shares of a rate: what its grid carries without aliasing, and the highest edge of a filter."""
NOTCHABLE_SHARE = 0.49
_LONGEST_AS_PRODUCT = 64
"""A block of up to so many samples is filtered by one product of matrices. SciPy would spend ten
times as long on checking its arguments."""


class Filter:
    """Second-order sections applied along the samples of (samples, channels)."""

    def __init__(self, sections: Array) -> None:
        self._sections = np.asarray(sections, dtype=float)
        self._state: Array | None = None

    def __call__(self, samples: Array) -> Array:
        if not len(samples):
            return samples
        if self._state is None:
            self._state = np.zeros((len(self._sections), 2, samples.shape[1]))
        filtered: Array
        if (count := len(samples)) > _LONGEST_AS_PRODUCT:
            filtered, self._state = signal.sosfilt(self._sections, samples, axis=0, zi=self._state)
            return filtered
        before = np.concatenate([samples, self._state.reshape(-1, samples.shape[1])])
        filtered = _as_product(self._sections.tobytes(), count) @ before
        self._state = filtered[count:].reshape(self._state.shape)
        return filtered[:count]


@lru_cache(maxsize=256)
def _as_product(sections: bytes, count: int) -> Array:
    """The matrix that takes so many samples and a filter's state to its output and next state."""
    table = np.frombuffer(sections).reshape(-1, 6).copy()
    each = np.eye(count + 2 * len(table))
    state = each[count:].reshape(len(table), 2, -1)
    output, state = signal.sosfilt(table, each[:count], axis=0, zi=state)
    return np.concatenate([output, state.reshape(-1, len(each))])


class Hold:
    """Puts the last good value in place of each that is not finite, and starts from zero.

    That spares a filter the step of an amplifier's offset.
    """

    def __init__(self, first: Array) -> None:
        self._offset = np.where(np.isfinite(first), first, 0).astype(float)
        self._last = np.zeros(len(first))

    def __call__(self, samples: Array) -> Array:
        samples = samples - self._offset
        if not (good := np.isfinite(samples)).all():
            source = np.maximum.accumulate(good * np.arange(1, len(samples) + 1)[:, None], axis=0)
            samples = np.take_along_axis(np.vstack([self._last, samples]), source, axis=0)
        self._last = samples[-1]
        return samples


class Delays:
    """Puts copies of (…, samples, channels), each delayed by one of `lags`, side by side."""

    def __init__(self, lags: Sequence[int]) -> None:
        self._lags = lags
        self._past: Array | None = None

    def __call__(self, samples: Array) -> Array:
        depth, count = max(self._lags), samples.shape[-2]
        if self._past is None:
            self._past = np.zeros((*samples.shape[:-2], depth, samples.shape[-1]))
        joined = np.concatenate([self._past, samples], axis=-2)
        self._past = joined[..., count:, :]
        copies = [joined[..., depth - lag : depth - lag + count, :] for lag in self._lags]
        return np.concatenate(copies, axis=-1)


class FilterBank:
    """Eighth-order Butterworth bands: (samples, channels) to (bands, samples, channels)."""

    def __init__(self, bands: Sequence[Band], rate: float) -> None:
        self._filters = [Filter(_band_pass(band, rate)) for band in bands]

    def __call__(self, samples: Array) -> Array:
        return np.stack([band(samples) for band in self._filters])


@cache
def _band_pass(band: Band, rate: float) -> Array:
    edges = (band[0], min(band[1], FILTERABLE_SHARE * rate))
    return np.asarray(signal.butter(4, edges, "bandpass", fs=rate, output="sos"))


@cache
def _cleaning(srate: float, top: float, notches: tuple[float, ...]) -> Array:
    sections = [signal.butter(2, DRIFT_HZ, "highpass", fs=srate, output="sos")]
    if top < FILTERABLE_SHARE * srate:
        sections.append(signal.butter(6, top, fs=srate, output="sos"))
    sections += [notch(mains, srate) for mains in notches if mains < NOTCHABLE_SHARE * srate]
    return np.concatenate(sections)


@cache
def notch(mains: float, srate: float) -> Array:
    """The second-order section that removes hum at this frequency."""
    return np.asarray(signal.tf2sos(*signal.iirnotch(mains, NOTCH_QUALITY, fs=srate)))


class Resampler:
    """Removes drift and hum, and puts EEG on a grid of `rate` that is locked to the onset.

    Grid sample n lies at n / rate seconds, and comes out once a sample at or after it is in.
    """

    def __init__(self, srate: float, rate: float, notches: tuple[float, ...] = MAINS) -> None:
        self._rate = rate
        self._filter = Filter(_cleaning(round(srate, 1), round(USED_SHARE * rate), notches))
        self._hold: Hold | None = None
        self._tail = Block(np.empty(0), np.empty(0))
        self._srate = srate
        self.next = 0
        """The number of the grid sample that comes out next."""

    def __call__(self, block: Block) -> tuple[Array, Array]:
        """The grid samples that `block` completes: their numbers, and (samples, channels)."""
        if not len(block):
            return np.empty(0, dtype=int), block.eeg
        if self._hold is None:
            self._hold = Hold(block.eeg[0])
            self._start(block)
        filtered = self._filter(self._hold(block.eeg))
        known = Block.join([self._tail, Block(block.times, filtered)])
        self._tail = known[-3:]
        numbers = np.arange(self.next, int(np.floor(known.times[-1] * self._rate + 1e-4)) + 1)
        self.next += len(numbers)
        return numbers, _interpolated(known, numbers / self._rate)

    def _start(self, block: Block) -> None:
        before = block.times[0] - np.arange(3, 0, -1) / self._srate
        self._tail = Block(before, np.zeros((3, block.eeg.shape[1])))
        self.next = min(0, int(np.ceil(block.times[0] * self._rate - 1e-4)))


def _interpolated(known: Block, times: Array) -> Array:
    """A cubic through the first sample at or after each time, and the three before that."""
    position = np.interp(times, known.times, np.arange(len(known)))
    last = np.maximum(np.ceil(position - 1e-3).astype(int), 3)
    x = np.maximum(position - last, -1)[:, None]
    eeg = known.eeg
    values: Array = (x + 2) * (x + 3) * ((x + 1) / 6 * eeg[last] - x / 2 * eeg[last - 1])
    values += x * (x + 1) * ((x + 3) / 2 * eeg[last - 2] - (x + 2) / 6 * eeg[last - 3])
    return values
