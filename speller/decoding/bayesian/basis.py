"""What a response to light may look like, and the regressors that follow from that.

Stored sums are in these terms, so a change here needs a new version of the learnt file.
"""

from functools import cache

import numpy as np

from speller.signals import Array
from speller.stimulus.codebook import Codebook, Flips

TICK = 0.001
"""Seconds between the rows of a table of lags."""
LENGTH = 0.4
ONSET_STRETCH = 0.7
KINDS = 4
"""A change of light by its size and by its sign, and both again, fading after the onset."""

_PEAK, _WIDTH, _SCALE = 0.12, 0.5, 0.15
_SIGNED, _ADAPTATION = 0.7, 0.3


@cache
def basis(rate: float) -> Array:
    """(lags, shapes): smooth waves, largest near 120 ms, whose weights are standard normal.

    The last row is zero, and stands for every lag out of range.
    """
    lags = np.arange(1, round(LENGTH / TICK)) * TICK
    envelope = np.exp(-(np.log(lags / _PEAK) ** 2) / (2 * _WIDTH**2))
    smooth = np.exp(-(((lags[:, None] - lags) * rate / 0.72) ** 2) / 2)
    values, shapes = np.linalg.eigh(np.outer(envelope, envelope) * smooth)
    kept = values > 2e-3 * values[-1]
    shapes = shapes[:, kept] * np.sqrt(values[kept])
    shapes *= np.sign(shapes[np.abs(shapes).argmax(axis=0), np.arange(kept.sum())])
    return np.pad(_SCALE * shapes, ((1, 1), (0, 0)))


def at_lags(table: Array, lags: Array) -> Array:
    """The rows of a table for lags in seconds."""
    # Many lags lie just between two rows, and must not change sides with rounding.
    return table.take((lags / TICK + 0.5001).astype(int), axis=0, mode="clip")


def events(codebook: Codebook, flips: Flips, before: Array) -> Array:
    """(keys, flips, KINDS), where `before` holds each key's light before the first flip."""
    levels = codebook.light.take(flips.frames, axis=1, mode="wrap")
    found = np.empty((*levels.shape, KINDS))
    change = levels - np.concatenate([before[:, None], levels[:, :-1]], axis=1)[:, : len(flips)]
    found[..., 0], found[..., 1] = np.abs(change), _SIGNED * change
    found[..., 2:] = found[..., :2] * np.exp(flips.times.clip(0) / -_ADAPTATION)[:, None]
    return found


def regressors(times: Array, flip_times: Array, happened: Array, rate: float) -> Array:
    """Events (…, flips, kinds) as each shape would answer them: (…, times, kinds × shapes)."""
    if not len(flip_times) or not len(times):
        width = happened.shape[-1] * basis(rate).shape[1]
        return np.zeros((*happened.shape[:-2], len(times), width))
    last = flip_times.searchsorted(times)
    depth = max(1, (last - flip_times.searchsorted(times - LENGTH)).max())
    recent = last[:, None] - np.arange(1, depth + 1)
    lags = np.where(recent >= 0, times[:, None] - flip_times[recent], 0)
    answers = happened[..., recent, :].swapaxes(-1, -2) @ at_lags(basis(rate), lags)
    return np.asarray(answers.reshape(*answers.shape[:-2], -1))


def onset_regressors(times: Array, rate: float) -> Array:
    """The slower and larger response to the flicker's start, which tells no key from another."""
    return 2 * at_lags(basis(rate), times * ONSET_STRETCH)
