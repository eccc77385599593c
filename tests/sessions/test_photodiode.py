import pytest

from speller.rig.simulated import SimulatedRig
from speller.sessions.photodiode import photodiode_job
from speller.settings.presets import load_preset
from speller.simulation.people import Person, simulate
from tests.support import with_listed_fields


def test_the_named_channel_is_timed_against_the_flips():
    """A huge visual response stands in for the photodiode. It is steepest before its peaks."""
    rig = SimulatedRig(simulate(Person(response=1000)))
    result = photodiode_job(load_preset(), None, False, "oz").run(rig)
    assert with_listed_fields("check --photodiode", result)["refresh_rate"] == 60
    assert result["latency_ms"] == pytest.approx(90, abs=30)
