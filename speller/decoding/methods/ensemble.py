"""What the calibrated SSVEP decoders share: an average for each key, and a filter from each."""

from abc import abstractmethod
from collections.abc import Callable, Sequence

import numpy as np

from speller.decoding.decoder import BaseDecoder, Reading
from speller.decoding.methods.filters import Band
from speller.decoding.methods.matching import (
    TemplateReading,
    TemplateSet,
    check_same_codes,
    falling_weights,
    grid_rate,
    harmonic_bands,
    in_bands,
    keyed,
)
from speller.decoding.methods.sinusoids import frequencies_of, references
from speller.decoding.trial import Trial
from speller.signals import Array
from speller.stimulus.codebook import Codebook

HARMONICS = 5
"""The harmonics in a key's references, as in Chen et al. 2015."""
LATENCY = 0.14
"""Seconds until the response is steady. Nakanishi et al. 2018 leave them out."""


class EnsembleDecoder(BaseDecoder):
    """The base of the SSVEP decoders that match each key's average. A subclass gives `filters`."""

    each_key = 2
    latency = LATENCY
    delays = 0

    def fewest_trials(self, codebook: Codebook) -> int:
        frequencies_of(codebook, self.settings.name, locked=True)
        return self.each_key * len(codebook)

    def default_bands(self, frequencies: Array) -> Sequence[Band]:
        """The filter bank to use unless `decoder.bands` gives one."""
        return harmonic_bands(frequencies, 3, top=90)

    @abstractmethod
    def filters(self, keys: Sequence[Array], tones: Array) -> Array:
        """Fit spatial filters, (channels, components), to one band of each key's trials.

        Each of `keys` is (trials, samples, channels). `tones` holds the keys' references over the
        same samples.
        """

    def fit(self, trials: Sequence[Trial]) -> None:
        name = self.settings.name
        self._codebook = codebook = keyed(trials, name)[0].codebook
        frequencies, rate = frequencies_of(codebook, name, locked=True), grid_rate(codebook)
        trials = keyed(trials, name, self.each_key)
        bands = self.settings.bands or self.default_bands(frequencies)
        parts = [in_bands(trial, bands, self.delays) for trial in trials]
        length = min(part.shape[1] for part in parts)
        first = min(round(self.latency * rate), length // 2)
        keys = [
            np.stack([p[:, :length] for p, t in zip(parts, trials, strict=True) if t.key == key], 1)
            for key in range(len(codebook))
        ]
        tones = references(frequencies, HARMONICS, np.arange(first, length) / rate)
        filters = np.stack(
            [
                self.filters([key[band, :, first:] for key in keys], tones)
                for band in range(len(bands))
            ]
        )
        averages = np.stack([key.mean(axis=1) @ filters for key in keys], axis=1)
        templates = _continued(averages, frequencies, rate)
        weights = falling_weights(len(bands))
        self.matcher = TemplateSet(
            bands, filters, weights, templates, len(keys), first, self.delays
        )

    def begin(self, codebook: Codebook, srate: float) -> Reading:
        check_same_codes(self._codebook, codebook, self.settings.name)
        return TemplateReading(self.matcher, codebook, srate)


def stacked(filters: Sequence[Array]) -> Array:
    """All keys' filters as one, in no more columns than channels, with the same inner products."""
    matrix = np.column_stack([column / (np.linalg.norm(column) or 1) for column in filters])
    axes, lengths, _ = np.linalg.svd(matrix, full_matrices=False)
    return np.asarray(axes * lengths)


def _continued(averages: Array, frequencies: Array, rate: float) -> Callable[[Array], Array]:
    """Templates that go on past the calibration trials' end, as the harmonics fitted to them."""
    length = averages.shape[2]
    steady = np.arange(min(round(2 * LATENCY * rate), length // 2), length)
    tones = references(frequencies, HARMONICS, steady / rate)
    amplitudes = np.linalg.pinv(tones, 1e-2) @ averages[:, :, steady]

    def templates(numbers: Array) -> Array:
        later = references(frequencies, HARMONICS, numbers[numbers >= length] / rate) @ amplitudes
        return np.concatenate([averages[:, :, numbers[numbers < length]], later], axis=2)

    return templates
