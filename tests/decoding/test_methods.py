"""Each published method against its formula, worked out the long way."""

import numpy as np
import pytest
from scipy import linalg, signal

from speller import Codebook, m_sequence, shifted, square_waves
from speller.decoding.attempt import decode
from speller.decoding.methods.filters import Filter
from speller.decoding.methods.matching import in_bands
from speller.decoding.registry import make_decoder
from speller.decoding.trial import Trial
from speller.settings.presets import load_preset
from speller.settings.schema import DecoderSettings, StoppingSettings
from speller.signals import Block
from speller.stimulus.codebook import Flips

RATE, BANDS, CYCLE = 240, ((8, 60),), 252
CODES = Codebook(shifted(m_sequence(), 3, 4), 60)


def trial_of(eeg, codebook, key=0):
    times = np.arange(len(eeg)) / RATE
    return Trial(Block(times, eeg), RATE, codebook, Flips.perfect(60, times[-1]), key)


def evidence(decoder, trial):
    reading = decoder.begin(trial.codebook, RATE)
    reading.push(trial.block, trial.flips)
    return reading.evidence(np.inf)


def first_canonical(x, y):
    """The correlation, and the weights of x, of length 1."""
    shared = x.T @ y @ np.linalg.solve(y.T @ y, y.T @ x)
    squares, weights = linalg.eigh(shared, x.T @ x)
    return np.sqrt(squares[-1]), weights[:, -1] / np.linalg.norm(weights[:, -1])


@pytest.mark.parametrize("spatial", ["ensemble", "own"])
def test_templates_with_a_filter_from_each_key(spatial):
    """Dissertation, equation 5.5, and Waytowich 6.2.3. Each key shows on other channels."""
    rng = np.random.default_rng(0)
    responses = rng.normal(size=(3, CYCLE, 1)) * rng.normal(size=(3, 1, 4))
    *trials, test = (
        trial_of(responses[key] + rng.normal(size=(CYCLE, 4)), CODES, key)
        for key in [0, 1, 2] * 4 + [1]
    )
    decoder = make_decoder(DecoderSettings(name="templates", spatial=spatial))
    decoder.fit(trials)

    keys = [[in_bands(t, BANDS)[0] for t in trials if t.key == key] for key in range(3)]
    means, x = [np.mean(own, axis=0) for own in keys], in_bands(test, BANDS)[0]
    pairs = zip(keys, means, strict=True)
    filters = np.array([first_canonical(np.vstack(o), np.tile(m, (4, 1)))[1] for o, m in pairs]).T
    used = [filters if spatial == "ensemble" else filters[:, key] for key in range(3)]
    expected = [
        np.corrcoef((x @ w).ravel(), (m @ w).ravel())[0, 1]
        for w, m in zip(used, means, strict=True)
    ]
    assert evidence(decoder, test) == pytest.approx(expected, abs=0.004)


def test_checks_are_read_by_cca_with_two_harmonics_after_six_seconds():
    settings, times = load_preset("checks-4").settings, np.arange(7 * RATE) / RATE
    codebook, rng = square_waves(settings.stimulus.frequencies, 60), np.random.default_rng(0)
    eeg = rng.normal(size=(len(times), 4)) + 0.3 * np.sin(2 * np.pi * 15 * times)[:, None]
    trial = trial_of(eeg, codebook)
    verdict = decode(make_decoder(settings.decoder), settings.stopping, trial)
    assert (verdict.key, verdict.seconds) == (2, pytest.approx(6))

    x = in_bands(trial, [(2, 30)])[0][: 6 * RATE]
    angles = [2 * np.pi * np.outer(times[: len(x)], [f, 2 * f]) for f in codebook.frequencies]
    expected = [first_canonical(x, np.hstack([np.sin(a), np.cos(a)]))[0] for a in angles]
    assert verdict.evidence == pytest.approx(expected, abs=0.002)


@pytest.mark.parametrize(("lead", "key"), [(0, 0), (0.08, None)])
def test_the_published_committee_counts_a_vote_however_narrow(lead, key):
    times, rng = np.arange(2 * RATE + 9) / RATE, np.random.default_rng(0)
    tones = np.sin(2 * np.pi * np.outer(times, [7, 11])) @ [1.06, 1]
    trial = trial_of(
        tones[:, None] + 0.01 * rng.normal(size=(len(times), 1)), square_waves([7, 11], 60)
    )
    decoder = make_decoder(DecoderSettings(name="committee", vote_lead=lead, bands=[(2, 30)]))
    assert decode(decoder, StoppingSettings(), trial).key == key


