"""A live session that is ready to run. Each is checked in full before any window opens."""

import importlib.util
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from speller.catalogue import _, set_language
from speller.errors import InputError
from speller.rig.console import ExperimenterInput
from speller.rig.events import Event, Notice
from speller.rig.options import LiveOptions
from speller.rig.rig import Rig
from speller.selection.codes import needed_refresh
from speller.selection.system import System, build_system
from speller.settings.presets import Preset
from speller.settings.schema import Settings
from speller.stimulus.exposure import RED
from speller.storage.profiles import Profile
from speller.writing.consent import has_consented

Result = dict[str, Any]


@dataclass(frozen=True)
class Job:
    title: str
    options: LiveOptions
    run: Callable[[Rig], Result]
    listener: Callable[[Event], None] | None = None
    """Hears the rig's events at once, on the thread that they come from."""
    console: ExperimenterInput | None = None
    plain: bool = False
    """Whether its window is for a caregiver, with no plots and no jargon."""
    board: str | None = None
    """A BrainFlow headset to publish while it runs."""
    spelling: bool = False
    """Whether a participant depends on it, and is left mute if it fails."""


def live_options(
    settings: Settings, stream: str | None, attended: bool, profile: Profile | None = None
) -> LiveOptions:
    """From here on, messages are in the language of these settings."""
    set_language(settings.language)
    if settings.display.camera and importlib.util.find_spec("cv2") is None:
        raise InputError(
            _('display.camera needs OpenCV. Install it with `pip install ".[camera]"`.')
        )
    if not attended:
        windowed = settings.display.model_copy(update={"fullscreen": False})
        settings = settings.model_copy(update={"display": windowed})
    options = LiveOptions(settings, stream, attended, needed_refresh(settings.stimulus))
    if profile and profile.calibrated:
        # This also refuses a calibration that cannot be read, before it could be overwritten.
        options = replace(options, delay=float(profile.calibration().setup.get("delay", 0)))
    return replace(options, consented=bool(profile and has_consented(profile)))


def system_on(rig: Rig, preset: Preset) -> System:
    """The system for the rig's screen, with a notice if its codes had to be fitted to that."""
    system = build_system(preset, rig.refresh_rate)
    asked, shown = preset.settings.stimulus.bit_rate, system.codebook.frame_rate
    if system.codebook.frequencies is None and abs(shown / asked - 1) > 5e-4:
        rig.emit(
            Notice(
                _(
                    "The keys flicker at {shown:.4g} bits a second, to fit this {refresh_rate:.5g} "
                    "Hz screen."
                ).format(shown=shown, refresh_rate=rig.refresh_rate)
            )
        )
    if RED in system.exposure.warnings:
        rig.emit(Notice(_(RED)))
    return system
