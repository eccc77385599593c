from dataclasses import replace

import numpy as np
import pytest

from speller import InputError, TrialFile
from speller.decoding.ranking import alpha_clash, candidates_for, two_circles
from speller.errors import NoResponse
from speller.procedures import wizard
from speller.procedures.calibrate import calibrate
from speller.procedures.simulate import make_participant, simulate
from speller.procedures.system import build_system
from speller.rig.simulated import SimulatedRig
from speller.settings.presets import load_preset
from speller.simulation import people
from speller.stimulus.ssvep import interference
from speller.storage.profiles import Profile
from speller.storage.trialfile import frequency_codebook


def run(person, *overrides, name=None, **options):
    job = wizard.calibration_job(
        Profile("Kim"), load_preset(name, overrides), None, False, **options
    )
    return job.run(SimulatedRig(make_participant(person, 0)))


@pytest.mark.parametrize(("person", "seconds"), [("typical", 30), ("weak", 90)])
def test_calibration_is_short_and_predicts_the_speed(person, seconds):
    result = run(person, choose=True)
    assert result["seconds"] <= seconds
    sentences = ["PLEASE TURN ON THE RADIO", "I WANT TO GO OUTSIDE TODAY", "WHAT IS FOR DINNER"]
    spelt = simulate(load_preset(result["preset"]), sentences, make_participant(person, 0))
    assert result["expected_characters_per_minute"] == pytest.approx(
        spelt["characters_per_minute"], rel=0.3
    )


def test_a_second_try_is_kept_only_if_it_is_better():
    speed = run("strong")["expected_characters_per_minute"]
    assert not run("weak", *wizard.SSVEP, beat=speed)["saved"]
    assert Profile("Kim").calibration().preset.settings.stimulus.kind == "chosen"
    assert run("strong", *wizard.SSVEP, beat=1)["saved"]
    assert Profile("Kim").calibration().preset.settings.stimulus.kind == "sinusoid"


def test_a_preset_that_is_given_is_kept():
    assert (
        run("strong", name="everyday-4")["preset"] == Profile("Kim").preset_name() == "everyday-4"
    )


@pytest.mark.parametrize("seed", range(3))
def test_noise_never_passes(seed):
    rig = SimulatedRig(people.simulate(people.Person(response=0), seed))
    with pytest.raises(NoResponse, match="back of the head"):
        calibrate(rig, build_system(load_preset()))


def test_a_person_at_risk_gets_no_flicker_until_a_clinician_agrees():
    Profile("Kim").notebook.put("safety", {"at_risk": True, "clinician_agrees": False})
    with pytest.raises(InputError, match="Ask a clinician"):
        run("strong")


def test_the_alpha_test_drops_10_hz_on_real_closed_eyes(data):
    file = TrialFile.load(data / "eeg" / "rest-eyes-closed.npz")
    [trial] = replace(file, codebook=frequency_codebook(np.ones(1), np.zeros(1))).trials()
    back = [n for n, name in enumerate(file.channels) if name.upper().startswith(("O", "PO"))]
    dropped = alpha_clash(trial.cut(10.2).with_channels(back), candidates_for(120, 4)[0])
    assert 10 in dropped
    assert len(dropped) <= 2


def test_at_120_hz_the_candidates_are_the_published_fourteen_in_two_circles():
    found, divisors = candidates_for(120, 4)
    assert divisors
    assert sorted(found) == pytest.approx([120 / n for n in range(19, 5, -1)])
    assert [len(circle) for circle in two_circles(found)] == [7, 7]


@pytest.mark.parametrize(
    ("preset", "refresh", "kind"), [("ssvep-4", 120, "divisors"), ("ssvep-6", 60, "approximation")]
)
@pytest.mark.parametrize("preferred", [8.57, 15])
def test_the_ssvep_wizard_finds_a_preferred_frequency(preset, refresh, kind, preferred):
    person = replace(people.PEOPLE["typical"], preferred=(preferred,), resonance=3)
    done = calibrate(
        SimulatedRig(people.simulate(person), refresh), build_system(load_preset(preset), refresh)
    )
    stimulus = done.calibration.preset.settings.stimulus
    assert done.seconds < 120
    assert stimulus.kind == kind
    assert any(f == pytest.approx(preferred, rel=0.12) for f in stimulus.frequencies[:2])
    assert interference(stimulus.frequencies) is None
    assert len(done.calibration.stopping["threshold"]) == len(stimulus.frequencies)
