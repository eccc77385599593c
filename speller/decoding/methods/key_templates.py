"""c-VEP templates and filters that each key has for itself, though the codes may be shifts.

With `decoder.spatial=ensemble`, all keys' filters serve every key: Gembler 2020, dissertation 5.1.
With `own`, a key is read through its own filter alone: Waytowich 2015, 6.2.3.
"""

from collections.abc import Sequence

import numpy as np

from speller.decoding.decoder import BaseDecoder, Reading
from speller.decoding.methods.algebra import repeating
from speller.decoding.methods.ensemble import stacked
from speller.decoding.methods.matching import (
    TemplateReading,
    TemplateSet,
    check_same_codes,
    falling_weights,
    grid_rate,
    in_bands,
    keyed,
)
from speller.decoding.trial import Trial
from speller.signals import Array
from speller.stimulus.codebook import Codebook

BAND = (8.0, 60.0)
"""The one band, in Hz, in which the dissertation's 5.3 reads c-VEP."""


def rows_of(numbers: Array, span: int, cycle: int) -> Array:
    """Each sample's row in a template of `span` rows, whose last cycle repeats for ever."""
    return np.where(numbers < span, numbers, span - cycle + (numbers - span) % cycle)


def average(parts: Sequence[Array], span: int, cycle: int) -> tuple[Array, Array]:
    """The template of one key's (samples, channels), and its filter. Equations 5.2 and 5.3."""
    eeg = np.concatenate(parts)
    rows = np.concatenate([rows_of(np.arange(len(part)), span, cycle) for part in parts])
    template = np.zeros((span, eeg.shape[1]))
    np.add.at(template, rows, eeg)
    template /= np.bincount(rows, minlength=span).clip(1)[:, None]
    return template, repeating(eeg, template[rows])[1][:, 0]


class KeyTemplates(BaseDecoder):
    """Matches c-VEP against a template and a spatial filter that are fitted for each key."""

    @property
    def _own(self) -> bool:
        return self.settings.spatial == "own"

    @property
    def _each_key(self) -> int:
        """The trials that each key needs.

        An ensemble averages whole trials, and one alone would be its own template.
        """
        return 1 if self._own else 2

    def fewest_trials(self, codebook: Codebook) -> int:
        return self._each_key * len(codebook)

    def fit(self, trials: Sequence[Trial]) -> None:
        trials = keyed(trials, "templates", self._each_key)
        self._codebook = codebook = trials[0].codebook
        bands = self.settings.bands or [BAND]
        parts = [in_bands(trial, bands) for trial in trials]
        cycle = round(codebook.cycle * grid_rate(codebook))
        span = cycle if self._own else max(cycle, min(part.shape[1] for part in parts))
        keys = [
            [part for part, trial in zip(parts, trials, strict=True) if trial.key == key]
            for key in range(len(codebook))
        ]
        filters, tables = zip(
            *(
                self._fit_band([[part[band] for part in key] for key in keys], span, cycle)
                for band in range(len(bands))
            ),
            strict=True,
        )
        table = np.stack(tables)
        self._matcher = TemplateSet(
            bands,
            np.stack(filters),
            falling_weights(len(bands)),
            lambda numbers: table[:, :, rows_of(numbers, span, cycle)],
            len(codebook),
            own_filters=self._own,
        )

    def _fit_band(self, keys: list[list[Array]], span: int, cycle: int) -> tuple[Array, Array]:
        """The filters, (channels, components), and the templates, (keys, span, components)."""
        templates, filters = zip(*(average(parts, span, cycle) for parts in keys), strict=True)
        if self._own:
            return np.column_stack(filters), np.stack(templates) @ np.stack(filters)[..., None]
        return (ensemble := stacked(filters)), np.stack(templates) @ ensemble

    def begin(self, codebook: Codebook, srate: float) -> Reading:
        check_same_codes(self._codebook, codebook, "templates")
        return TemplateReading(self._matcher, codebook, srate)
