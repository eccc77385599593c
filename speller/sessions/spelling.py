"""The session in which a person writes, copies or steers."""

from contextlib import nullcontext, suppress

from speller.catalogue import _
from speller.errors import InputError, RunError
from speller.keyboard.goals import as_goal
from speller.keyboard.planning import check_spellable
from speller.profile.learnt import LearntIsDamaged
from speller.profile.phrases import calling_phrases
from speller.profile.profiles import Profile
from speller.profile.store import Store
from speller.rig.events import Notice, Restyled
from speller.rig.rig import Rig, Stopped
from speller.selection.select import EegSelector
from speller.selection.system import System, build_system
from speller.sessions.job import Job, Result, live_options, system_on
from speller.settings.flickers import is_adjustable
from speller.settings.presets import Preset
from speller.simulation.gaze import Gaze, PointerGaze
from speller.writing.cued import select_cued
from speller.writing.flickering import fallback_notice
from speller.writing.free import write_freely
from speller.writing.saving import saving
from speller.writing.spell import spell
from speller.writing.steer import drive, maze
from speller.writing.tally import Tally


def tidied(goal: str, system: System) -> str:
    """A text to copy, as the keyboard can write it. Raises InputError if it cannot."""
    goal = as_goal(system.keyboard, goal)
    check_spellable(system.keyboard, goal)
    return goal


def spelling_job(
    profile: Profile, preset: Preset, stream: str | None, attended: bool, goal: str | None = None
) -> Job:
    """The job in which a person does the preset's task, or copies the `goal`."""
    system = build_system(preset)
    needed = system.decoder.needs_calibration or system.decoder.fewest_trials(system.codebook)
    calibration = profile.calibration() if profile.calibrated or needed else None
    with profile.held(), suppress(LearntIsDamaged):  # That is told once the keyboard is open.
        profile.learnt(preset.settings.decoder.rate)
    goal = None if goal is None else tidied(goal, system)

    def run(rig: Rig) -> Result:
        if calibration is None:
            rig.emit(
                Notice(
                    _("{name} has no calibration, so the start is slow.").format(name=profile.name)
                )
            )
        system = own_system_on(rig, preset, profile)
        return spell_on(rig, system, EegSelector(system, rig, calibration, profile), goal, profile)

    options = live_options(preset.settings, stream, attended, profile)
    board = None if stream else profile.preferences.board
    title = _("{name} is spelling").format(name=profile.name)
    return Job(title, options, run, board=board, spelling=True, profile=profile)


def own_system_on(rig: Rig, preset: Preset, profile: Profile) -> System:
    """The person's system, or if today's screen cannot show its carrier, their fallback."""
    try:
        return system_on(rig, preset)
    except InputError:
        fallback, settings = profile.preferences.fallback, preset.settings
        if not (fallback and is_adjustable(settings) and settings.stimulus.kind == "carrier"):
            raise
    system = system_on(rig, fallback.on(preset))
    rig.emit(Restyled(system.settings.display))
    rig.emit(fallback_notice())
    return system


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
    keeps = profile is not None and goal is None and system.settings.layout.spells
    tally, store = Tally(len(system.codebook), goal), None
    if gaze:
        tally.overlooks = gaze.overlooks
    try:
        with saving(rig, system, profile) if profile and keeps else nullcontext() as store:
            tally.text = store.belongings.sheet.text if store else ""
            tally.carried = len(tally.text)
            with suppress(Stopped):
                _run_task(rig, system, selector, tally, cued, store, profile)
            with suppress(RunError):  # What was learnt is worth no alarm. The store tries again.
                selector.finish()
    except RunError as error:
        told = _("{error} What was written is kept.") if store and store.saved else "{error}"
        raise type(error)(told.format(error=error), tally.figures()) from None
    if goal and not tally.completed and not rig.attended:
        raise RunError(
            _(
                "The text was not finished. If selections were slow or wrong, check the "
                "electrodes and calibrate again."
            ),
            tally.figures(),
        )
    return tally.figures()


def _run_task(
    rig: Rig,
    system: System,
    selector: EegSelector,
    tally: Tally,
    cued: bool,
    store: Store | None,
    profile: Profile | None,
) -> None:
    layout, task = system.settings.layout, system.settings.task
    if task == "maze":
        maze(rig, system, selector, tally)
    elif task == "drive":
        drive(rig, system, selector, tally, cued)
    elif not layout.spells and (cued or not any(box.outward for box in layout.boxes)):
        select_cued(rig, system, selector, tally)
    elif tally.goal is None:
        adjustable = is_adjustable(system.settings)
        fallback = profile.preferences.fallback if profile and adjustable else None
        write_freely(rig, system, selector, tally, store, fallback)
    else:
        spell(rig, system, selector, tally, calling_phrases(profile) if profile else ())
