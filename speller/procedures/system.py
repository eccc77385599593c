"""The parts of a speller, built from settings."""

from dataclasses import dataclass

from speller.decoding.decoder import Decoder, make_decoder
from speller.keyboard.keyboard import Keyboard
from speller.language.dictionary import load_dictionary
from speller.language.prediction import Predictor
from speller.procedures.codes import build_codebook, needed_refresh
from speller.settings.schema import Settings
from speller.stimulus.codebook import Codebook


@dataclass(frozen=True)
class System:
    settings: Settings
    keyboard: Keyboard
    codebook: Codebook
    decoder: Decoder


def build_system(settings: Settings, refresh_rate: float | None = None) -> System:
    """Build for a screen, by default one that suits. Refuses parts that cannot work together."""
    words = Predictor(load_dictionary(settings.language)) if settings.keyboard.suggestions else None
    keyboard = Keyboard(settings.layout, settings.language, words)
    refresh_rate = refresh_rate or needed_refresh(settings.stimulus)
    codebook = build_codebook(settings.stimulus, keyboard.codes, refresh_rate)
    decoder = make_decoder(settings.decoder)
    decoder.fewest_trials(codebook)
    return System(settings, keyboard, codebook, decoder)
