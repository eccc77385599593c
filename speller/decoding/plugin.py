"""Another package's decoder: a classifier in scikit-learn's manner, asked afresh at every step."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from speller.decoding.decoder import BaseDecoder, Reading
from speller.decoding.methods.filters import Resampler
from speller.decoding.methods.matching import check_same_codes, keyed
from speller.decoding.trial import Trial
from speller.plugins import load_installed
from speller.signals import Array, Block
from speller.stimulus.codebook import Codebook, Flips


class _Reading:
    def __init__(self, classifier: Any, keys: int, srate: float, rate: float, longest: int) -> None:
        self._classifier, self._keys, self._longest = classifier, keys, longest
        self._resampler, self._parts = Resampler(srate, rate), list[Array]()

    def push(self, block: Block, flips: Flips) -> None:
        numbers, samples = self._resampler(block)
        if (used := (numbers >= 0) & (numbers < self._longest)).any():
            self._parts.append(samples[used])

    def evidence(self, window: float) -> Array:
        if not self._parts:
            return np.zeros(self._keys)
        return np.asarray(
            self._classifier.decision_function(np.concatenate(self._parts).T[None])[0]
        )


class PluginDecoder(BaseDecoder):
    LONGEST = 60.0
    """Seconds of EEG that the classifier is given at most, which bounds a step's cost."""

    def fit(self, trials: Sequence[Trial]) -> None:
        trials, rate = keyed(trials, self.settings.name), self.settings.rate
        grids = (Resampler(trial.srate, rate)(trial.block) for trial in trials)
        parts = [samples[numbers >= 0].T for numbers, samples in grids]
        eeg = np.stack([part[:, : min(other.shape[1] for other in parts)] for part in parts])
        self._codebook = trials[0].codebook
        self._classifier = load_installed("speller.decoders", self.settings.name)(
            self._codebook, rate
        )
        self._classifier.fit(eeg, np.array([trial.key for trial in trials]))

    def begin(self, codebook: Codebook, srate: float) -> Reading:
        check_same_codes(self._codebook, codebook, self.settings.name)
        rate = self.settings.rate
        return _Reading(self._classifier, len(codebook), srate, rate, round(self.LONGEST * rate))
