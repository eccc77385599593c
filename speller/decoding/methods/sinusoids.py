"""Sums of EEG against sine and cosine references, for decoders that need no calibration."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from speller.decoding.methods.algebra import RunningSums
from speller.decoding.methods.filters import FILTERABLE_SHARE, Band
from speller.decoding.methods.matching import BandFilter
from speller.errors import InputError
from speller.signals import Array, Block
from speller.stimulus.codebook import Codebook, Flips

RATE = 240.0
"""Hz of the grid, which carries the harmonics of every key up to about 100 Hz."""


def frequencies_of(codebook: Codebook, decoder: str, locked: bool = False) -> Array:
    """The keys' frequencies. Refuses codes that the decoder cannot tell apart."""
    if (frequencies := codebook.frequencies) is None:
        raise InputError(f"{decoder} reads SSVEP, and these are c-VEP codes. Use another decoder.")
    if locked and not codebook.locked:
        raise InputError(
            f"{decoder} needs flicker whose phase is locked to the onset, and these phases are "
            "unknown. Use another decoder, such as fbcca."
        )
    return frequencies


def distinct_frequencies(codebook: Codebook, decoder: str) -> Array:
    """The keys' frequencies, for a decoder that ignores phase. Refuses keys that share one."""
    frequencies = frequencies_of(codebook, decoder)
    values, counts = np.unique(frequencies, return_counts=True)
    if counts.max() > 1:
        raise InputError(
            f"{decoder} ignores phase, and several keys share {values[counts.argmax()]:g} Hz. "
            "Use a decoder that is calibrated, such as trca."
        )
    return frequencies


def with_pseudo_targets(frequencies: Array) -> Array:
    """The frequencies, then those halfway between neighbours."""
    ordered = np.sort(frequencies)
    return np.concatenate([frequencies, (ordered[1:] + ordered[:-1]) / 2])


def references(frequencies: Array, harmonics: int, times: Array) -> Array:
    """Sines and cosines, (frequencies, times, 2 × harmonics). Those past the grid are zero."""
    tones = frequencies[:, None, None] * np.arange(1, harmonics + 1)
    angles, audible = 2 * np.pi * tones * times[:, None], tones < FILTERABLE_SHARE * RATE
    return np.concatenate([np.sin(angles) * audible, np.cos(angles) * audible], axis=2)


class SinusoidReading(ABC):
    """A `Reading` that keeps sums of the EEG against sines and cosines. A subclass scores them."""

    def __init__(
        self, frequencies: Array, harmonics: int, bands: Sequence[Band], srate: float
    ) -> None:
        self._frequencies = frequencies
        self._harmonics = harmonics
        self._bands = BandFilter(bands, srate, RATE)
        self._sums = RunningSums()

    def push(self, block: Block, flips: Flips) -> None:
        numbers, x = self._bands(block)
        if len(numbers):
            r = references(self._frequencies, self._harmonics, numbers / RATE)
            xt = x.swapaxes(1, 2)
            self._sums.add((numbers[-1] + 1) / RATE, xt @ x, r.swapaxes(1, 2) @ r, xt[:, None] @ r)

    def evidence(self, window: float) -> Array:
        return self.score(*self._sums.last(window)) if self._sums else 0 * self._frequencies

    @abstractmethod
    def score(self, xx: Array, rr: Array, xr: Array) -> Array:
        """A score for each frequency, from sums of products of the EEG x and the references r.

        They are (bands, channels, channels), (frequencies, terms, terms) and (bands, frequencies,
        channels, terms).
        """
