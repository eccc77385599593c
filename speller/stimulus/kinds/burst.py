"""Brief flashes, a few a second, at irregular times. Cabrera Castillos et al. 2023."""

from functools import cache

import numpy as np

from speller.errors import InputError
from speller.settings.schema import StimulusSettings
from speller.signals import Array
from speller.stimulus.codebook import Codebook
from speller.stimulus.distance import far_apart
from speller.stimulus.kinds.chosen import SLIP, usual_response
from speller.stimulus.sequences import fitted_bit_rate

FLASH_SECONDS = 0.05
SHORTEST_GAP = 0.6
"""The least time from one flash to the next, as a share of the mean. It keeps the rate far below 15
a second."""
LONGEST_GAP = 1.5
"""The longest such time. While a key does not flash, nothing tells a look at it from rest."""
LOOK_SECONDS = 0.7
"""The distances count over a look of this length, which is about the shortest that selects."""
_FEWEST_FLASHES = 4
"""The fewest flashes in one cycle. With fewer, most codes would be shifts of one another."""
_CANDIDATES = 1500
_SHARPNESS = 0.7
"""How fast mistakes get rarer with the squared distance between two codes. One flash that two keys
do not share makes a mistake about e times rarer."""


def build(settings: StimulusSettings, keys: int, refresh_rate: float) -> Codebook:
    rate = fitted_bit_rate(settings.bit_rate, refresh_rate)
    if rate < 29:
        raise InputError(f"stimulus.bit_rate is {rate:g}. Bursts need at least 30.")
    flashes = round(settings.bursts * settings.length / rate)
    if flashes < _FEWEST_FLASHES:
        least = int(np.ceil(_FEWEST_FLASHES * rate / settings.bursts))
        raise InputError(
            f"stimulus.length is {settings.length}. {settings.bursts:g} bursts a second need at "
            f"least {least}."
        )
    return Codebook(_chosen(keys, settings.length, flashes, round(rate)), rate)


def _candidates(length: int, flashes: int, width: int) -> Array:
    """Random codes, (candidates, length), each with so many flashes of `width` frames a cycle."""
    # NumPy promises that this generator's numbers never change.
    rng, mean = np.random.RandomState(0), length / flashes
    spare = rng.uniform(size=(4 * _CANDIDATES, flashes))
    gaps = mean * (SHORTEST_GAP + (1 - SHORTEST_GAP) * spare / spare.mean(axis=1, keepdims=True))
    gaps = gaps[np.argsort(gaps.max(axis=1) > LONGEST_GAP * mean, kind="stable")[:_CANDIDATES]]
    onsets = (gaps.cumsum(axis=1) + rng.uniform(0, length, (_CANDIDATES, 1))).astype(int)
    codes = np.zeros((_CANDIDATES, length), np.uint8)
    for frame in range(width):
        np.put_along_axis(codes, (onsets + frame) % length, 1, axis=1)
    return codes


@cache
def _chosen(keys: int, length: int, flashes: int, rate: int) -> Array:
    pool = _candidates(length, flashes, max(1, round(FLASH_SECONDS * rate)))
    responses = usual_response(np.tile(pool, 2))[:, length:]
    responses -= responses.mean(axis=1, keepdims=True)
    picks = far_apart(responses, keys, round(LOOK_SECONDS * rate), SLIP, _SHARPNESS)
    return np.asarray(pool[picks])
