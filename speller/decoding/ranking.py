"""Which SSVEP frequencies suit a person, by minimum energy. Gembler 2020, dissertation 4.4."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from speller.decoding.decoder import make_decoder
from speller.decoding.stopping import BLOCK, WINDOWS, Share
from speller.decoding.trial import Trial
from speller.decoding.tuning import HeldOut
from speller.settings.schema import DecoderSettings, StoppingSettings
from speller.signals import Array
from speller.stimulus.codebook import Codebook
from speller.stimulus.ssvep import candidates, free_set, interference

ALPHA_BAND, NEIGHBOUR, ALPHA_SHARE = (8.5, 12.1), 0.3, 0.1
MOST = 14


def mean_shares(trial: Trial, frequencies: Sequence[float]) -> Array:
    """Each frequency's probability, averaged over every position of every window: equation 4.1."""
    listed = np.array(frequencies)
    codebook = Codebook(np.zeros((len(listed), 1)), 60, listed, listed * np.nan)
    decoder = make_decoder(DecoderSettings(name="mec", pseudo_targets=False, bands=((5, 60),)))
    windows = [window for window in WINDOWS[:-1] if window <= trial.seconds]
    evidence = HeldOut(decoder, replace(trial, codebook=codebook)).evidence(BLOCK, windows)
    means = [
        np.mean([Share.shares(row, StoppingSettings()) for row in evidence[first:, n]], axis=0)
        for n, window in enumerate(windows)
        for first in [min(round(window / BLOCK), len(evidence)) - 1]
    ]
    return np.asarray(np.mean(means, axis=0))


def alpha_clash(eyes_closed: Trial, frequencies: Sequence[float]) -> float | None:
    """The candidate that the person's alpha rhythm would be taken for, if any."""
    near = [f for f in frequencies if ALPHA_BAND[0] < f < ALPHA_BAND[1]]
    if not near:
        return None
    beside = {round(f + step, 4) for f in near for step in (-NEIGHBOUR, NEIGHBOUR)} - set(near)
    shares = mean_shares(eyes_closed, [*near, *sorted(beside)])
    best = int(shares.argmax())
    return near[best] if best < len(near) and shares[best] > ALPHA_SHARE else None


def candidates_for(refresh_rate: float, count: int) -> tuple[list[float], bool]:
    """Up to fourteen candidates, and whether they are divisors of the rate.

    They must hold `count` that do not interfere, whichever one the alpha test takes away.
    """
    for multiple in (1, 2, 4):
        found = candidates(multiple * refresh_rate)
        found = [found[round(n)] for n in np.linspace(0, len(found) - 1, min(MOST, len(found)))]
        near = [f for f in found if ALPHA_BAND[0] < f < ALPHA_BAND[1]]
        if all(free_set([f for f in found if f != lost], count) for lost in near or [0]):
            return found, multiple == 1
    return [], False


def two_circles(frequencies: Sequence[float]) -> tuple[list[float], list[float]]:
    """Two halves, each of high and low frequencies, with as little interference as can be."""

    def faults(half: tuple[float, ...]) -> tuple[int, float]:
        other = [f for f in frequencies if f not in half]
        clashes = sum(
            bool(interference(three)) for s in (half, other) for three in combinations(s, 3)
        )
        return clashes, float(abs(np.mean(half) - np.mean(other)))

    first = min(combinations(frequencies[1:], len(frequencies) // 2), key=faults)
    return list(first), [f for f in frequencies if f not in first]
