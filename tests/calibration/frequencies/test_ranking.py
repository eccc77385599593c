from dataclasses import replace

import numpy as np
import pytest

from speller import TrialFile
from speller.calibration.calibrate import calibrate
from speller.calibration.frequencies.ranking import alpha_clash, candidates_for, two_circles
from speller.rig.simulated import SimulatedRig
from speller.selection.system import build_system
from speller.settings.presets import load_preset
from speller.simulation import people
from speller.stimulus.ssvep import interference
from speller.storage.trialfile import frequency_codebook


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
