"""Taking what an older Speller stored to the present version, one version at a time."""

from dataclasses import replace

from speller.settings.presets import Preset, gaze_overrides, writes_daily
from speller.storage.calibration import Calibration


def upgraded_calibration(calibration: Calibration) -> Calibration:
    """A calibration that was just read, with a preset of the present version."""
    if calibration.version == 1:
        return replace(calibration, preset=_with_dwell(calibration.preset), version=2)
    return calibration


def _with_dwell(preset: Preset) -> Preset:
    """A preset from before there was a dwell, with that of its shipped namesake.

    Whatever the stored one sets, it keeps.
    """
    settings = preset.settings
    if writes_daily(preset.name) and (settings.task, settings.decoder.name) == (
        "keyboard",
        "bayes",
    ):
        return preset.with_defaults(gaze_overrides(preset.name))
    return preset


def present_name(preset: Preset) -> str:
    """The name that a stored preset's shipped original has today."""
    if preset.name == "checks-4" and preset.settings.decoder.name == "bayes":
        return "everyday-checks"  # The older name now belongs to the paper's system.
    return preset.name
