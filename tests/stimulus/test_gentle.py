from dataclasses import replace
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

from speller import InputError
from speller.analysis.frequency_sets import Scores, best_set, cost
from speller.errors import NoResponse
from speller.procedures import wizard
from speller.procedures.calibrate import calibrate
from speller.procedures.simulate import make_participant, simulate
from speller.procedures.system import build_system
from speller.procedures.trials import record
from speller.rig.simulated import SimulatedRig
from speller.settings.presets import load_preset
from speller.simulation import people
from speller.stimulus.sequences import grey_sequence
from speller.stimulus.ssvep import sinusoids
from speller.storage.profiles import Profile
from tests.support import Altered, speller


def system(preset, *overrides, refresh=None):
    return build_system(load_preset(preset, overrides), refresh)


@pytest.mark.parametrize(("levels", "length"), [(3, 26), (3, 80), (5, 124)])
def test_a_grey_m_sequence_has_each_level_equally_often_but_one_black_less(levels, length):
    counts = np.unique(grey_sequence(levels, length), return_counts=True)[1]
    assert counts.tolist() == [(length + 1) // levels - (level == 0) for level in range(levels)]


@pytest.mark.parametrize("frames", [15, 30, 45])
@pytest.mark.parametrize("keying", ["on-off", "phase"])
def test_the_carrier_is_keyed_by_the_published_word_and_runs_on_through_odd_loops(keying, frames):
    light = system(
        "carrier-5", f"stimulus.keying={keying}", f"stimulus.segment={frames / 120}"
    ).codebook.light
    depth = (2 * light - 1) * (np.arange(light.shape[1]) % 2 * 2 - 1)
    word = np.array([1, 1, 1, 0, 1, 1, 0, 0, 1, 0, 1, 0, 0, 0, 0])
    assert light.shape[1] == 15 * frames * (1 + frames % 2)
    for key in range(5):
        expected = np.roll(word if keying == "on-off" else 2 * word - 1, -3 * key)
        np.testing.assert_allclose(
            depth[key, frames // 2 :: frames], np.resize(expected, light.shape[1] // frames)
        )
    assert np.abs(np.diff(depth)).max() <= 0.41  # It fades.


def test_a_carrier_is_refused_on_a_slow_screen_and_by_decoders_that_filter_it_out():
    with pytest.raises(InputError, match="120 Hz or more"):
        system("carrier", refresh=60)
    with pytest.raises(InputError, match="filters the carrier out"):
        system("carrier", "decoder.name=templates")
    with pytest.raises(InputError, match=r"Raise decoder\.rate"):
        system("carrier", "decoder.rate=120")


@pytest.mark.parametrize("decoder", ["bayes", "ridge-frames", "ridge-segments"])
@pytest.mark.parametrize("keying", ["on-off", "phase"])
def test_the_carrier_is_decoded_beside_60_hz_hum(decoder, keying):
    person = Altered(
        make_participant("strong", 0),
        lambda t, eeg: eeg + np.outer(np.sin(120 * np.pi * 1.0003 * t), np.linspace(2, 6, 8)),
    )
    result = simulate(
        load_preset("carrier-5", [f"decoder.name={decoder}", f"stimulus.keying={keying}"]),
        [],
        person,
    )
    assert round(result["selections"] * result["accuracy"]) == 5
    assert result["accuracy"] > (0.7 if keying == "phase" else 0.5)


@pytest.mark.parametrize(("preset", "least"), [("ring-4", 0.8), ("ring-8", 0.7), ("ring-25", 0.25)])
def test_each_target_in_the_ring_has_its_own_template(preset, least):
    built = system(preset)
    assert built.codebook.lags() is None
    assert calibrate(SimulatedRig(make_participant("strong", 0)), built).accuracy >= least


def response(built, key=0, frequency=None):
    """The size of a noiseless person's response."""
    person = people.simulate(people.PEOPLE["typical"])
    person._noise = Silence()
    codebook = built.codebook_for(scene := built.keyboard.calibration_scene())
    codebook = sinusoids(np.array([frequency]), 120) if frequency else codebook
    return (
        record(SimulatedRig(person, 120), scene, codebook, key, 3).block.split(1)[1].eeg[:, 0].std()
    )


class Silence:
    def take(self, count):
        return np.zeros((count, 8))


def test_the_simulated_response_falls_with_distance_contrast_and_frequency():
    ring, plain = system("ring-25"), system("everyday")
    assert response(ring, 0) > 1.2 * response(ring, 8) > 0
    assert response(system("everyday", "display.contrast=0.5")) == pytest.approx(
        response(plain) / 2
    )
    assert (
        response(plain, frequency=12)
        > response(plain, frequency=30)
        > response(plain, frequency=45)
    )
    weights = ring.codebook_for(ring.keyboard.scene()).mixing
    assert weights[[8, 10, 12, 14]].argmax(axis=1).tolist() == [0, 1, 2, 3]
    np.testing.assert_allclose(weights[9, 0], weights[9, 1], rtol=0.01)


@pytest.mark.parametrize("criterion", ["error", "confusion"])
def test_the_genetic_search_finds_what_exhaustive_search_finds(criterion):
    rng, shown = np.random.default_rng(1), np.repeat(np.arange(16), 20)
    found = Scores(
        np.arange(16.0), shown, rng.random((320, 16)) + np.eye(16)[shown] * rng.uniform(0, 0.6, 16)
    )
    assert best_set(found, 4, criterion) == list(
        min(combinations(range(16), 4), key=lambda s: cost(found, list(s), criterion))
    )


@pytest.mark.parametrize("preferred", [9, 24])
def test_the_chirp_finds_a_persons_best_frequencies_and_they_beat_a_fixed_set(preferred):
    person = replace(people.PEOPLE["weak"], preferred=(preferred,), resonance=5)
    sizes = ("layout=three-step", "calibration.longest=60")
    result = wizard.calibration_job(
        Profile("P"), load_preset("ssvep-chirp", sizes), None, False
    ).run(SimulatedRig(people.simulate(person)))
    best = Profile("P").calibration().preset.settings.stimulus.frequencies
    assert np.median(best) == pytest.approx(preferred, rel=0.3)
    assert "<svg" in Path(result["plot"]).read_text("utf-8")

    def speed(frequencies):
        preset = load_preset("ssvep-chirp", [*sizes, f"stimulus.frequencies={list(frequencies)}"])
        try:
            result = simulate(preset, ["HELLO WORLD"], people.simulate(person, 1))
        except NoResponse:
            return 0
        return result["characters_per_minute"]

    # For the person who prefers 24 Hz they do not, as the manual says.
    assert preferred == 24 or speed(best) > speed([15, 16, 17, 18])


def test_frequencies_are_chosen_from_a_groups_real_recordings(data):
    result = speller("frequencies", *data.glob("eeg/ssvep-kalunga-0[12].npz"), "--count", 2)
    assert len(result["frequencies"]) == 2
    assert set(result["frequencies"]) < {13, 17, 21}


def test_presets_state_their_flicker_and_warn():
    rows = {row["name"]: row for row in speller("presets")["presets"]}
    assert rows["carrier"]["flashes_per_second"] == pytest.approx(60, abs=3)
    assert rows["ssvep-28"]["flashes_per_second"] == pytest.approx(11.5, abs=0.3)
    assert rows["ring"]["area"] < rows["everyday"]["area"] / 4
    assert "15 to 25" in rows["cvep-32"]["warnings"][0]
    assert rows["ssvep-28"]["warnings"] == rows["carrier"]["warnings"] == []
    assert "red" in system("ssvep-28", "display.colour=#ff1010").exposure.warnings[0]
