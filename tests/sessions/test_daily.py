from dataclasses import replace

import pytest

from speller.errors import NoResponse
from speller.rig.simulated import SimulatedRig
from speller.selection.select import EegSelector
from speller.selection.system import build_system
from speller.sessions.daily import check_fit
from speller.sessions.simulate import make_participant
from speller.settings.presets import load_preset
from speller.simulation import people
from tests.support import calibration


def test_the_days_check_passes_in_seconds_and_fails_without_a_response():
    system = build_system(load_preset())
    rig = SimulatedRig(make_participant("typical", 1))
    check_fit(rig, system, EegSelector(system, rig, calibration("everyday", person="typical")))
    assert rig.now() < 12
    rig = SimulatedRig(people.simulate(replace(people.PEOPLE["typical"], response=0)))
    with pytest.raises(NoResponse, match="not recognised today"):
        check_fit(rig, system, EegSelector(system, rig, calibration("everyday")))
