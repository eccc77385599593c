import numpy as np
import pytest

from speller.acquisition.units import likely_volts, volts_of
from speller.simulation.people import PEOPLE, simulate


def test_units_are_read_as_programs_write_them():
    written = ["microvolts", "µV", "uV", "-6", "Millivolt", "mV", "V", "0", "", "counts"]
    assert list(map(volts_of, written)) == [*[1e-6] * 4, 1e-3, 1e-3, 1, 1, None, None]


@pytest.mark.parametrize("volts", [1, 1e-3, 1e-6])
def test_the_unit_is_found_with_most_pins_railed_and_a_plausible_one_is_believed(volts):
    (person := simulate(PEOPLE["typical"])).produce(0)
    eeg = np.where(np.arange(8) < 2, person.produce(5).eeg, 187500) * 1e-6 / volts
    assert likely_volts(eeg, None) == likely_volts(eeg / 100, volts) == volts
    assert likely_volts(eeg, 1e-9 if volts > 1e-6 else 1) == volts
