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


class Quirks:
    """Each key's average residue over one cycle of its code, kept by channel."""

    def __init__(self, codebook: Codebook, channels: int, rate: float) -> None:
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
        """(keys, bins at twice the rate, components), or None while any key is unknown."""
        sums, weights = self._sums[:, :-1], self._weights[:, :-1, None]
        if weights.max(axis=1).min() < _FEWEST:
            return None
        residues = sums @ response.whiten[-sums.shape[2] :, : response.rank]
        believed = residues / (weights + DOUBT / response.strengths)
        fine = signal.resample(believed, 2 * believed.shape[1], axis=1)
        return np.pad(fine, ((0, 0), (0, 1), (0, 0)))

    def fits(self, codebook: Codebook) -> bool:
        own = self.codebook
        same_rate = abs(own.frame_rate / codebook.frame_rate - 1) < 1e-3
        return own is codebook or (same_rate and np.array_equal(own.light, codebook.light))
