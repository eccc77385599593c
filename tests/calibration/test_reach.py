"""A gaze that has declined gets fewer keys: in the set-up, and on a bad day."""

import pytest

from speller.errors import NoResponse
from speller.profile import personal
from speller.profile.profiles import Profile
from speller.rig.events import Notice
from speller.rig.simulated import SimulatedRig
from speller.selection.selectors import Selectors
from speller.sessions.calibrating import calibration_job, flickers_to_try
from speller.sessions.daily import checked
from speller.sessions.simulate import make_participant, simulate
from speller.settings.presets import load_preset
from speller.settings.ways import Way
from speller.signals import Gestures
from speller.simulation.devices import SimulatedDevices
from tests.support import calibration, system


def set_up(gaze, *overrides, error=0.5, alter=lambda rig: None):
    profile, person = Profile("Kim"), make_participant("typical", 2, gaze)
    preset = personal.fresh_preset(profile, None, overrides)
    flickers = flickers_to_try(profile, preset, overrides)
    alter(rig := SimulatedRig(person, devices=SimulatedDevices(person, error)))
    calibration_job(profile, preset, None, False, True, flickers=flickers).run(rig)
    return Way.of(personal.preset_for(profile, None, ()))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("gaze", "way"),
    [
        ("horizontal", Way("everyday-2")),
        ("vertical", Way("everyday-2", axis="vertical")),
    ],
)
def test_the_set_up_steps_down_to_the_keys_that_a_gaze_reaches(gaze, way):
    assert set_up(gaze) == way
    assert Profile("Kim").calibrated


@pytest.mark.parametrize(
    ("gaze", "error", "keyboards"),
    [
        ("natural", 0.5, ["everyday"]),
        ("natural", 4, ["everyday-8", "everyday-4", "everyday-2"]),
        ("horizontal", 0.5, ["everyday-2"]),
    ],
)
def test_a_tracker_is_tried_and_gets_larger_keys_if_it_is_poor(gaze, error, keyboards):
    way = set_up(gaze, "input.kind=tracker", error=error)
    assert (way.kind, way.keyboard in keyboards) == ("tracker", True)
    assert not Profile("Kim").calibrated


@pytest.mark.parametrize("switches", [1, 2])
def test_switches_are_tried_and_leave_the_calibration_alone(switches):
    Profile("Kim").save(calibration("everyday"))
    way = set_up("natural", "input.kind=switch", f"input.switches={switches}")
    assert way == Way(kind="switch", switches=switches)
    assert personal.is_set_up_for(Profile("Kim"), "eeg")


@pytest.mark.parametrize("kind", ["tracker", "switch"])
def test_a_device_that_gives_nothing_changes_nothing(kind):
    with pytest.raises(NoResponse, match=kind):
        set_up(
            "natural", f"input.kind={kind}", alter=lambda rig: setattr(rig, "gestures", Gestures)
        )
    assert personal.kept_settings(Profile("Kim")) == {}


@pytest.mark.parametrize(
    ("gaze", "keyboard"),
    [("natural", "everyday"), ("short", "everyday-4"), ("horizontal", "everyday-2")],
)
def test_on_a_bad_day_fewer_keys_are_found_for_that_session(gaze, keyboard):
    (profile := Profile("Kim")).save(made := calibration("everyday", person="typical"))
    rig = SimulatedRig(make_participant("typical", 1, gaze), listener=(events := []).append)
    today, _ = checked(rig, system("everyday"), Selectors(made), profile)
    assert today.preset.name == keyboard
    assert any(isinstance(event, Notice) for event in events) == (keyboard != "everyday")
    assert personal.preset_for(profile, None, ()).name == "everyday"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("gaze", "preset"),
    [
        ("horizontal", ("everyday-2",)),
        ("vertical", ("everyday-2", "input.axis=vertical")),
        ("narrow", ("everyday-1",)),
    ],
)
def test_a_gaze_that_has_declined_writes_with_its_keyboard(gaze, preset):
    person = make_participant("typical", 0, gaze)
    assert simulate(load_preset(preset[0], preset[1:]), ["I am cold"], person)["completed"] == 1
