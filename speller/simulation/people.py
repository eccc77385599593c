"""Made-up people: a visual response, and the noise of a head."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import repeat

import numpy as np
from scipy import signal

from speller.acquisition.channels import position
from speller.decoding.filters import Filter
from speller.signals import Array, Source
from speller.simulation.participant import Simulated

CHANNELS = ("Oz", "O1", "O2", "POz", "PO7", "PO8", "Pz", "Fpz")
_PIECE = 10.0


@dataclass(frozen=True)
class Person:
    """Amplitudes are in µV, times in seconds."""

    response: float
    latency: float = 0.0
    preferred: tuple[float, ...] = (14.0,)
    """Frequencies at which the response resonates."""
    resonance: float = 0.5
    alpha: float = 4.0
    alpha_frequency: float = 10.2
    hum: float = 3.0
    blinks_per_minute: float = 12.0
    channels: tuple[str, ...] = CHANNELS
    srate: float = 250.0


PEOPLE = {
    "strong": Person(response=9.0, latency=-0.005),
    "typical": Person(response=6.5),
    "weak": Person(response=4.3, latency=0.01),
}
"""Matched to three real people by `scripts/benchmark_participants.py`."""


def simulate(person: Person, seed: int = 0, name: str = "Simulated") -> Simulated:
    rng = np.random.default_rng(seed)
    source = Source(name, person.channels, person.srate)
    return Simulated(source, _responses(person), _noise(person, rng), rng)


def _spread(person: Person, x: float, y: float, width: float) -> Array:
    """How strongly a source under (x, y) shows on each channel."""
    places = np.array([position(name) or (0, 0) for name in person.channels])
    return np.asarray(np.exp(-((places - (x, y)) ** 2).sum(axis=1) / (2 * width**2)))


def _responses(person: Person) -> Array:
    lags = np.arange(round(0.6 * person.srate)) / person.srate - person.latency

    def waves(*peaks: tuple[float, float, float]) -> Array:
        return np.asarray(sum(h * np.exp(-(((lags - t) / w) ** 2) / 2) for h, t, w in peaks))

    early, late = _spread(person, 0, -0.8, 0.3), _spread(person, 0.1, -0.65, 0.5)
    # One part follows the light, and one answers any change alike, which makes even harmonics.
    following = np.outer(
        waves((0.45, 0.078, 0.009), (0.3, 0.098, 0.01), (-0.2, 0.15, 0.014)), early
    )
    following += np.outer(waves((-0.22, 0.128, 0.016), (0.35, 0.21, 0.035)), late)
    for frequency in person.preferred:
        peak = signal.iirpeak(frequency, frequency / 2, fs=person.srate)
        following = following + person.resonance * signal.lfilter(*peak, following, axis=0)
    # A faint, fast ringing is all that follows a carrier.
    following += np.outer(waves((0.04, 0.07, 0.012)) * np.cos(2 * np.pi * 60 * lags), early)
    change = np.outer(waves((0.15, 0.08, 0.006), (-0.52, 0.101, 0.007), (0.2, 0.14, 0.016)), early)
    start = np.outer(waves((1, 0.11, 0.02), (-1.5, 0.17, 0.03), (2, 0.28, 0.04)), late)
    return np.asarray(person.response * np.stack([change + following, change - following, start]))


def _noise(person: Person, rng: np.random.Generator) -> Iterator[Array]:
    """1/f activity from all over the head, sensor noise, alpha, hum and blinks."""
    srate, count, channels = person.srate, round(_PIECE * person.srate), len(person.channels)
    spots = [(x, y) for x in np.linspace(-0.9, 0.9, 7) for y in np.linspace(-1, 1, 8)]
    mixing = np.array([_spread(person, x, y, 0.25) for x, y in spots])
    mixing /= np.linalg.norm(mixing, axis=0)
    # Poles and zeros in turn, a factor of three apart, make a slope of 1/f in power.
    poles = np.exp(-2 * np.pi * np.array([0.5, 4.5, 40]) / srate)
    zeros = np.exp(-2 * np.pi * np.array([1.5, 13.5]) / srate)
    pink = Filter(signal.zpk2sos(zeros, poles, np.prod(1 - poles) / np.prod(1 - zeros)))
    alpha = Filter(signal.tf2sos(*signal.iirpeak(person.alpha_frequency, 7, fs=srate)))
    alpha_spread = np.array([_spread(person, x, -0.6, 0.45) for x in (-0.3, 0.3)])
    hum = person.hum * np.linspace(0.5, 1.5, channels)
    blink = np.outer(150 * np.hanning(round(0.3 * srate)), _spread(person, 0, 1, 0.5) + 0.03)
    density = np.sqrt(srate / 2)  # White noise times this has 1 µV²/Hz.
    while True:
        eeg = 3.0 * density * pink(rng.standard_normal((count, len(spots)))) @ mixing
        eeg += 0.22 * density * rng.standard_normal((count, channels))
        eeg += 0.5 * person.alpha * density * alpha(rng.standard_normal((count, 2))) @ alpha_spread
        eeg += np.outer(np.sin(2 * np.pi * 50 * np.arange(count) / srate), hum)
        blinks = rng.poisson(person.blinks_per_minute * _PIECE / 60)
        for start in rng.integers(count - len(blink), size=blinks):
            eeg[start : start + len(blink)] += blink
        yield eeg


def absent() -> Simulated:
    """Nobody, for a run that reads no EEG."""
    source, rng = Source("Nobody", ("Oz",), 100), np.random.default_rng(0)
    return Simulated(source, np.zeros((3, 1, 1)), repeat(np.zeros((1000, 1))), rng)
