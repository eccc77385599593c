"""Template matching with CCA filters and an individually weighted filter bank.

Gembler et al. 2020, Methods. The filters here are causal, and templates are averaged over every
cycle of the code, so trials of any length serve.
"""

from collections.abc import Sequence

import numpy as np

from speller.decoding.algebra import canonical
from speller.decoding.decoder import Decoder, Reading
from speller.decoding.matching import (
    Matcher,
    Matching,
    check_same_codes,
    grid_rate,
    in_bands,
    keyed,
)
from speller.decoding.trial import Trial
from speller.signals import Array
from speller.stimulus.codebook import Codebook

BANDS = ((8.0, 60.0), (12.0, 60.0), (30.0, 60.0))


class Templates(Decoder):
    def fewest_trials(self, codebook: Codebook) -> int:
        return 1 if codebook.lags() else len(codebook)

    def fit(self, trials: Sequence[Trial]) -> None:
        trials = keyed(trials, "templates")
        self._codebook = codebook = trials[0].codebook
        trials = keyed(trials, "templates", each_key=0 if codebook.lags() else 1)
        bands = self.settings.bands or BANDS
        targets = _Targets(codebook, self.settings.pseudo_targets)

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

        fits = [
            canonical(x.T @ x, y.T @ y, x.T @ y)
            for x, y in zip(eeg, averages[:, places], strict=True)
        ]
        filters = np.stack([weights[:, : self.settings.filters] for _, weights in fits])
        strengths = np.array([correlations[0] for correlations, _ in fits]).clip(1e-12)
        templates = averages @ filters
        self._matcher = Matcher(
            bands,
            filters,
            strengths / strengths.sum(),
            lambda numbers: templates[:, targets.places(numbers)],
            len(targets),
        )

    def begin(self, codebook: Codebook, srate: float) -> Reading:
        check_same_codes(self._codebook, codebook, "templates")
        return Matching(self._matcher, codebook, srate)


class _Targets:
    """Where each key, then each pseudo-target, finds its samples in one table of averages.

    Shifts of one code share a single cycle of the table. Other codes have a cycle each.
    """

    def __init__(self, codebook: Codebook, pseudo_targets: bool) -> None:
        rate = grid_rate(codebook)
        self._cycle = round(codebook.cycle * rate)
        lags = codebook.lags()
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
        """Rows of the table, (targets, samples)."""
        return np.asarray(self._starts[:, None] + (self._shifts[:, None] + numbers) % self._cycle)


DECODER = Templates
