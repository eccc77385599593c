"""Shifts of an m-sequence on a carrier at half the refresh rate. Schlör 2021, 5.2."""

import numpy as np

from speller.errors import InputError
from speller.settings.schema import StimulusSettings
from speller.stimulus.codebook import Codebook
from speller.stimulus.sequences import shifted

WORD = np.array([1, 1, 1, 0, 1, 1, 0, 0, 1, 0, 1, 0, 0, 0, 0])


def build(settings: StimulusSettings, keys: int, refresh_rate: float) -> Codebook:
    if refresh_rate < 118:
        raise InputError(
            f"A carrier needs a screen of 120 Hz or more, and this one has {refresh_rate:.0f} Hz. "
            "Set the screen to a higher rate, or use another preset."
        )
    segment = round(settings.segment * refresh_rate)
    words = shifted(WORD, keys, settings.lag or max(1, len(WORD) // keys))
    symbols = np.repeat(2 * words - 1 if settings.keying == "phase" else words, segment, axis=1)
    # A mean over the frames around each fades the carrier wherever its symbol changes.
    reach = min(settings.fade, segment // 2)
    depth = np.mean([np.roll(symbols, n, axis=1) for n in range(-reach, reach + 1)], axis=0)
    # After an odd number of frames the next loop is inverted, so that the carrier runs on.
    depth = np.tile(depth, 1 + depth.shape[1] % 2)
    light = 0.5 + depth * (np.arange(depth.shape[1]) % 2 - 0.5)
    return Codebook(light, refresh_rate, segment=segment)
