"""Circular shifts of one m-sequence."""

from speller.settings.schema import StimulusSettings
from speller.stimulus.codebook import Codebook
from speller.stimulus.sequences import fitted_bit_rate, m_sequence, shifted


def build(settings: StimulusSettings, keys: int, refresh_rate: float) -> Codebook:
    lag = settings.lag or (settings.length + 1) // keys
    light = shifted(m_sequence(settings.length), keys, lag)
    return Codebook(light, fitted_bit_rate(settings.bit_rate, refresh_rate))
