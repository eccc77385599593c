"""Canonical correlation with sines and cosines. Lin et al. 2007; Gembler 2020, dissertation 3.4."""

from types import MappingProxyType

import numpy as np

from speller.decoding.decoder import BaseDecoder, Reading
from speller.decoding.methods.algebra import whitener
from speller.decoding.methods.sinusoids import (
    SinusoidReading,
    distinct_frequencies,
    with_pseudo_targets,
)
from speller.signals import Array
from speller.stimulus.codebook import Codebook


def squared_correlations(xx: Array, rr: Array, xr: Array) -> Array:
    """The largest squared canonical correlation, (bands, frequencies)."""
    white = whitener(xx).swapaxes(1, 2)[:, None] @ xr @ whitener(rr)
    squares: Array = np.linalg.eigvalsh(white.swapaxes(2, 3) @ white)[..., -1]
    return squares.clip(0, 1)


class _Reading(SinusoidReading):
    def score(self, xx: Array, rr: Array, xr: Array) -> Array:
        return np.asarray(np.sqrt(squared_correlations(xx, rr, xr)).mean(axis=0))


class Cca(BaseDecoder):
    """Scores each frequency by the EEG's canonical correlation with its harmonics."""

    needs_calibration = False
    stopping_defaults = MappingProxyType({"window": "steps", "step": 0.1, "lead": 0.15})

    def fewest_trials(self, codebook: Codebook) -> int:
        distinct_frequencies(codebook, self.settings.name)
        return 0

    def targets(self, codebook: Codebook) -> Array:
        """The frequencies to score: the keys', and then any pseudo-targets."""
        frequencies = distinct_frequencies(codebook, self.settings.name)
        return with_pseudo_targets(frequencies) if self.settings.pseudo_targets else frequencies

    def begin(self, codebook: Codebook, srate: float) -> Reading:
        targets = self.targets(codebook)
        bands = self.settings.bands or [(targets.min(), 90)]
        return _Reading(targets, self.settings.harmonics or 3, bands, srate)


DECODER = Cca
