"""Codes chosen so that the responses to them lie far apart, from the first moment on."""

from functools import cache

import numpy as np
from scipy import signal

from speller.errors import InputError
from speller.settings.schema import StimulusSettings
from speller.signals import Array
from speller.stimulus.codebook import Codebook
from speller.stimulus.sequences import fitted_bit_rate, gold_codes

MOMENTS = (20, 40, 80)
"""The bits after which the distances count: most selections are made by then."""
SLIP = 3
"""Bits by which a change of latency must not make one code look like another."""


def build(settings: StimulusSettings, keys: int, refresh_rate: float) -> Codebook:
    if settings.length < 31:
        raise InputError(f"stimulus.length is {settings.length}. Chosen codes need at least 31.")
    return Codebook(
        _chosen(keys, settings.length), fitted_bit_rate(settings.bit_rate, refresh_rate)
    )


def responses(codes: Array) -> Array:
    """The usual response to the start of each code, for as long as its distances count."""
    return usual_response(codes.take(np.arange(max(MOMENTS) + SLIP), axis=1, mode="wrap"))


def usual_response(bits: Array) -> Array:
    """A rough model of the EEG's response to each code, (codes, frames, 2).

    It answers each change's size and its sign, in the band where EEG shows it best.
    """
    change = np.diff(bits.astype(float), prepend=0)
    size = np.abs(change) - 0.5
    return np.stack([signal.lfilter([1, 0, -1], 2, size), signal.lfilter([1, 1], 3, change)], 2)


def nearness(candidates: Array, other: Array) -> Array:
    """About how often each response would be mistaken for `other`, at any moment and slip."""
    total = np.zeros(len(candidates))
    for slip in range(-SLIP, SLIP + 1):
        squares = ((candidates - np.roll(other, slip, axis=0)) ** 2).sum(axis=2).cumsum(axis=1)
        weight = 1 if slip == 0 else 0.1
        total += weight * sum(np.exp(-25 * squares[:, n - 1] / n) for n in MOMENTS)
    return total


@cache
def _chosen(keys: int, length: int) -> Array:
    """Pick a code for each key from stretches of Gold codes.

    The choice is greedy, so that a smaller keyboard's codes are the first of a larger one's.
    """
    family = gold_codes(1023)
    pool = np.vstack([np.roll(family, -start, axis=1)[:, :length] for start in (100, 400, 700)])
    even = np.abs(pool.mean(axis=1) - 0.5) < 0.05
    # A long stretch without a change gives no evidence, and looks like a blink.
    steady = signal.lfilter(np.ones(6), 1, np.diff(np.tile(pool, 2)) == 0).max(axis=1)
    pool = pool[np.lexsort((steady, ~even))[: max(600, 3 * keys)]]
    expected = responses(pool)
    # Rest is one more thing to be far from, and the nearest.
    crowding = 20 * nearness(2 * expected, 0 * expected[0])
    picks = []
    for _ in range(keys):
        picks.append(int(np.log(crowding).round(6).argmin()))
        crowding += nearness(expected, expected[picks[-1]])
    return np.asarray(pool[picks])
