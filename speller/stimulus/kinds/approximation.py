"""SSVEP at any frequency, by square waves whose periods vary by a frame."""

from speller.settings.schema import StimulusSettings
from speller.stimulus.codebook import Codebook
from speller.stimulus.ssvep import key_tones, square_waves


def build(settings: StimulusSettings, keys: int, refresh_rate: float) -> Codebook:
    frequencies, phases = key_tones(settings, keys, refresh_rate)
    return square_waves(frequencies, refresh_rate, phases)
