"""The parts of a speller, built from settings."""

from dataclasses import dataclass, field, replace

import numpy as np

from speller.decoding.decoder import BaseDecoder
from speller.decoding.registry import make_decoder
from speller.decoding.rest_guard import guarded
from speller.errors import InputError
from speller.keyboard.keyboard import Keyboard
from speller.keyboard.maze import DIRECTIONS
from speller.language.dictionary import load_dictionary
from speller.language.prediction import Predictor
from speller.selection.codes import as_seen, as_shown, build_codebook, needed_refresh
from speller.settings.flickers import Flicker
from speller.settings.presets import Preset
from speller.settings.schema import Settings
from speller.stimulus.blend import in_ring
from speller.stimulus.circles import ARCS
from speller.stimulus.codebook import Codebook
from speller.stimulus.exposure import Exposure, exposure
from speller.stimulus.scene import Scene


@dataclass(frozen=True)
class System:
    """A preset with all that is built from it: the keyboard, codes, decoder and predictor."""

    preset: Preset
    keyboard: Keyboard
    codebook: Codebook
    decoder: BaseDecoder
    words: Predictor
    _seen: dict[object, Codebook] = field(default_factory=dict)

    @property
    def settings(self) -> Settings:
        return self.preset.settings

    @property
    def calibrates(self) -> bool:
        """Whether a calibration has anything to set."""
        decoder = self.decoder
        return decoder.needs_calibration or decoder.learns or self.settings.stopping.automatic

    def codebook_for(self, scene: Scene) -> Codebook:
        """The codebook with what this scene's places do to it. It is worked out only once."""
        places = tuple((p.rect, p.code, p.selectable) for p in scene.patches if p.code is not None)
        if places not in self._seen:
            self._seen[places] = as_seen(self.codebook, scene, self.settings)
        return self._seen[places]

    def with_flicker(self, flicker: Flicker, refresh_rate: float) -> "System":
        """The system in another flicker.

        It keeps the keyboard, and within a style the decoder and all that it knows.
        """
        preset = flicker.on(self.preset)
        if flicker.style == self.codebook.style:
            codebook, decoder = as_shown(self.codebook, preset.settings.display), self.decoder
        else:
            codebook = _codebook(preset.settings, self.keyboard, refresh_rate)
            decoder = make_decoder(preset.settings.decoder)
        return replace(self, preset=preset, codebook=codebook, decoder=decoder, _seen={})

    def on_screen(self, refresh_rate: float) -> "System":
        """The system with its codes fitted to another screen.

        It keeps the decoder and all that it knows.
        """
        codebook = _codebook(self.settings, self.keyboard, refresh_rate)
        return replace(self, codebook=codebook, _seen={})

    @property
    def exposure(self) -> Exposure:
        """How much the view with the most keys flashes."""
        return exposure(self.keyboard.calibration_scene(), self.codebook, self.settings.display)


def _codebook(settings: Settings, keyboard: Keyboard, refresh_rate: float) -> Codebook:
    ring = settings.layout.ring
    codebook = build_codebook(settings.stimulus, ARCS if ring else keyboard.codes, refresh_rate)
    codebook = in_ring(codebook, keyboard.calibration_scene(), keyboard.codes) if ring else codebook
    return as_shown(codebook, settings.display)


def build_system(preset: Preset, refresh_rate: float | None = None) -> System:
    """Build a preset's system for a screen, by default one that suits.

    Raises InputError for parts that cannot work together.
    """
    settings = preset.settings
    language, wanted = settings.language, settings.keyboard
    words = Predictor(load_dictionary(language), language, wanted.second_chance)
    keyboard = Keyboard(settings.layout, language, words, wanted.suggestions, wanted.style)
    refresh_rate = refresh_rate or needed_refresh(settings.stimulus)
    decoder, codebook = make_decoder(settings.decoder), _codebook(settings, keyboard, refresh_rate)
    if codebook.segment and not decoder.hears_carrier:
        raise InputError(
            f"{settings.decoder.name} filters the carrier out. Use bayes, ridge-frames or "
            "ridge-segments."
        )
    if settings.task != "keyboard" and {b.send for b in keyboard.keys().values()} != set(
        DIRECTIONS
    ):
        raise InputError(
            f"The task {settings.task} needs four keys that send {', '.join(DIRECTIONS)}."
        )
    decoder = guarded(decoder, codebook) if settings.task == "drive" else decoder
    decoder.fewest_trials(codebook)
    decoder.rule(settings.stopping, codebook, np.ones(len(codebook)))
    return System(preset, keyboard, codebook, decoder, words)
