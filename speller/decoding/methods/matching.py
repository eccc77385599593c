"""Correlating spatially filtered EEG with a template per key, band by band."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from speller.catalogue import _
from speller.decoding.methods.algebra import RunningSums
from speller.decoding.methods.filters import FILTERABLE_SHARE, Band, Delays, FilterBank, Resampler
from speller.decoding.trial import Trial
from speller.errors import InputError
from speller.signals import Array, Block
from speller.stimulus.codebook import Codebook, Flips


def grid_rate(codebook: Codebook) -> float:
    """The rate to resample EEG to for these codes.

    It is about 240 Hz, with a whole number of samples a frame, so that any shift is exact.
    """
    return codebook.frame_rate * math.ceil(220 / codebook.frame_rate)


def harmonic_bands(frequencies: Array, count: int, top: float) -> list[Band]:
    """Bands that start just below each harmonic of the lowest frequency. Chen et al. 2015."""
    edges = (n * frequencies.min() - min(2, frequencies.min() / 4) for n in range(1, count + 1))
    return [(float(edge), top) for edge in edges if edge < 0.8 * top] or [(0.8 * top, 108)]


def falling_weights(bands: int) -> Array:
    """The weight of each band, as Chen et al. 2015 found best."""
    weights: Array = np.arange(1, bands + 1) ** -1.25 + 0.25
    return np.asarray(weights / weights.sum())


class BandFilter:
    """Puts EEG from the onset on onto the grid, and through a filter bank.

    With `delays`, that many delayed copies of the channels follow them.
    """

    def __init__(self, bands: Sequence[Band], srate: float, rate: float, delays: int = 0) -> None:
        for low, high in bands:
            if not 0 < low < min(high, FILTERABLE_SHARE * rate):
                raise InputError(
                    f"decoder.bands holds {low:g}–{high:g} Hz. Each band needs a lower edge above "
                    f"0, below its upper edge and below {FILTERABLE_SHARE * rate:.0f} Hz."
                )
        self._resampler = Resampler(srate, rate)
        self._bank = FilterBank(bands, rate)
        self._delays = Delays(range(delays + 1))

    def __call__(self, block: Block) -> tuple[Array, Array]:
        """The numbers of the grid samples, and (bands, samples, channels)."""
        numbers, samples = self._resampler(block)
        return numbers[numbers >= 0], self._delays(self._bank(samples))[:, numbers >= 0]


def in_bands(trial: Trial, bands: Sequence[Band], delays: int = 0) -> Array:
    """A whole trial as (bands, samples, channels)."""
    return BandFilter(bands, trial.srate, grid_rate(trial.codebook), delays)(trial.block)[1]


@dataclass(frozen=True)
class TemplateSet:
    """What a template decoder has fitted: its bands, spatial filters and templates.

    `filters` is (bands, channels, components), and `weights` (bands,). `templates` gives (bands,
    targets, samples, components) for the numbers of grid samples, of which those before `first` are
    left out. With `own_filters`, each target has just the one component of its own number.
    """

    bands: Sequence[Band]
    filters: Array
    weights: Array
    templates: Callable[[Array], Array]
    targets: int
    first: int = 0
    delays: int = 0
    own_filters: bool = False


class TemplateReading:
    """A reading whose evidence is the weighted correlation with each template."""

    def __init__(self, matcher: TemplateSet, codebook: Codebook, srate: float) -> None:
        self._matcher = matcher
        self._rate = grid_rate(codebook)
        self._bands = BandFilter(matcher.bands, srate, self._rate, matcher.delays)
        self._sums = RunningSums()

    def push(self, block: Block, flips: Flips) -> None:
        numbers, bands = self._bands(block)
        if (used := numbers >= self._matcher.first).any():
            x = (bands[:, used] @ self._matcher.filters)[:, None]
            x = x.swapaxes(1, 3) if self._matcher.own_filters else x
            y, times = self._matcher.templates(numbers[used]), numbers[used] / self._rate
            self._sums.add(times[-1] + 1 / self._rate, *self.products(x, y, times))

    def products(self, x: Array, y: Array, times: Array) -> list[Array]:
        """The sums to keep, from the filtered EEG x and the templates y."""
        sums = [terms.sum(axis=(2, 3)) for terms in (x, y, x * x, y * y, x * y)]
        return [np.array(x[0, 0].size), *sums]

    def correlations(self, sums: list[Array]) -> Array:
        """Each band's correlation with each template, (bands, targets), from summed `products`."""
        n, x, y, xx, yy, xy = sums
        spread = np.sqrt(((n * xx - x * x) * (n * yy - y * y)).clip(1e-300))
        return np.asarray(((n * xy - x * y) / spread).clip(-1, 1))

    def evidence(self, window: float) -> Array:
        if not self._sums:
            return np.zeros(self._matcher.targets)
        return np.asarray(self._matcher.weights @ self.correlations(self._sums.last(window)))


def check_same_codes(calibrated: Codebook, shown: Codebook, decoder: str) -> None:
    """Refuse codes or a frame rate other than the calibration's.

    Templates are responses to particular codes, and say nothing about others.
    """
    if abs(shown.frame_rate / calibrated.frame_rate - 1) > 0.01:
        raise InputError(
            _(
                "The {decoder} profile was made at {frame_rate:.4g} frames a second, and this "
                "screen shows {other_frame_rate:.4g}. Calibrate again on this screen."
            ).format(
                decoder=decoder, frame_rate=calibrated.frame_rate, other_frame_rate=shown.frame_rate
            )
        )
    before, now = (
        book.light if book.frequencies is None else np.array([book.frequencies, book.phases])
        for book in (calibrated, shown)
    )
    if before.shape != now.shape or not np.allclose(before, now, rtol=0.002, equal_nan=True):
        raise InputError(
            _(
                "The {decoder} profile was made with other codes. Calibrate again with this preset."
            ).format(decoder=decoder)
        )


def keyed(trials: Sequence[Trial], decoder: str, each_key: int = 0) -> list[Trial]:
    """The trials that are not rest, after checking that each key has `each_key` of them."""
    trials = [trial for trial in trials if trial.key is not None]
    if not trials:
        raise InputError(f"{decoder} needs calibration trials with keys, and there are none.")
    counts = np.bincount([trial.key or 0 for trial in trials], minlength=len(trials[0].codebook))
    if counts.min() < each_key:
        raise InputError(
            f"{decoder} needs {each_key} calibration trial(s) of every key on these codes, and key "
            f"{counts.argmin()} has {counts.min()}. Calibrate for longer."
        )
    return trials
