"""A person's own settings, and the preset that they make."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from speller.catalogue import _
from speller.errors import InputError
from speller.language.dictionary import load_dictionary
from speller.outputs.speech import check_piper
from speller.settings.presets import (
    Preset,
    gaze_overrides,
    load_preset,
    without_personal,
    writes_daily,
)
from speller.storage.profiles import Profile

KEYBOARDS = ("everyday", "everyday-8", "everyday-4")
"""From small keys to large. Each is the name of a preset and of its layout."""
KEPT = (
    "language",
    "display.contrast",
    "display.key_size",
    "display.text_size",
    "display.shape",
    "display.colour",
    "display.pattern",
    "display.gamma",
    "display.screen_width_cm",
    "display.distance_cm",
    "display.camera",
    "display.fullscreen",
    "display.screen",
    "keyboard.pause",
    "keyboard.sleep_after",
    "stopping.dwell",
    "stopping.error_rate",
    "outputs.speech",
    "outputs.echo",
    "outputs.voice",
    "outputs.volume",
    "outputs.speech_rate",
    "outputs.typing",
    "outputs.alarm",
    "outputs.udp",
    "outputs.serial",
    "outputs.baud",
)
"""The settings that a profile keeps, whichever preset is used."""


def kept_settings(profile: Profile) -> dict[str, str]:
    return {k: str(v) for k, v in dict(profile.notebook.get("settings", {})).items() if k in KEPT}


def as_overrides(settings: Mapping[str, object]) -> list[str]:
    return [f"{name}={value}" for name, value in settings.items()]


def keep_settings(profile: Profile, overrides: Sequence[str]) -> None:
    load_preset(None, overrides)
    changes = {name.strip(): value for name, _, value in (o.partition("=") for o in overrides)}
    if others := [name for name in changes if name not in KEPT]:
        raise InputError(
            _("A profile does not keep {others}. It keeps {kept}.").format(
                others=others[0], kept=", ".join(KEPT)
            )
        )
    if "language" in changes:
        load_dictionary(changes["language"])
    if changes.get("outputs.voice", "null") != "null":
        voice = Path(changes["outputs.voice"]).expanduser().absolute()
        if changes["outputs.voice"]:
            check_piper(voice)
        changes["outputs.voice"] = str(voice) if changes["outputs.voice"] else "null"
    profile.create().notebook.put("settings", kept_settings(profile) | changes)


def preset_for(profile: Profile, name: str | None, overrides: Sequence[str]) -> Preset:
    """The named preset, or else the person's own, with their settings and then these."""
    if profile.calibrated and name in (None, profile.preset_name()):
        stored = without_personal(profile.calibration().preset)
        chosen = profile.notebook.get("keyboard")
        if name is None and chosen != stored.name and calibration_serves(profile, chosen):
            stored = replace(stored, name=chosen).overridden([f"layout={chosen}"])
        return stored.overridden([*_own_settings(profile, stored), *overrides])
    return fresh_preset(profile, name, overrides)


def calibration_serves(profile: Profile, keyboard: str | None) -> bool:
    """Whether the person can change to that shipped keyboard with no new calibration."""
    own = profile.preset_name()
    return own is not None and (own == keyboard or (own in KEYBOARDS and keyboard in KEYBOARDS))


def fresh_preset(
    profile: Profile, name: str | None, overrides: Sequence[str], daily: bool = False
) -> Preset:
    """The named preset or the default, for a new calibration. A `daily` one gets a dwell."""
    gaze = gaze_overrides() if daily else []
    own = _own_settings(profile, load_preset(name, [*gaze, *overrides]))
    return load_preset(name, [*gaze, *own, *overrides])


def _own_settings(profile: Profile, preset: Preset) -> list[str]:
    """The person's dwell is for writing. A paper's system, the maze and driving have none."""
    kept = kept_settings(profile)
    if not preset.settings.stopping.dwell and not writes_daily(preset.name):
        kept.pop("stopping.dwell", None)
    return as_overrides(kept)


def language_of(profile: Profile) -> str:
    return preset_for(profile, None, ()).settings.language
