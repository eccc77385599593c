from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from speller import InputError, square_waves
from speller.decoding.attempt import decode
from speller.rig.simulated import SimulatedRig
from speller.selection.codes import build_codebook
from speller.selection.system import build_system
from speller.selection.trials import record
from speller.settings.presets import load_preset
from speller.settings.schema import StimulusSettings
from speller.simulation.people import PEOPLE, simulate
from speller.stimulus.ssvep import candidates, interference
from tests.support import calibration


def divisors(keys, refresh, frequencies=None):
    return build_codebook(StimulusSettings(kind="divisors", frequencies=frequencies), keys, refresh)


def test_seven_hertz_is_approximated_by_three_periods_of_eight_frames_and_four_of_nine():
    [light] = square_waves([7], 60).light
    starts = np.flatnonzero(np.diff(np.r_[0, light, 1]) == 1)
    assert sorted(np.diff(starts)) == [8, 8, 8, 9, 9, 9, 9]


def test_an_odd_divisor_is_on_for_the_longer_half():
    assert divisors(1, 60, [20]).light.tolist() == [[1, 1, 0]]


def test_the_candidates_at_120_hz_are_the_dissertations_fourteen():
    table = [6.32, 6.67, 7.06, 7.5, 8, 8.57, 9.23, 10, 10.91, 12, 13.33, 15, 17.14, 20]
    assert sorted(candidates(120)) == approx(table, abs=0.005)


@pytest.mark.parametrize("refresh", [59.94, 60, 75, 120, 144, 240])
@pytest.mark.parametrize("keys", [4, 6])
def test_chosen_frequencies_do_not_interfere(refresh, keys):
    frequencies = divisors(keys, refresh).frequencies.tolist()
    assert len(set(frequencies)) == keys
    assert interference(frequencies) is None


@pytest.mark.parametrize(
    ("frequencies", "reason"),
    [
        ([6, 12], "12 Hz is twice 6 Hz"),
        ([10, 15, 20], "20 Hz is twice 10 Hz"),
        ([5, 8.57, 12, 8.5], "8.57 Hz and 8.5 Hz both become 8.57 Hz"),
        ([10, 31], "31 Hz, and a 60 Hz screen shows 1 to 30 Hz"),
    ],
)
def test_frequencies_that_clash_are_refused_by_name(frequencies, reason):
    with pytest.raises(InputError, match=reason):
        divisors(len(frequencies), 60, frequencies)


def test_a_frequency_halfway_between_two_others_interferes():
    assert "9 Hz lies halfway" in interference([7, 9, 11])


def test_the_eight_keys_get_frequencies_and_phases_by_column():
    codebook = build_system(load_preset("ssvep-8")).codebook
    assert codebook.frequencies.tolist() == [8, 10, 12, 14, 9, 11, 13, 15]
    assert codebook.phases[4] == approx(0.35 * np.pi)


@pytest.mark.parametrize(("refresh", "bit_rate"), [(59.94, 59.94), (75, 75), (100, 50), (144, 72)])
def test_a_code_is_fitted_to_the_refresh_rate(refresh, bit_rate):
    assert build_codebook(StimulusSettings(), 32, refresh).frame_rate == bit_rate


def test_a_bit_rate_past_the_screens_is_refused():
    with pytest.raises(
        InputError, match=r"120, which a 60 Hz screen cannot show. Use 60, 30 or 20"
    ):
        build_codebook(StimulusSettings(bit_rate=120), 8, 60)


@pytest.mark.slow
def test_correcting_the_raster_delay_sharpens_the_evidence():
    done = calibration("cvep-32", "stimulus.raster_delay=0.016")
    system = build_system(done.preset)
    scene, rig = system.keyboard.scene(), SimulatedRig(simulate(PEOPLE["strong"], 5))
    trial = record(rig, scene, system.codebook_for(scene), 31, 8)
    assert trial.codebook.delays[31] - trial.codebook.delays[0] == approx(0.016 * 0.6)

    def evidence(**change):
        *trials, test = (replace(t, **change) for t in (*done.trials, trial))
        system.decoder.fit(trials)
        return decode(system.decoder, system.settings.stopping, test, 8).evidence[31]

    assert evidence() > 1.15 * evidence(codebook=system.codebook)
