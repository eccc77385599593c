"""SSVEP by sampled sinusoids, with a phase for each key if asked."""

from speller.settings.schema import StimulusSettings
from speller.stimulus.codebook import Codebook
from speller.stimulus.ssvep import key_tones, sinusoids


def build(settings: StimulusSettings, keys: int, refresh_rate: float) -> Codebook:
    frequencies, phases = key_tones(settings, keys, refresh_rate)
    return sinusoids(frequencies, refresh_rate, phases)
