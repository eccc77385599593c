"""What a key's response has of its own, such as its neighbours' light and its code's patterns."""

import numpy as np
from scipy import signal

from speller.decoding.bayesian.noise import Stretch
from speller.decoding.bayesian.response import Response
from speller.signals import Array
from speller.stimulus.codebook import Codebook

LONGEST = 5.0
DOUBT = 20.0
"""After this many cycles of a key, half of its average residue is believed."""
_FEWEST = 1.5
BANDS = 6
"""Bands of frequency in which the residues' true size is estimated. Four to eight do alike."""


class Quirks:
    """Each key's average residue over one cycle of its code, kept by channel."""

    def __init__(
        self, codebook: Codebook, channels: int, rate: float, estimates_shrinkage: bool
    ) -> None:
        self._estimates_shrinkage = estimates_shrinkage
        self.codebook = codebook
        self._rate = rate
        bins = max(1, round(min(codebook.cycle, LONGEST) * rate))
        self._sums = np.zeros((len(codebook), bins + 1, channels))
        self._weights = np.zeros((len(codebook), bins + 1))

    def places(self, times: Array, fineness: int = 1) -> Array:
        """The bin of each time. The last stands for all that lie past the longest cycle."""
        cycle, bins = self.codebook.cycle, (self._weights.shape[1] - 1) * fineness
        places: Array = (times % cycle * bins / min(cycle, LONGEST) + 0.5001).astype(int)
        return places % bins if cycle <= LONGEST else np.minimum(places, bins)

    def add(self, key: int, stretch: Stretch, residue: Array, response: Response) -> None:
        unmixing = np.linalg.pinv(response.whiten[-self._sums.shape[2] :])[: response.rank]
        places = self.places(stretch.times)
        np.add.at(self._sums[key], places, (residue * stretch.weights[:, None]) @ unmixing)
        np.add.at(self._weights[key], places, stretch.weights)

    def table(self, response: Response) -> Array | None:
        """(keys, bins at twice the rate, components), or None while too little is known."""
        sums, weights = self._sums[:, :-1], self._weights[:, :-1, None]
        residues = sums @ response.whiten[-sums.shape[2] :, : response.rank]
        if self._estimates_shrinkage:
            # Each key is believed as far as it was seen, so the much used ones gain first.
            cycles = weights.mean(axis=1, keepdims=True)
            if not (seen := cycles.ravel() >= _FEWEST).any():
                return None
            believed = np.zeros_like(residues)
            believed[seen] = _shrunk(residues[seen], cycles[seen])
        elif weights.max(axis=1).min() < _FEWEST:
            return None
        else:
            believed = residues / (weights + DOUBT / response.strengths)
        fine = signal.resample(believed, 2 * believed.shape[1], axis=1)
        return np.pad(fine, ((0, 0), (0, 1), (0, 0)))

    def fits(self, codebook: Codebook) -> bool:
        own = self.codebook
        same_rate = abs(own.frame_rate / codebook.frame_rate - 1) < 1e-3
        return own is codebook or (same_rate and np.array_equal(own.light, codebook.light))


def _shrunk(sums: Array, cycles: Array) -> Array:
    """The true residues that are likeliest, given their sums (keys, bins, components).

    Each key's are over `cycles`, (keys, 1, 1), of noise with a variance of 1. In each band, what
    all of them vary by beyond that gives the size of the true ones: empirical Bayes.
    """
    spectra = np.fft.rfft(sums / np.sqrt(cycles), axis=1, norm="ortho")
    for band in np.array_split(spectra, min(BANDS, spectra.shape[1]), axis=1):
        samples = band.reshape(-1, band.shape[2])
        variances, axes = np.linalg.eigh((samples.conj().T @ samples).real / len(samples))
        # Noise alone reaches this far. Marchenko and Pastur 1967.
        chance = (1 + np.sqrt(band.shape[2] / (2 * len(samples)))) ** 2
        true = (variances - 1) * (variances > chance) / cycles.mean()
        band[:] = (band @ axes) * (true * np.sqrt(cycles) / (1 + true * cycles)) @ axes.T
    return np.fft.irfft(spectra, sums.shape[1], axis=1, norm="ortho")
