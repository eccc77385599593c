"""The live sessions. Each is checked in full here, before any window opens."""

import contextlib
import uuid
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from speller.decoding.stopping import Share
from speller.errors import InputError, RunError
from speller.keyboard.planning import check_spellable
from speller.procedures.calibrate import calibrate, cues
from speller.procedures.codes import needed_refresh
from speller.procedures.select import EegSelector
from speller.procedures.simulate import make_participant
from speller.procedures.spell import Tally, select_cued, spell
from speller.procedures.system import System, build_system
from speller.rig.live import LiveOptions
from speller.rig.rig import Rig, Stopped
from speller.settings.presets import Preset, load_preset
from speller.settings.schema import Settings
from speller.simulation.participant import Participant
from speller.simulation.recorded import Recorded
from speller.storage.profiles import Calibration, Profile
from speller.storage.trialfile import TrialFile

Result = dict[str, Any]
DEMO_TEXT = "HELLO WORLD"
DEMO_CALIBRATION = 38.0
"""Seconds, so that the first letter comes within a minute."""


@dataclass(frozen=True)
class Job:
    title: str
    options: LiveOptions
    run: Callable[[Rig], Result]


def _options(settings: Settings, stream: str | None, attended: bool) -> LiveOptions:
    if not attended:
        windowed = settings.display.model_copy(update={"fullscreen": False})
        settings = settings.model_copy(update={"display": windowed})
    return LiveOptions(settings, stream, attended, needed_refresh(settings.stimulus))


def _tidied(goal: str, system: System) -> str:
    goal = " ".join(goal.split())
    check_spellable(system.keyboard, goal)
    return goal


def calibration_job(profile: Profile, preset: Preset, stream: str | None, attended: bool) -> Job:
    cues(build_system(preset.settings))
    if profile.calibrated:
        profile.calibration()  # One that cannot be read must not be overwritten.

    def run(rig: Rig) -> Result:
        done = calibrate(rig, build_system(preset.settings, rig.refresh_rate))
        profile.save(done.of(preset))
        figures = {"trials": len(done.trials), "seconds": done.seconds, "accuracy": done.accuracy}
        return {"profile": profile.name, "preset": preset.name, **figures}

    return Job(f"Calibrating {profile.name}", _options(preset.settings, stream, attended), run)


def spelling_job(
    profile: Profile,
    preset_name: str | None,
    overrides: Sequence[str],
    stream: str | None,
    attended: bool,
    goal: str | None = None,
) -> Job:
    """Spell with the preset that the profile was calibrated on, unless another is named."""
    calibration = profile.calibration() if profile.calibrated else None
    if calibration and preset_name in (None, calibration.preset.name):
        preset = calibration.preset.overridden(overrides)
    else:
        preset = load_preset(preset_name, overrides)
    system = build_system(preset.settings)
    if system.decoder.needs_calibration:
        calibration = profile.calibration()
    goal = None if goal is None else _tidied(goal, system)

    def run(rig: Rig) -> Result:
        return _spell(rig, build_system(preset.settings, rig.refresh_rate), calibration, goal)

    return Job(f"{profile.name} is spelling", _options(preset.settings, stream, attended), run)


def _spell(rig: Rig, system: System, calibration: Calibration | None, goal: str | None) -> Result:
    selector = EegSelector(system, rig.source, calibration)
    tally = Tally(len(system.codebook), goal)
    try:
        with contextlib.suppress(Stopped):
            task = spell if system.settings.layout.spells else select_cued
            task(rig, system, selector, tally)
    except RunError as error:
        raise RunError(f"{error} The text so far: {tally.text!r}.", tally.figures()) from None
    if goal and not tally.completed and not rig.attended:
        raise RunError(
            f"The text was not finished, and stands at {tally.text!r}. If selections were slow or "
            "wrong, check the electrodes and calibrate again.",
            tally.figures(),
        )
    return tally.figures()


def demo_job(
    preset_name: str | None,
    overrides: Sequence[str],
    attended: bool,
    text: str = DEMO_TEXT,
    recording: Path | None = None,
    participant_name: str = "strong",
) -> Job:
    """A short calibration and a copy task, by a simulated or a recorded participant."""
    participant: Participant
    if recording:
        file = TrialFile.load(recording)
        # Long trials and short pauses give a short calibration the most EEG.
        seconds = Recorded(file, 1).seconds
        plan = [f"calibration.seconds={seconds}", "calibration.pause=0.2"]
        overrides = [f"stimulus.codes={recording}", *plan, *overrides]
        if preset_name is None and len(file.codebook or ()) < 32:
            raise InputError(f"{recording} has codes for fewer than 32 keys. Give a --preset.")
    preset = _shortened(load_preset(preset_name, overrides))
    system = build_system(preset.settings)
    goal = _tidied(text, system) if preset.settings.layout.spells else None
    trials = len(cues(system))
    participant = Recorded(file, trials) if recording else make_participant(participant_name, 0)
    name = f"{participant.source.name} participant {uuid.uuid4().hex[:6]}"
    participant.source = replace(participant.source, name=name)

    def run(rig: Rig) -> Result:
        system = build_system(preset.settings, rig.refresh_rate)
        calibration = calibrate(rig, system).of(preset) if system.calibrates else None
        if isinstance(participant, Recorded):
            participant.spell()
        return {**_spell(rig, system, calibration, goal), "simulated": recording is None}

    title = "Demo with recorded EEG" if recording else "Demo with a simulated participant"
    options = _options(preset.settings, name, attended)
    return Job(title, replace(options, participant=participant), run)


def _shortened(preset: Preset) -> Preset:
    settings = preset.settings
    if settings.calibration.trials is not None:
        return preset
    system = build_system(settings)
    fit = int(DEMO_CALIBRATION / (settings.calibration.seconds + settings.calibration.pause) + 0.5)
    each_key = (
        len(system.codebook) if settings.stopping.automatic and system.decoder.rule is Share else 1
    )
    trials = max(fit, system.decoder.fewest_trials(system.codebook), each_key)
    return preset.overridden([f"calibration.trials={trials}"])
