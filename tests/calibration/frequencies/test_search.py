from dataclasses import replace
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

from speller.calibration.frequencies.search import FrequencyScores, best_set, cost
from speller.errors import NoResponse
from speller.rig.simulated import SimulatedRig
from speller.sessions.calibrating import calibration_job
from speller.sessions.simulate import simulate
from speller.settings.presets import load_preset
from speller.simulation import people
from speller.storage.profiles import Profile
from tests.support import speller


@pytest.mark.parametrize("criterion", ["error", "confusion"])
def test_the_genetic_search_finds_what_exhaustive_search_finds(criterion):
    rng, shown = np.random.default_rng(1), np.repeat(np.arange(16), 20)
    found = FrequencyScores(
        np.arange(16.0), shown, rng.random((320, 16)) + np.eye(16)[shown] * rng.uniform(0, 0.6, 16)
    )
    assert best_set(found, 4, criterion) == list(
        min(combinations(range(16), 4), key=lambda s: cost(found, list(s), criterion))
    )


@pytest.mark.parametrize("preferred", [9, 24])
def test_the_chirp_finds_a_persons_best_frequencies_and_they_beat_a_fixed_set(preferred):
    person = replace(people.PEOPLE["weak"], preferred=(preferred,), resonance=5)
    sizes = ("layout=three-step", "calibration.longest=60")
    result = calibration_job(Profile("P"), load_preset("ssvep-chirp", sizes), None, False).run(
        SimulatedRig(people.simulate(person))
    )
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
