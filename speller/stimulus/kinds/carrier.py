"""Shifts of an m-sequence on a carrier at half the refresh rate. Schlör 2021, 5.2."""

from functools import cache

import numpy as np

from speller.errors import InputError
from speller.settings.schema import StimulusSettings
from speller.signals import Array
from speller.stimulus.codebook import Codebook
from speller.stimulus.distance import far_apart
from speller.stimulus.sequences import shifted

WORD = np.array([1, 1, 1, 0, 1, 1, 0, 0, 1, 0, 1, 0, 0, 0, 0])
LEAST_REFRESH = 118.0
"""The slowest screen for a carrier, in Hz: 120, with room for the error of measuring it."""
_LONG_WORD, _LOOK_BITS = 32, 8
"""For more keys than `WORD` has shifts: the bits in each key's code, and in the look that has to
tell it from the others."""


def build(settings: StimulusSettings, keys: int, refresh_rate: float) -> Codebook:
    if refresh_rate < LEAST_REFRESH:
        raise InputError(
            f"A carrier needs a screen of 120 Hz or more, and this one has {refresh_rate:.0f} Hz. "
            "Set the screen to a higher rate, or use another preset."
        )
    if settings.carrier == "slowest":
        refresh_rate /= refresh_rate // LEAST_REFRESH
    segment = round(settings.segment * refresh_rate)
    if keys > len(WORD) and not settings.lag:
        words = _long_words(keys)
    else:
        words = shifted(WORD, keys, settings.lag or len(WORD) // keys)
    symbols = np.repeat(2 * words - 1 if settings.keying == "phase" else words, segment, axis=1)
    # A mean over the frames around each fades the carrier wherever its symbol changes.
    reach = min(settings.fade, segment // 2)
    depth = np.mean([np.roll(symbols, n, axis=1) for n in range(-reach, reach + 1)], axis=0)
    # After an odd number of frames the next loop is inverted, so that the carrier runs on.
    depth = np.tile(depth, 1 + depth.shape[1] % 2)
    light = 0.5 + depth * (np.arange(depth.shape[1]) % 2 - 0.5)
    return Codebook(light, refresh_rate, segment=segment)


@cache
def _long_words(keys: int) -> Array:
    # NumPy promises that this generator's numbers never change.
    pool = np.random.RandomState(0).randint(2, size=(4000, _LONG_WORD))
    return np.asarray(pool[far_apart(pool[..., None] - 0.5, keys, _LOOK_BITS, 0, sharpness=2)])
