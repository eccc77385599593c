"""Choosing codes that lie far apart, at whichever moment a look at them begins."""

import numpy as np

from speller.signals import Array

_SLIPPED_WEIGHT = 0.1
"""A mistake that also needs another latency counts for this much."""


def far_apart(responses: Array, count: int, window: int, slip: int, sharpness: float) -> list[int]:
    """The numbers of the `count` responses that are least likely to be mistaken for one another.

    `responses` is (candidates, frames, features), and each repeats for ever. Two are mistaken for
    one another about exp(−sharpness × their squared distance) of the time, over any `window` frames
    and within `slip` frames of latency. Each next pick is the least mistakable for those before it
    and for rest, so a smaller keyboard's codes are the first of a larger one's.
    """
    frames = responses.shape[1]
    starts = np.arange(0, frames, max(1, window // 4))
    windows = ((np.arange(frames)[:, None] - starts) % frames < window).astype(float)
    powers = (responses**2).sum(axis=2) @ windows

    def nearness(other: Array) -> Array:
        shared = np.einsum("cfk,fk->cf", responses, other) @ windows
        distances = powers + (other**2).sum(axis=1) @ windows - 2 * shared
        return np.asarray(np.exp(-sharpness * distances).sum(axis=1))

    crowding, picks = nearness(0 * responses[0]), list[int]()
    for _ in range(count):
        # Rounded, so that every machine breaks a tie the same way.
        picks.append(int(np.log(crowding).round(6).argmin()))
        for lag in range(-slip, slip + 1):
            weight = _SLIPPED_WEIGHT if lag else 1
            crowding += weight * nearness(np.roll(responses[picks[-1]], lag, axis=0))
    return picks
