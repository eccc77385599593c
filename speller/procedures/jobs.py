"""The live sessions. Each is checked in full here, before any window opens."""

import contextlib
import importlib.util
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from speller.analysis.photodiode import screen_timing
from speller.errors import InputError, RunError
from speller.keyboard.planning import check_spellable
from speller.procedures.codes import needed_refresh
from speller.procedures.personal import Desk
from speller.procedures.select import EegSelector
from speller.procedures.spell import Tally, select_cued, spell
from speller.procedures.steer import drive, maze
from speller.procedures.study.recorder import Console
from speller.procedures.system import System, build_system
from speller.procedures.trials import record
from speller.rig.events import Event, Notice
from speller.rig.live import LiveOptions
from speller.rig.rig import Rig, Stopped
from speller.settings.presets import Preset
from speller.settings.schema import Settings
from speller.simulation.gaze import Gaze, PointerGaze
from speller.stimulus.codebook import Codebook
from speller.stimulus.exposure import RED
from speller.stimulus.scene import Scene
from speller.stimulus.sequences import fitted_bit_rate, m_sequence
from speller.storage.profiles import Profile

Result = dict[str, Any]


@dataclass(frozen=True)
class Job:
    title: str
    options: LiveOptions
    run: Callable[[Rig], Result]
    listener: Callable[[Event], None] | None = None
    """Hears the rig's events at once, on the thread that they come from."""
    console: Console | None = None
    plain: bool = False
    """Whether its window is for a caregiver, with no plots and no jargon."""
    board: str | None = None
    """A BrainFlow headset to publish while it runs."""
    spelling: bool = False
    """Whether a participant depends on it, and is left mute if it fails."""


def live_options(
    settings: Settings, stream: str | None, attended: bool, profile: Profile | None = None
) -> LiveOptions:
    if settings.display.camera and importlib.util.find_spec("cv2") is None:
        raise InputError('display.camera needs OpenCV. Install it with `pip install ".[camera]"`.')
    if not attended:
        windowed = settings.display.model_copy(update={"fullscreen": False})
        settings = settings.model_copy(update={"display": windowed})
    options = LiveOptions(settings, stream, attended, needed_refresh(settings.stimulus))
    if profile and profile.calibrated:
        # This also refuses a calibration that cannot be read, before it could be overwritten.
        options = replace(options, delay=float(profile.calibration().setup.get("delay", 0)))
    return replace(options, consented=bool(profile and has_consented(profile)))


def has_consented(profile: Profile) -> bool:
    """Whether the question on safety was answered. Raises if the answer forbids flicker."""
    answers = profile.notebook.get("safety")
    if answers and answers["at_risk"] and not answers["clinician_agrees"]:
        raise InputError(
            f"{profile.name} may be sensitive to flicker. Ask a clinician first, and then confirm "
            "that in the set-up."
        )
    return bool(answers)


def tidied(goal: str, system: System) -> str:
    goal = " ".join(goal.split())
    check_spellable(system.keyboard, goal)
    return goal


def system_on(rig: Rig, preset: Preset) -> System:
    """The system for the rig's screen, with a notice if its codes had to be fitted to that."""
    system = build_system(preset, rig.refresh_rate)
    asked, shown = preset.settings.stimulus.bit_rate, system.codebook.frame_rate
    if system.codebook.frequencies is None and abs(shown / asked - 1) > 5e-4:
        fitted = f"{shown:.4g} bits a second, to fit this {rig.refresh_rate:.5g} Hz screen"
        rig.emit(Notice(f"The keys flicker at {fitted}."))
    if RED in system.exposure.warnings:
        rig.emit(Notice(RED))
    return system


def spelling_job(
    profile: Profile, preset: Preset, stream: str | None, attended: bool, goal: str | None = None
) -> Job:
    system = build_system(preset)
    needed = system.decoder.needs_calibration or system.decoder.fewest_trials(system.codebook)
    calibration = profile.calibration() if profile.calibrated or needed else None
    profile.learnt(preset.settings.decoder.rate)
    goal = None if goal is None else tidied(goal, system)

    def run(rig: Rig) -> Result:
        if calibration is None:
            rig.emit(Notice(f"{profile.name} has no calibration, so the start is slow."))
        system = system_on(rig, preset)
        return spell_on(rig, system, EegSelector(system, rig, calibration, profile), goal, profile)

    options = live_options(preset.settings, stream, attended, profile)
    board = None if stream else profile.notebook.get("board")
    return Job(f"{profile.name} is spelling", options, run, board=board, spelling=True)


def spell_on(
    rig: Rig,
    system: System,
    selector: EegSelector,
    goal: str | None,
    profile: Profile | None = None,
    gaze: Gaze | None = None,
) -> Result:
    """Copy a goal, or without one, go on with the profile's own text.

    `gaze` is that of a participant without a headset, who needs cues unless a pointer leads them.
    """
    cued = profile is None and not isinstance(gaze, PointerGaze)
    writes = goal is None and system.settings.layout.spells
    desk = Desk(profile, system) if profile and writes else None
    text = desk.text if desk else ""
    tally = Tally(len(system.codebook), goal, text, carried=len(text))
    if gaze:
        tally.overlooks = gaze.overlooks
    try:
        with contextlib.suppress(Stopped):
            layout, task = system.settings.layout, system.settings.task
            if task == "maze":
                maze(rig, system, selector, tally)
            elif task == "drive":
                drive(rig, system, selector, tally, cued)
            elif layout.spells or (not cued and any(box.outward for box in layout.boxes)):
                spell(rig, system, selector, tally, desk)
            else:
                select_cued(rig, system, selector, tally)
        selector.finish()
    except RunError as error:
        raise RunError(f"{error} The text so far: {tally.text!r}.", tally.figures()) from None
    if goal and not tally.completed and not rig.attended:
        raise RunError(
            f"The text was not finished, and stands at {tally.text!r}. If selections were slow or "
            "wrong, check the electrodes and calibrate again.",
            tally.figures(),
        )
    return tally.figures()


def photodiode_job(preset: Preset, stream: str | None, attended: bool, channel: str) -> Job:
    def run(rig: Rig) -> Result:
        names = [name.casefold() for name in rig.source.channels]
        if channel.casefold() not in names:
            listed = ", ".join(rig.source.channels)
            raise InputError(f"There is no channel {channel!r}. The stream has {listed}.")
        codebook = Codebook(m_sequence(127)[None], fitted_bit_rate(10, rig.refresh_rate))
        scene = Scene(title="Timing the screen", message="This takes 25 s.", photodiode=True)
        trial = record(rig, scene, codebook, 0, 25).with_channels([names.index(channel.casefold())])
        return {**screen_timing(trial, rig.refresh_rate), "refresh_rate": rig.refresh_rate}

    options = replace(live_options(preset.settings, stream, attended), keep=channel)
    return Job("Timing the screen", options, run)
