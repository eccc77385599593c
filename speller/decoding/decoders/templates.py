"""Template matching with CCA filters and a filter bank.

For c-VEP, Gembler et al. 2020, Methods; for SSVEP, Gembler 2020, dissertation 5.3. The filters here
are causal, and a c-VEP template is averaged over every cycle, so trials of any length serve.
"""

from collections.abc import Sequence

import numpy as np

from speller.decoding.decoder import BaseDecoder, Reading
from speller.decoding.methods.algebra import repeating
from speller.decoding.methods.ensemble import EnsembleDecoder, stacked
from speller.decoding.methods.filters import Band
from speller.decoding.methods.key_templates import KeyTemplates
from speller.decoding.methods.matching import (
    TemplateReading,
    TemplateSet,
    check_same_codes,
    grid_rate,
    in_bands,
    keyed,
)
from speller.decoding.trial import Trial
from speller.signals import Array
from speller.stimulus.codebook import Codebook

BANDS = ((8.0, 60.0), (12.0, 60.0), (30.0, 60.0))
"""The filter bank of Gembler et al. 2020, in Hz."""


class Templates(BaseDecoder):
    """Matches templates, by the method that suits the codes and `decoder.spatial`."""

    def _for(self, codebook: Codebook) -> BaseDecoder:
        if codebook.frequencies is not None:
            return _SsvepTemplates(self.settings)
        return (_CodeTemplates if self.settings.spatial == "shared" else KeyTemplates)(
            self.settings
        )

    def fewest_trials(self, codebook: Codebook) -> int:
        return self._for(codebook).fewest_trials(codebook)

    def fit(self, trials: Sequence[Trial]) -> None:
        self._fitted = self._for(keyed(trials, "templates")[0].codebook)
        self._fitted.fit(trials)

    def begin(self, codebook: Codebook, srate: float) -> Reading:
        return self._fitted.begin(codebook, srate)


class _SsvepTemplates(EnsembleDecoder):
    latency = 0

    def default_bands(self, frequencies: Array) -> Sequence[Band]:
        lowest = min(8.0, float(frequencies.min()))
        return [(lowest * n, 60.0) for n in range(1, 6)]

    def filters(self, keys: Sequence[Array], tones: Array) -> Array:
        filters = []
        for trials in keys:
            x, y = (
                trials.reshape(-1, trials.shape[2]),
                np.tile(trials.mean(axis=0), (len(trials), 1)),
            )
            filters.append(repeating(x, y)[1][:, 0])
        return stacked(filters)


class _CodeTemplates(BaseDecoder):
    def fewest_trials(self, codebook: Codebook) -> int:
        return 1 if codebook.lags() else len(codebook)

    def fit(self, trials: Sequence[Trial]) -> None:
        trials = keyed(trials, "templates")
        self._codebook = codebook = trials[0].codebook
        self._lags = codebook.lags()
        trials = keyed(trials, "templates", each_key=0 if self._lags else 1)
        self._bands = bands = self.settings.bands or BANDS
        targets = _Targets(codebook, self._lags, False)

        parts = [in_bands(trial, bands) for trial in trials]
        eeg = np.concatenate(parts, axis=1)
        places = np.concatenate(
            [
                targets.places(np.arange(part.shape[1]))[trial.key]
                for trial, part in zip(trials, parts, strict=True)
            ]
        )
        averages = np.zeros((targets.size, len(bands), eeg.shape[2]))
        np.add.at(averages, places, eeg.swapaxes(0, 1))
        averages /= np.bincount(places, minlength=targets.size).clip(1)[:, None, None]
        averages = averages.swapaxes(0, 1)

        fits = [repeating(x, y) for x, y in zip(eeg, averages[:, places], strict=True)]
        self._filters = np.stack([weights[:, : self.settings.filters] for _, weights in fits])
        strengths = np.array([correlations[0] for correlations, _ in fits]).clip(1e-12)
        self._weights, self._table = strengths / strengths.sum(), averages @ self._filters

    def begin(self, codebook: Codebook, srate: float) -> Reading:
        check_same_codes(self._codebook, codebook, "templates")
        targets = _Targets(codebook, self._lags, self.settings.pseudo_targets)
        matcher = TemplateSet(
            self._bands,
            self._filters,
            self._weights,
            lambda numbers: self._table[:, targets.places(numbers)],
            len(targets),
        )
        return TemplateReading(matcher, codebook, srate)


class _Targets:
    """Where each key, then each pseudo-target, finds its samples in one table of averages.

    Shifts of one code share a single cycle of the table. Other codes have a cycle each.
    """

    def __init__(self, codebook: Codebook, lags: list[int] | None, pseudo_targets: bool) -> None:
        rate = grid_rate(codebook)
        self._cycle = round(codebook.cycle * rate)
        if lags is None:
            self._starts = np.arange(len(codebook)) * self._cycle
            self._shifts = np.zeros(len(codebook), dtype=int)
        else:
            unused = sorted(set(range(codebook.frames)) - set(lags)) if pseudo_targets else []
            ahead = [lag / codebook.frame_rate - codebook.delay(k) for k, lag in enumerate(lags)]
            ahead += [lag / codebook.frame_rate for lag in unused]
            self._shifts = np.round(np.array(ahead) * rate).astype(int)
            self._starts = np.zeros(len(ahead), dtype=int)
        self.size = int(self._starts[-1]) + self._cycle

    def __len__(self) -> int:
        return len(self._starts)

    def places(self, numbers: Array) -> Array:
        """Each target's row of the table at these sample numbers, (targets, samples)."""
        return np.asarray(self._starts[:, None] + (self._shifts[:, None] + numbers) % self._cycle)


DECODER = Templates
