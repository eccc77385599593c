"""The person changes their own way in. A new one must work before it stays."""

from collections.abc import Sequence
from dataclasses import replace

from speller.catalogue import translate
from speller.errors import InputError
from speller.rig.events import Notice
from speller.rig.rig import Rig
from speller.selection.request import Selector
from speller.selection.selectors import Selectors
from speller.selection.system import System, build_system
from speller.settings.presets import Preset
from speller.settings.ways import EVERY_KEYBOARD, KIND_NAMES, YES_NO, Kind, Way
from speller.writing.question import ask

DEVICE_SECONDS = 8.0
"""The time for a device to be found. The person can do nothing meanwhile."""


class WayChanger:
    """Lists the ways in that a person can go over to, and tries them.

    `kinds` are the kinds of input that they have been set up for.
    """

    def __init__(self, rig: Rig, selectors: Selectors, kinds: Sequence[Kind], own: Way) -> None:
        self._rig, self._selectors, self._kinds = rig, selectors, kinds
        self._spelling = (
            own if own.keyboard in EVERY_KEYBOARD[:-1] else replace(own, keyboard=EVERY_KEYBOARD[0])
        )
        """The way in which the person last spelt."""

    def offered(self, preset: Preset) -> dict[str, Way]:
        """The other ways by their names. One who has only yes and no gets their own first."""
        own, language = Way.of(preset), preset.settings.language
        if own.keyboard not in EVERY_KEYBOARD:
            return {}
        if own.keyboard != YES_NO:
            self._spelling = own
        first = (
            replace(own, keyboard=self._spelling.keyboard)
            if own.keyboard == YES_NO
            else replace(own, keyboard=YES_NO)
        )
        ways = {way.name: way for way in (first, *own.keyboards()) if way != own}
        others = (kind for kind in self._kinds if kind != own.kind)
        ways |= {KIND_NAMES[kind]: self._spelling.with_kind(kind) for kind in others}
        return {translate(name, language): way for name, way in ways.items()}

    def tried(
        self, way: Way, system: System, selector: Selector, own: Sequence[str]
    ) -> tuple[System, Selector] | None:
        """The system and the selector of a way, once the person has said Yes by it.

        Otherwise the rig is back on their devices. `own` are the settings that they have changed.
        """
        rig, before = self._rig, system.settings.input
        try:
            preset = way.on(system.preset.overridden(own))
            changed = build_system(preset, rig.refresh_rate, system.words)
            if rig.use_input(preset.settings.input, DEVICE_SECONDS):
                selector.finish()
                new = self._selectors.make(rig, changed)
                new.retune(selector.response)
                if preset.settings.input.tracks and not before.tracks:
                    self._selectors.tracking.line_up(rig, changed)
                if ask(rig, changed, new, "keep-way", system.keyboard.text):
                    return changed, new
        except InputError as error:
            rig.emit(Notice(str(error), lasting=True))
        rig.use_input(before, 0)
        return None
