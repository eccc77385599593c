"""A person who cannot be heard is told from one who rests, with a simulated person's EEG."""

import pytest

from speller.settings.flickers import Flicker
from tests.writing.unheard import FAULTS, at_bedside, seconds_unheard, through_rest


@pytest.mark.parametrize("asleep", [False, pytest.param(True, marks=pytest.mark.slow)])
@pytest.mark.parametrize(("fault", "alarm"), [("noise", True), ("faint", False), ("late", False)])
def test_each_fault_ends_in_writing_or_an_alarm_within_three_minutes(fault, alarm, asleep):
    seconds, alarmed = seconds_unheard("strong", fault, seed=7, asleep=asleep)
    assert (seconds < 180, alarmed) == (True, alarm)


@pytest.mark.slow
@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize(
    ("person", "preset"), [("typical", "everyday-gentle"), ("weak", "everyday")]
)
def test_so_it_does_for_a_fainter_response(person, preset, fault):
    assert seconds_unheard(person, fault, preset, seed=7)[0] < 180


@pytest.mark.slow
@pytest.mark.parametrize("lag", [0.1, 0.17])
def test_a_lag_is_followed_and_writing_keeps_its_pace(lag):
    rig = at_bedside(fault=lambda person: person.lag(lag), seconds=75)
    assert rig.selector.response.lag == pytest.approx(lag, abs=0.01)
    assert sum(time > 45 for time in rig.written) >= 7
    assert (rig.alarms, ["timing is off" in text for text in rig.notices]) == ([], [True])


@pytest.mark.slow
@pytest.mark.parametrize("microvolts", [1, 4, 100])
def test_noise_of_any_size_calls_the_caregiver_and_says_what_to_check(microvolts):
    rig = at_bedside(
        fault=lambda person: setattr(person, "noise", microvolts), done=lambda rig: rig.alarms
    )
    [(time, text)] = rig.alarms
    assert (time < 100, "reference and ground" in text) == (True, True)


def test_the_large_key_is_never_harsher_than_the_persons_own_flicker():
    rig = at_bedside(
        fault=FAULTS["late"],
        preset="everyday-gentle",
        overrides=["display.contrast=0.7"],
        seconds=45,
    )
    assert any("large key" in scene.status for _, scene, _ in rig.flickers)
    assert {Flicker(c.style, c.contrast) for *_, c in rig.flickers} == {Flicker("textured", 0.7)}
    assert max(codebook.light.max() for *_, codebook in rig.flickers) <= 1


@pytest.mark.slow
def test_a_response_that_comes_back_is_followed_back():
    def come_back(rig):
        if rig.selector.response.gain < 1 and not restored:
            restored.append(rig.person.fade(2.5))
        return restored and rig.selector.response.gain == 1

    restored = []
    rig = at_bedside("strong", FAULTS["faint"], done=come_back, seconds=200)
    assert (restored, rig.now() < 200, rig.alarms) == ([None], True, [])


@pytest.mark.slow
def test_rest_brings_one_check_in_at_the_familys_time_and_no_other_alarm():
    found = through_rest("typical", "everyday", 0.2, ["keyboard.check_in_after=240"])
    assert (found["asked"], found["woken"]) == (2, 0)
    assert ["no sign from the person for 5 minutes" in text for text in found["alarms"]] == [True]


@pytest.mark.slow
def test_one_who_answers_the_check_in_is_left_to_rest_and_asked_again_later():
    def resting(time):
        return not (rigs and "all right" in rigs[0].flickers[-1][1].status)

    rigs, overrides = [], ["keyboard.check_in_after=150"]
    rig = at_bedside(
        overrides=overrides, resting=resting, done=lambda rig: rigs.append(rig), seconds=380
    )
    assert (sum("all right" in scene.status for _, scene, _ in rig.flickers), rig.alarms) == (2, [])


@pytest.mark.slow
def test_a_keyboard_that_never_sleeps_is_watched_too():
    rig = at_bedside(
        fault=lambda person: person.fade(0),
        overrides=["keyboard.sleep_after=null", "keyboard.check_in_after=150"],
        done=lambda rig: rig.alarms,
    )
    assert ["no sign" in text for _, text in rig.alarms] == [True]


@pytest.mark.slow
def test_one_who_answers_the_large_key_gets_large_keys_to_write_or_call():
    rig = at_bedside(resting=lambda time: time < 95, seconds=115)
    offer = next(scene for _, scene, _ in rig.flickers if len(scene.keys) == 2)
    assert {patch.label: patch.rect.width for patch in offer.patches} == {
        "Write": 0.3,
        "Call for help": 0.3,
    }


@pytest.mark.slow
def test_with_shifted_codes_a_lag_that_turns_each_key_into_another_calls_the_caregiver():
    seconds, alarmed = seconds_unheard("typical", "late", "cvep-32", seed=11)
    assert (seconds < 180, alarmed) == (True, True)
