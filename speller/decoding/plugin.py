"""Another package's decoder: a classifier in scikit-learn's manner, asked afresh at every step."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from speller.decoding.decoder import BaseDecoder, Reading
from speller.decoding.methods.filters import Resampler
from speller.decoding.methods.matching import check_same_codes, keyed
from speller.decoding.trial import Trial
from speller.errors import InputError
from speller.plugins import load_installed
from speller.signals import Array, Block
from speller.stimulus.codebook import Codebook, Flips

_LENGTH_STEP_SECONDS = 0.1
"""A classifier that takes one length only is fitted for each multiple of this that is needed."""


class _Reading:
    def __init__(self, decoder: "PluginDecoder", keys: int, srate: float) -> None:
        self._decoder, self._keys, rate = decoder, keys, decoder.settings.rate
        self._longest = round(decoder.LONGEST * rate)
        self._resampler, self._parts = Resampler(srate, rate), list[Array]()

    def push(self, block: Block, flips: Flips) -> None:
        numbers, samples = self._resampler(block)
        if (used := (numbers >= 0) & (numbers < self._longest)).any():
            self._parts.append(samples[used])

    def evidence(self, window: float) -> Array:
        if not self._parts:
            return np.zeros(self._keys)
        return self._decoder.scores(np.concatenate(self._parts).T)


class PluginDecoder(BaseDecoder):
    """Wraps an installed classifier as a decoder. It is given all the EEG since the onset."""

    LONGEST = 60.0
    """Seconds of EEG that the classifier is given at most, which bounds a step's cost."""

    def fit(self, trials: Sequence[Trial]) -> None:
        trials, rate = keyed(trials, self.settings.name), self.settings.rate
        grids = (Resampler(trial.srate, rate)(trial.block) for trial in trials)
        parts = [samples[numbers >= 0].T for numbers, samples in grids]
        self._eeg = np.stack([part[:, : min(other.shape[1] for other in parts)] for part in parts])
        self._codebook, self._keys = trials[0].codebook, np.array([t.key for t in trials])
        self._by_length: dict[int, Any] = {}
        self._classifier = self._fitted(self._eeg.shape[2])

    def _fitted(self, length: int) -> Any:
        if length not in self._by_length:
            make = load_installed("speller.decoders", self.settings.name)
            self._by_length[length] = classifier = make(self._codebook, self.settings.rate)
            try:
                classifier.fit(self._eeg[:, :, :length], self._keys)
            except ValueError as error:
                raise InputError(f"{self.settings.name} could not be fitted: {error}") from None
        return self._by_length[length]

    def scores(self, eeg: Array) -> Array:
        """A score for each key, from EEG of (channels, samples)."""
        try:
            return self._for_each_key(self._classifier, eeg)
        except InputError:
            raise
        except ValueError:  # Most of scikit-learn's take just the length that they were fitted on.
            step, whole = round(_LENGTH_STEP_SECONDS * self.settings.rate), self._eeg.shape[2]
            length = whole if eeg.shape[1] >= whole else eeg.shape[1] // step * step
        if not length:
            return np.zeros(len(self._codebook))
        return self._for_each_key(self._fitted(length), eeg[:, :length])

    def _for_each_key(self, classifier: Any, eeg: Array) -> Array:
        method = getattr(classifier, "decision_function", None) or classifier.predict_proba
        found, keys = np.ravel(method(eeg[None])), len(self._codebook)
        if len(found) == keys:
            return found
        if len(found) == 1:  # Of two classes, scikit-learn gives only the second's lead.
            found = found * [-0.5, 0.5]
        if len(found) != len(seen := np.unique(self._keys)):
            raise InputError(
                f"{self.settings.name} gave {len(found)} scores for {keys} keys. It must give "
                "one for each key, and none for pairs of keys."
            )
        scores = np.full(keys, found.min())  # A key that it never saw cannot lead.
        scores[seen] = found
        return scores

    def begin(self, codebook: Codebook, srate: float) -> Reading:
        check_same_codes(self._codebook, codebook, self.settings.name)
        return _Reading(self, len(codebook), srate)
