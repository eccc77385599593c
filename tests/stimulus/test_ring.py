import pytest

from speller.calibration.calibrate import calibrate
from speller.rig.simulated import SimulatedRig
from speller.sessions.simulate import make_participant
from tests.support import system


@pytest.mark.parametrize(("preset", "least"), [("ring-4", 0.8), ("ring-8", 0.7), ("ring-25", 0.25)])
def test_each_target_in_the_ring_has_its_own_template(preset, least):
    built = system(preset)
    assert built.codebook.lags() is None
    assert calibrate(SimulatedRig(make_participant("strong", 0)), built).accuracy >= least
