"""The session in which a person writes, copies or steers."""

from contextlib import nullcontext, suppress

from speller.catalogue import _
from speller.errors import InputError, RunError
from speller.keyboard.goals import as_goal
from speller.keyboard.planning import check_spellable
from speller.keyboard.state import Belongings
from speller.profile.learnt import LearntIsDamaged
from speller.profile.personal import is_set_up_for, preset_for
from speller.profile.phrases import calling_phrases
from speller.profile.profiles import Profile
from speller.rig.events import Notice, Restyled
from speller.rig.rig import Rig, Stopped
from speller.selection.request import Selector
from speller.selection.selectors import Selectors, lined_up
from speller.selection.system import System, build_system
from speller.sessions.job import Job, Result, live_options, system_on
from speller.settings.flickers import Flicker, is_adjustable
from speller.settings.presets import Preset
from speller.settings.schema import POINTER
from speller.settings.ways import KIND_NAMES, Way
from speller.simulation.gaze import Gaze, PointerGaze
from speller.writing.changing import WayChanger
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
    way = preset.settings.input
    calibration = profile.calibration() if profile.calibrated or system.needs_calibration else None
    with profile.held(), suppress(LearntIsDamaged):  # That is told once the keyboard is open.
        profile.learnt(preset.settings.decoder.rate)
    goal = None if goal is None else tidied(goal, system)

    def run(rig: Rig) -> Result:
        if calibration is None and way.flickers:
            rig.emit(
                Notice(
                    _("{name} has no calibration, so the start is slow.").format(name=profile.name)
                )
            )
        system, selectors = own_system_on(rig, preset, profile), Selectors(calibration, profile)
        # A stream may have a scale of its own, and the pointer is where its maker has put it.
        lines_up = attended and way.tracker != POINTER
        selector = lined_up(rig, system, selectors) if lines_up else selectors.make(rig, system)
        return spell_on(rig, system, selector, goal, profile, selectors=selectors)

    options = live_options(preset.settings, stream, attended, profile)
    board = None if stream or not way.flickers else profile.preferences.board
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
    selector: Selector,
    goal: str | None,
    profile: Profile | None = None,
    gaze: Gaze | None = None,
    selectors: Selectors | None = None,
    try_out: Belongings | None = None,
) -> Result:
    """Copy a goal, or without one, go on with the profile's own text.

    `gaze` is that of a participant without a headset, who needs cues unless a pointer leads them.
    With `selectors`, the person can change their way in. A `try_out` starts with those belongings.
    """
    cued = profile is None and not isinstance(gaze, PointerGaze)
    keeps = profile is not None and goal is None and system.settings.layout.converses
    tally, store = Tally(len(system.codebook), goal), None
    if gaze:
        tally.overlooks = gaze.overlooks
    try:
        with saving(rig, system, profile) if profile and keeps else nullcontext() as store:
            tally.text = store.belongings.sheet.text if store else ""
            tally.carried = len(tally.text)
            with suppress(Stopped):
                if _writes_freely(system, goal, cued):
                    fallback = _fallback(system, profile)
                    changer = _changer(rig, system, profile, selectors)
                    write_freely(rig, system, selector, tally, store, fallback, changer, try_out)
                else:
                    _run_task(rig, system, selector, tally, cued, profile)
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


def _writes_freely(system: System, goal: str | None, cued: bool) -> bool:
    """Whether the person chooses keys as they like, unlike in a copy task or on cued targets."""
    layout = system.settings.layout
    has_use = layout.converses or any(box.outward for box in layout.boxes)
    return (
        system.settings.task == "keyboard"
        and goal is None
        and (layout.spells or (has_use and not cued))
    )


def _fallback(system: System, profile: Profile | None) -> Flicker | None:
    return profile.preferences.fallback if profile and is_adjustable(system.settings) else None


def _changer(
    rig: Rig, system: System, profile: Profile | None, selectors: Selectors | None
) -> WayChanger | None:
    """What lets the person change their way in, to any that they have been set up for."""
    if profile is None or selectors is None:
        return None
    preferences = profile.preferences
    # A headset that Speller itself publishes is not running in a session that began without one.
    allowed = preferences.safety and preferences.safety.allows_flicker and not preferences.board
    may_flicker = system.settings.input.flickers or allowed
    known = (kind for kind in KIND_NAMES if is_set_up_for(profile, kind))
    kinds = [kind for kind in known if may_flicker or kind in ("tracker", "switch")]
    return WayChanger(rig, selectors, kinds, Way.of(preset_for(profile, None, ())))


def _run_task(
    rig: Rig, system: System, selector: Selector, tally: Tally, cued: bool, profile: Profile | None
) -> None:
    if (task := system.settings.task) == "maze":
        maze(rig, system, selector, tally)
    elif task == "drive":
        drive(rig, system, selector, tally, cued)
    elif not system.settings.layout.spells and (cued or tally.goal is None):
        select_cued(rig, system, selector, tally)
    else:
        spell(rig, system, selector, tally, calling_phrases(profile) if profile else ())
