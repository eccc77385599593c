from dataclasses import replace

import pytest

from speller.calibration.calibrate import calibrate
from speller.errors import LateFrames, NoResponse, RunError
from speller.rig.simulated import SimulatedRig
from speller.selection.system import build_system
from speller.settings.presets import load_preset
from speller.simulation import people
from speller.simulation.people import Person, simulate
from speller.stimulus.codebook import Flips


def test_calibration_fails_on_noise():
    rig = SimulatedRig(people.simulate(replace(people.PEOPLE["typical"], response=0)))
    with pytest.raises(RunError, match="No response to the flicker"):
        calibrate(rig, build_system(load_preset("cvep-32", ["calibration.blocks=1"])))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_noise_never_passes(seed):
    rig = SimulatedRig(people.simulate(people.Person(response=0), seed))
    with pytest.raises(NoResponse, match="back of the head"):
        calibrate(rig, build_system(load_preset()))


class BusyComputer(SimulatedRig):
    """It shows only one frame in five, and the person sees just those."""

    def __init__(self, person):
        see = person.see
        person.see = lambda flips: see(self._shown(flips)) if len(self._shown(flips)) else None
        super().__init__(person)

    def _shown(self, flips):
        return Flips(flips.times[flips.frames % 5 == 0], flips.frames[flips.frames % 5 == 0])

    def read(self):
        block, flips = super().read()
        return block, self._shown(flips)


def test_with_late_frames_the_computer_is_named_and_not_the_person():
    system = build_system(load_preset(None, ["calibration.longest=15"]))
    with pytest.raises(LateFrames, match=r"^This computer .* 80 came too late") as failure:
        calibrate(BusyComputer(simulate(Person(response=1))), system)
    assert "electrode" not in str(failure.value)
