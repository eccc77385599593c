"""Ensemble task-related component analysis. Nakanishi et al. 2018."""

from collections.abc import Sequence

from speller.decoding.methods.algebra import strongest
from speller.decoding.methods.ensemble import EnsembleDecoder, stacked
from speller.signals import Array


class Trca(EnsembleDecoder):
    """Matches SSVEP templates through an ensemble of one task-related filter from each key."""

    def filters(self, keys: Sequence[Array], tones: Array) -> Array:
        """For each key, the filter whose output repeats best from trial to trial."""
        filters = []
        for trials in keys:
            total, joined = trials.sum(axis=0), trials.reshape(-1, trials.shape[2])
            filters.append(strongest(total.T @ total, joined.T @ joined)[:, 0])
        return stacked(filters)


DECODER = Trca
