import numpy as np
import pytest

from speller.profile.profiles import Profile
from speller.rig.simulated import SimulatedRig
from speller.selection.learning import OnlineLearner
from speller.selection.select import EegSelector
from speller.selection.system import build_system
from speller.sessions.simulate import make_participant
from speller.settings.presets import load_preset
from speller.writing.spell import spell
from speller.writing.tally import Tally
from tests.support import Altered, calibration, speller
from tests.writing.wishes import session


def test_what_is_learnt_is_kept_and_the_profile_can_be_restored():
    profile = Profile("Kim")
    profile.save(calibration("everyday", person="typical"))
    profile.save(calibration("everyday"))
    session(*"ABCDEFGH")
    assert profile.learnt(120)["samples"].sum() > 0
    assert "forgotten" in speller("profile", "--profile", "Kim", "--restore")["restored"]
    assert profile.learnt(120) == {}
    profile.restore()
    expected = calibration("everyday", person="typical").trials[0].block.eeg
    np.testing.assert_allclose(profile.calibration().trials[0].block.eeg, expected, rtol=1e-6)


@pytest.mark.slow
def test_many_undos_take_back_what_was_learnt_since_the_last_good_round():
    trials, kept = calibration("everyday", "calibration.enough=1e9").trials, []
    decoder = build_system(load_preset()).decoder
    decoder.fit(trials[:4])
    learner = OnlineLearner(decoder, {}, kept.append, pytest.fail)
    for number in range(40):
        learner.add(trials[4 + number % 12], mends=number >= 32)
    assert len(kept) == 1
    np.testing.assert_array_equal(decoder.learnt()["products"], kept[0]["products"])


def test_with_no_calibration_it_calibrates_itself():
    assert session(*"GOOD MORNING", calibrated=False).text == "Good morning"
    assert Profile("Kim").calibrated


@pytest.mark.slow
def test_a_self_calibration_outlasts_a_loose_electrode():
    system, flat = build_system(load_preset()), []
    rig = SimulatedRig(
        Altered(make_participant("strong", 0), lambda t, eeg: eeg * [not flat, *[1] * 7])
    )
    spell(rig, system, selector := EegSelector(system, rig, None), Tally(64, "QZXJV KWQYB JOBS"))
    assert system.decoder.certainty > 100
    flat.append(True)
    spell(rig, system, selector, Tally(64, "A"))
    assert len(selector.montage.live) == 7
    assert system.decoder.certainty > 100


def test_the_habit_is_kept_in_the_profile():
    session(*"QZXJV")
    assert Profile("Kim").habits()["letter"].begun.sum() == pytest.approx(3, abs=0.1)
    Profile("Kim").notebook.put("habits", {"letter": [[-1], "x"]})
    assert session("A").text == "Qzxjva"
