import numpy as np
import pytest

from speller import InputError
from speller.sessions.simulate import make_participant, simulate
from speller.settings.presets import load_preset
from tests.support import Altered, system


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
