"""Circular shifts of one m-sequence."""

from speller.settings.schema import StimulusSettings
from speller.stimulus.codebook import Codebook
from speller.stimulus.sequences import fitted_bit_rate, grey_sequence, m_sequence, shifted


def build(settings: StimulusSettings, keys: int, refresh_rate: float) -> Codebook:
    lag = settings.lag or (settings.length + 1) // keys
    levels, length = settings.levels, settings.length
    light = shifted(m_sequence(length) if levels == 2 else grey_sequence(levels, length), keys, lag)
    return Codebook(light, fitted_bit_rate(settings.bit_rate, refresh_rate))
