"""Task-discriminant component analysis. Liu et al. 2021.

EEG is joined with delayed copies of itself, and with its projection onto a key's harmonics. The
copies are from the past, so that the decoder is causal.
"""

from collections.abc import Sequence

import numpy as np

from speller.decoding.decoder import Reading
from speller.decoding.methods.algebra import strongest, whitener
from speller.decoding.methods.ensemble import HARMONICS, EnsembleDecoder
from speller.decoding.methods.matching import TemplateReading, TemplateSet
from speller.decoding.methods.sinusoids import frequencies_of, references
from speller.signals import Array
from speller.stimulus.codebook import Codebook

COMPONENTS = 8
"""How many spatial filters are kept."""


class Tdca(EnsembleDecoder):
    """Matches SSVEP templates through filters that are fitted to tell all the keys apart."""

    delays = 4

    def filters(self, keys: Sequence[Array], tones: Array) -> Array:
        """The filters that spread the keys' means most, against the spread within a key."""
        bases = tones @ whitener(tones.swapaxes(1, 2) @ tones)
        joined = [
            np.concatenate([trials, basis @ (basis.T @ trials)], axis=1)
            for trials, basis in zip(keys, bases, strict=True)
        ]
        means = np.stack([trials.mean(axis=0) for trials in joined])
        between = (means - means.mean(axis=0)).reshape(-1, means.shape[2])
        within = np.concatenate([(t - t.mean(axis=0)).reshape(-1, t.shape[2]) for t in joined])
        return strongest(between.T @ between, within.T @ within)[:, :COMPONENTS]

    def begin(self, codebook: Codebook, srate: float) -> Reading:
        super().begin(codebook, srate)
        return _Reading(self.matcher, codebook, srate)


class _Reading(TemplateReading):
    def __init__(self, matcher: TemplateSet, codebook: Codebook, srate: float) -> None:
        super().__init__(matcher, codebook, srate)
        self._frequencies = frequencies_of(codebook, "tdca")

    def products(self, x: Array, y: Array, times: Array) -> list[Array]:
        tones = references(self._frequencies, HARMONICS, times)
        across = tones.swapaxes(1, 2)
        plain = [(terms).sum(axis=(2, 3)) for terms in (x * x, y * y, x * y)]
        return [*plain, across @ tones, across @ x, across @ y]

    def correlations(self, sums: list[Array]) -> Array:
        xx, yy, xy, rr, rx, ry = sums
        white = whitener(rr).swapaxes(1, 2)
        px, py = white @ rx, white @ ry
        xx, yy, xy = (
            plain + terms.sum(axis=(2, 3))
            for plain, terms in ((xx, px * px), (yy, py * py), (xy, px * py))
        )
        return np.asarray(xy / np.sqrt((xx * yy).clip(1e-300)))


DECODER = Tdca
