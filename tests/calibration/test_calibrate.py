from dataclasses import replace

import pytest

from speller.calibration.calibrate import calibrate
from speller.errors import NoResponse, RunError
from speller.rig.simulated import SimulatedRig
from speller.selection.system import build_system
from speller.settings.presets import load_preset
from speller.simulation import people


def test_calibration_fails_on_noise():
    rig = SimulatedRig(people.simulate(replace(people.PEOPLE["typical"], response=0)))
    with pytest.raises(RunError, match="No response to the flicker"):
        calibrate(rig, build_system(load_preset("cvep-32", ["calibration.blocks=1"])))


@pytest.mark.parametrize("seed", range(3))
def test_noise_never_passes(seed):
    rig = SimulatedRig(people.simulate(people.Person(response=0), seed))
    with pytest.raises(NoResponse, match="back of the head"):
        calibrate(rig, build_system(load_preset()))