def test_one_vote_alone_moves_nothing():
    times, rng = np.arange(2 * RATE + 9) / RATE, np.random.default_rng(0)
    tone = np.sin(2 * np.pi * 7 * times)[:, None] + 0.01 * rng.normal(size=(len(times), 1))
    decoder = make_decoder(DecoderSettings(name="committee", vote_lead=0))
    assert (
        decode(decoder, StoppingSettings(), trial_of(tone, square_waves([7, 11], 60))).seconds
        == 1.5
    )


def noisy_tone(frequency, size=1.0, seconds=3, channels=4):
    times, rng = np.arange(seconds * RATE + 9) / RATE, np.random.default_rng(1)
    return (
        rng.normal(size=(len(times), channels))
        + size * np.sin(2 * np.pi * frequency * times)[:, None]
    )


def test_two_votes_outweigh_one_between_them():
    """A burst at 11 Hz fills the second member's window, and half of each other's."""
    eeg, times = 0.01 * noisy_tone(7, 100, 2, 1), np.arange(2 * RATE + 9) / RATE
    eeg[:, 0] += 1.3 * np.sin(2 * np.pi * 11 * times) * (np.abs(times - 1) < 0.5)
    decoder = make_decoder(DecoderSettings(name="committee", vote_lead=0, bands=[(2, 30)]))
    verdict = decode(decoder, StoppingSettings(), trial_of(eeg, square_waves([7, 11], 60)))
    assert (verdict.key, verdict.seconds) == (0, 2)


@pytest.mark.parametrize("name", ["cca", "fbcca", "mec"])
def test_a_rhythm_between_two_keys_selects_neither(name):
    trial = trial_of(noisy_tone(9.9, channels=1), square_waves([9.5, 10.5, 14], 60))
    keys = [
        decode(
            make_decoder(DecoderSettings(name=name, pseudo_targets=on)), StoppingSettings(), trial
        ).key
        for on in (True, False)
    ]
    assert keys == [None, 0]


def test_a_shift_that_no_key_has_selects_nothing():
    rng = np.random.default_rng(0)
    response = np.tile(rng.normal(size=(CYCLE, 1)), (3, 1))
    trials = [
        trial_of(np.roll(response, -4 * lag, 0) + rng.normal(size=(3 * CYCLE, 2)), CODES)
        for lag in (0, 20)
    ]
    (decoder := make_decoder(DecoderSettings(name="templates"))).fit(trials[:1])
    assert evidence(decoder, trials[1]).max() > 0.3 > evidence(decoder, trials[1])[:3].max()
    assert decode(decoder, StoppingSettings(), trials[1]).key is None


def test_the_filter_bank_weighs_squared_correlations_as_chen_2015():
    trial, bands = trial_of(noisy_tone(9, 0.3), square_waves([9, 12], 60)), [(7, 90), (16, 90)]
    settings = DecoderSettings(name="fbcca", bands=bands, harmonics=2, pseudo_targets=False)
    parts, weights = in_bands(trial, bands), np.array([1, 2**-1.25]) + 0.25
    angles = 2 * np.pi * np.outer(np.arange(parts.shape[1]) / RATE, [9, 18])
    squares = [
        first_canonical(x, np.hstack([np.sin(angles), np.cos(angles)]))[0] ** 2 for x in parts
    ]
    assert evidence(make_decoder(settings), trial)[0] ** 2 == pytest.approx(
        weights @ squares / weights.sum()
    )


@pytest.mark.parametrize("name", ["trca", "tdca", "templates"])
def test_calibrated_filters_cancel_noise_that_the_channels_share(name):
    codebook, rng = square_waves([9, 12], 60), np.random.default_rng(0)

    def trial(key):
        tone = np.sin(2 * np.pi * codebook.frequencies[key] * np.arange(RATE) / RATE)
        noise = rng.normal(size=(RATE, 1)) * 5 + 0.1 * rng.normal(size=(RATE, 2))
        return trial_of(noise + np.outer(tone, [0.5, -0.5]), codebook, key)

    (decoder := make_decoder(DecoderSettings(name=name, bands=BANDS))).fit(
        [trial(n % 2) for n in range(12)]
    )
    assert evidence(decoder, trial(1))[1] > 0.8


@pytest.mark.parametrize("size", [1, 13, 64, 65])
def test_a_filter_gives_what_scipy_does_whatever_the_blocks(size):
    sections = signal.butter(4, (1.5, 45), "bandpass", fs=250, output="sos")
    samples = 4200 + np.random.default_rng(0).normal(size=(650, 3))
    run = Filter(sections)
    filtered = np.concatenate([run(samples[n : n + size]) for n in range(0, 650, size)])
    assert filtered == pytest.approx(signal.sosfilt(sections, samples, axis=0), abs=1e-7)
