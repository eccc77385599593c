"""Minimum energy combination. Friman et al. 2007; Gembler 2020, dissertation 3.3."""

from types import MappingProxyType

import numpy as np

from speller.decoding.decoder import Reading
from speller.decoding.decoders.cca import Cca
from speller.decoding.methods.algebra import whitener
from speller.decoding.methods.sinusoids import SinusoidReading
from speller.decoding.stopping import SoftmaxRule
from speller.signals import Array
from speller.stimulus.codebook import Codebook


class _Reading(SinusoidReading):
    noise_kept: float

    def score(self, xx: Array, rr: Array, xr: Array) -> Array:
        """Each frequency's share of the power in its own quietest virtual channels."""
        explained = xr[0] @ whitener(rr)
        energies, axes = np.linalg.eigh(xx[0] - explained @ explained.swapaxes(1, 2))
        total = energies.sum(axis=1, keepdims=True)
        real = energies > 1e-9 * total.clip(1e-300)
        kept = real & (energies.cumsum(axis=1) < self.noise_kept * total)
        kept |= real & (real.cumsum(axis=1) == 1)
        power = ((axes.swapaxes(1, 2) @ xr[0]) ** 2).sum(axis=2) / np.where(kept, energies, np.inf)
        mean: Array = power.sum(axis=1) / kept.sum(axis=1).clip(1) + 1e-300
        return np.asarray(mean / mean.sum())


class MinimumEnergy(Cca):
    """Scores each frequency by its power in the mixes of channels that have the least noise."""

    rule = SoftmaxRule
    stopping_defaults = MappingProxyType({"window": "steps", "step": 0.1})

    def begin(self, codebook: Codebook, srate: float) -> Reading:
        targets = self.targets(codebook)
        bands = self.settings.bands or [(targets.min(), 60)]
        reading = _Reading(targets, self.settings.harmonics or 3, bands[:1], srate)
        reading.noise_kept = self.settings.noise_kept
        return reading


DECODER = MinimumEnergy
