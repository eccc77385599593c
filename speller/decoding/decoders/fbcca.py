"""Filter-bank CCA: each band starts below a further harmonic. Chen et al. 2015."""

import numpy as np

from speller.decoding.decoder import Reading
from speller.decoding.decoders.cca import Cca, squared_correlations
from speller.decoding.methods.matching import falling_weights, harmonic_bands
from speller.decoding.methods.sinusoids import SinusoidReading
from speller.signals import Array
from speller.stimulus.codebook import Codebook


class _Reading(SinusoidReading):
    def score(self, xx: Array, rr: Array, xr: Array) -> Array:
        # The root changes no ranking, and gives the lead the scale of a correlation.
        return np.asarray(np.sqrt(falling_weights(len(xx)) @ squared_correlations(xx, rr, xr)))


class FilterBankCca(Cca):
    """Scores each frequency by CCA in several bands, of which the lowest counts most."""

    def begin(self, codebook: Codebook, srate: float) -> Reading:
        targets = self.targets(codebook)
        bands = self.settings.bands or harmonic_bands(targets, 3, top=90)
        return _Reading(targets, self.settings.harmonics or 4, bands, srate)


DECODER = FilterBankCca
