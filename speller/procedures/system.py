"""The parts of a speller, built from settings."""

from dataclasses import dataclass

import numpy as np

from speller.decoding.decoder import Decoder, make_decoder
from speller.keyboard.keyboard import Keyboard
from speller.language.dictionary import load_dictionary
from speller.language.prediction import Predictor
from speller.procedures.codes import build_codebook, needed_refresh, with_raster
from speller.settings.presets import Preset
from speller.settings.schema import Settings
from speller.stimulus.codebook import Codebook
from speller.stimulus.scene import Scene


@dataclass(frozen=True)
class System:
    preset: Preset
    keyboard: Keyboard
    codebook: Codebook
    decoder: Decoder
    words: Predictor

    @property
    def settings(self) -> Settings:
        return self.preset.settings

    @property
    def calibrates(self) -> bool:
        """Whether a calibration has anything to set."""
        decoder = self.decoder
        return decoder.needs_calibration or decoder.learns or self.settings.stopping.automatic

    def codebook_for(self, scene: Scene) -> Codebook:
        return with_raster(self.codebook, scene, self.settings.stimulus.raster_delay)


def build_system(preset: Preset, refresh_rate: float | None = None) -> System:
    """Build for a screen, by default one that suits. Refuses parts that cannot work together."""
    settings = preset.settings
    language, wanted = settings.language, settings.keyboard
    words = Predictor(load_dictionary(language), language)
    automatic = wanted.style == "automatic"
    keyboard = Keyboard(settings.layout, language, words, wanted.suggestions, automatic)
    refresh_rate = refresh_rate or needed_refresh(settings.stimulus)
    codebook = build_codebook(settings.stimulus, keyboard.codes, refresh_rate)
    decoder = make_decoder(settings.decoder)
    decoder.fewest_trials(codebook)
    decoder.rule(settings.stopping, codebook, np.ones(len(codebook)))
    return System(preset, keyboard, codebook, decoder, words)
