"""The set-up of a way in that has no headset: a tracker or a switch is tried on framed keys."""

from speller.catalogue import _
from speller.errors import InputError, NoResponse
from speller.profile import personal
from speller.profile.profiles import Profile
from speller.rig.rig import Rig
from speller.selection.reach import first_working
from speller.selection.selectors import Selectors
from speller.selection.system import build_system
from speller.sessions.job import Job, Result, live_options
from speller.settings.presets import Preset
from speller.settings.ways import EVERY_KEYBOARD, Way


def trying_job(profile: Profile, preset: Preset, attended: bool) -> Job:
    """The job that tries the preset's keyboard, and then ones with fewer keys.

    The first that works becomes the person's way in. Their calibration, if any, is left alone.
    """
    own, devices = Way.of(preset), preset.settings.input
    if own.keyboard not in EVERY_KEYBOARD:
        told = _("A tracker or a switch needs no calibration. To try it, use one of {names}.")
        raise InputError(told.format(names=", ".join(EVERY_KEYBOARD)))
    system = build_system(preset)

    def run(rig: Rig) -> Result:
        began = rig.now()
        if (working := first_working(rig, system, Selectors(), [own, *own.steps_down()])) is None:
            raise NoResponse(_no_answer(devices.tracks))
        with profile.changing() as preferences:
            personal.choose_way(preferences, working.way)
            personal.keep_devices(preferences, devices)
        unknown = ("accuracy", "expected_characters_per_minute", "expected_accuracy", "comfortable")
        return {
            "profile": profile.name,
            "preset": working.way.keyboard,
            "trials": 0,
            "seconds": rig.now() - began,
            "saved": True,
            "tried": [],
            **dict.fromkeys((*unknown, "style", "contrast")),
        }

    title = _("Trying it with {name}").format(name=profile.name)
    return Job(title, live_options(preset.settings, None, attended, profile), run, profile=profile)


def _no_answer(by_tracker: bool) -> str:
    if by_tracker:
        return _(
            "The tracker did not follow the framed keys. Calibrate it in its own program, and "
            "check that it sees the eyes. If it no longer can, try a headset."
        )
    return _(
        "The switch was not pressed for the framed key. Check its cable, and that the person can "
        "reach it."
    )
