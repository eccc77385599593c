import pytest

from speller import InputError
from speller.profile.profiles import Profile
from speller.rig.simulated import SimulatedRig
from speller.sessions.calibrating import SSVEP, calibration_job
from speller.sessions.job import live_options
from speller.sessions.simulate import make_participant, simulate
from speller.settings.presets import load_preset


def run(person, *overrides, name=None, **options):
    job = calibration_job(Profile("Kim"), load_preset(name, overrides), None, False, **options)
    return job.run(SimulatedRig(make_participant(person, 0)))


@pytest.mark.slow
@pytest.mark.parametrize(("person", "seconds"), [("typical", 30), ("weak", 90)])
def test_calibration_is_short_and_predicts_the_speed(person, seconds):
    result = run(person, choose=True)
    assert result["seconds"] <= seconds
    sentences = ["PLEASE TURN ON THE RADIO", "I WANT TO GO OUTSIDE TODAY", "WHAT IS FOR DINNER"]
    spelt = simulate(load_preset(result["preset"]), sentences, make_participant(person, 0))
    assert result["expected_characters_per_minute"] == pytest.approx(
        spelt["characters_per_minute"], rel=0.3
    )


@pytest.mark.slow
def test_a_second_try_is_kept_only_if_it_is_better():
    speed = run("strong")["expected_characters_per_minute"]
    assert not run("weak", *SSVEP, beat=speed)["saved"]
    assert Profile("Kim").calibration().preset.settings.stimulus.kind == "chosen"
    assert run("strong", *SSVEP, beat=1)["saved"]
    assert Profile("Kim").calibration().preset.settings.stimulus.kind == "sinusoid"


@pytest.mark.slow
def test_a_preset_that_is_given_is_kept():
    assert (
        run("strong", name="everyday-4")["preset"] == Profile("Kim").preset_name() == "everyday-4"
    )


def test_a_person_at_risk_gets_no_flicker_until_a_clinician_agrees():
    Profile("Kim").notebook.put("safety", {"at_risk": True, "clinician_agrees": False})
    with pytest.raises(InputError, match="Ask a clinician"):
        run("strong")


@pytest.mark.slow
def test_pins_belong_to_a_calibration_and_a_drifting_clock_is_remembered():
    (profile := Profile("Kim").create()).notebook.put("pins", {"1": "Oz"})
    run("strong")
    profile.notebook.put("pins", {"1": "Cz"})  # A set-up that was then cancelled.
    live_options(load_preset().settings, None, True, profile).on_drift("Amp")
    headset = live_options(load_preset().settings, None, True, profile).headset
    assert (headset.pins, headset.drifting) == ({"1": "Oz"}, "Amp")
