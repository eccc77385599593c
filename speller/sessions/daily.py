"""A day's writing, after a first practice or a short check of the headset."""

from collections.abc import Sequence
from dataclasses import replace

from speller.acquisition.streams import list_streams
from speller.catalogue import N_, _
from speller.errors import LateFrames, NoResponse
from speller.keyboard import labels
from speller.profile.profiles import Profile
from speller.rig.advice import advice, slow_computer
from speller.rig.events import Notice, Progress, Speak
from speller.rig.health import TOO_LATE, late_share
from speller.rig.rig import Rig, Stopped
from speller.selection.montage import quality_now
from speller.selection.request import Request
from speller.selection.select import EegSelector
from speller.selection.system import System
from speller.sessions.job import Job, Result
from speller.sessions.spelling import own_system_on, spell_on, spelling_job
from speller.settings.presets import Preset
from speller.writing.spell import spell
from speller.writing.tally import Tally

ALARM_UNHEARD = N_("The alarm was not heard, so a call for help only shows on this screen.")
PRACTICE, CHECK = 90.0, 8.0
"""The most seconds for the practice word, and for each key of the day's check."""


def usual_stream(profile: Profile) -> str | None:
    """The stream of the set-up, if it is running. Otherwise any one will do."""
    name = profile.preferences.stream
    return name if name and any(name in (s.name, s.identity) for s in list_streams()) else None


def daily_job(profile: Profile, preset: Preset, stream: str | None, first: bool) -> Job:
    """The job for a day's writing, after a practice on the `first` day, or else a short check."""
    job, calibration = spelling_job(profile, preset, stream, True), profile.calibration()

    def run(rig: Rig) -> Result:
        system = own_system_on(rig, preset, profile)
        selector = EegSelector(system, rig, calibration, profile)
        try:
            (practise if first else check_fit)(rig, system, selector)
        except Stopped:
            return Tally(len(system.codebook)).figures()
        if not profile.preferences.heard.alarm:
            rig.emit(Notice(_(ALARM_UNHEARD), lasting=True))
        rig.emit(Speak(labels.name("your-turn", preset.settings.language)))
        return spell_on(rig, system, selector, None, profile)

    return replace(job, run=run, plain=True)


def practise(rig: Rig, system: System, selector: EegSelector) -> None:
    """Have the person copy one word with each key framed, if the layout writes text."""
    if system.settings.layout.spells:
        rig.emit(Speak(labels.name("practice", system.settings.language)))
        word = labels.name("practice-word", system.settings.language).split()[0]
        spell(rig, system, selector, Tally(len(system.codebook), word, limit=PRACTICE, guided=True))


def check_fit(rig: Rig, system: System, selector: EegSelector) -> None:
    """Cue keys until two were selected rightly. Raises if two were not."""
    instruction = labels.name("cued", system.settings.language)
    scene, right = replace(system.keyboard.calibration_scene(), status=instruction), list[bool]()
    keys: Sequence[int] = scene.keys
    rig.emit(Progress(_("Checking the headset")))
    rig.emit(Speak(instruction))
    while right.count(True) < 2 and right.count(False) < 2:
        cued = replace(scene, cue=keys[(2 * len(right) + 1) * len(keys) // 6])
        rig.show(cued)
        rig.wait(1.5 if right else 2.5)
        right.append(selector.select(rig, Request(cued, cued.cue, CHECK)).key == cued.cue)
        selector.taken(mends=not right[-1])
    if right.count(True) < 2:
        if late_share([selector.last_flips], rig.refresh_rate) >= TOO_LATE:
            raise LateFrames(_("The keys are not recognised today.") + " " + slow_computer())
        causes = " ".join(advice(quality_now(rig).unusable))
        told = _("The keys are not recognised today. {advice} Then try again, or calibrate again.")
        raise NoResponse(told.format(advice=causes or _("Put the headset on as it was.")))
