"""Decoding c-VEP with no calibration: which key's light would any response explain best?

The response is integrated out, with a single spatial pattern. Earlier selections help, and their
labels stay open to revision, so that a wrong first guess cannot lock in a wrong model.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from speller.decoding.bayesian import basis, noise
from speller.decoding.methods.algebra import softmax
from speller.decoding.trial import Trial
from speller.signals import Array
from speller.stimulus.codebook import Codebook, Flips

WINDOW_SECONDS = 20.0
"""The most EEG of one selection that counts, which bounds the cost."""
POOL_TRIALS = 12
"""How many of the latest selections are pooled, and decoded again each time. A response is found in
far fewer."""
GRADUATION, GRADUATION_TRIALS = 100.0, 4
"""The pool's log likelihood ratio, and its labelled trials, at which it becomes a calibration."""
_AMPLITUDE = 0.7
"""The size of an unknown response, against the basis. Expecting less finds weak ones sooner."""
_ONSET_SECONDS = 0.3
"""The first seconds of flicker, which are left out. The onset's own response, and the light's mean,
are alike for every key."""
_LABELLED_FROM = 0.8
"""A trial of the pool counts for a key of this probability, and otherwise for none."""
_SADDLE_ROUNDS = 8
"""Rounds of Newton's method, which converges within five or so."""


@dataclass(frozen=True)
class KeySums:
    """For each key, the products of its regressors with themselves, and with the rows."""

    light: Array
    cross: Array


def key_regressors(codebook: Codebook, flips: Flips, times: Array, rate: float) -> Array:
    """Each key's regressors at these times, (keys, samples, terms)."""
    flips = flips.split(times[0] - 2 * basis.RESPONSE_SECONDS)[1]
    happened = basis.events(codebook, flips, np.zeros(len(codebook)))[..., :2]
    return _AMPLITUDE * basis.regressors(times, flips.times, happened, rate)


def key_sums(
    light: Array, stretch: noise.WeightedRows, start: float = 0, end: float = np.inf
) -> KeySums:
    """The sums over the samples from `start` to `end`. `light` is (keys, samples, terms)."""
    part = slice(*stretch.times.searchsorted([start, end]))
    weighted = (
        light[:, part].swapaxes(1, 2) * (stretch.weights * (stretch.times > _ONSET_SECONDS))[part]
    )
    return KeySums(weighted @ light[:, part], weighted @ stretch.rows[part])


def _likelihood(light: Array, cross: Array) -> Array:
    """The log ratio against noise alone, from (…, terms, terms) and (…, terms, components)."""
    precision = light + np.eye(light.shape[-1])
    fits = np.linalg.eigvalsh(cross.swapaxes(-1, -2) @ np.linalg.solve(precision, cross)) / 2
    count = fits.shape[-1]
    if not count:
        return np.zeros(fits.shape[:-1])
    # The mean over all spatial patterns, by a saddle point. Kume and Wood 2005.
    saddle = fits[..., -1:] + 0.5
    for _ in range(_SADDLE_ROUNDS):
        shares = 0.5 / (saddle - fits)
        total = shares.sum(axis=-1, keepdims=True)
        saddle = saddle + total * (total - 1) / (2 * (shares**2).sum(axis=-1, keepdims=True))
    mean = saddle[..., 0] - count / 2 - np.log(2 * (saddle - fits) / count).sum(axis=-1) / 2
    return np.asarray(mean - np.linalg.slogdet(precision)[1] / 2)


class UncalibratedModel:
    """Scores keys for a person whose response is unknown, helped by a pool of their last trials."""

    def __init__(self, rate: float) -> None:
        self.rate = rate
        self._pool: list[tuple[Trial, KeySums]] = []
        self._labels: list[int | None] = []
        self._products: Array | float = 0.0
        self._samples = 0
        self._certainty = 0.0

    def weighed(self, times: Array, rows: Array, channels: int) -> tuple[noise.WeightedRows, Array]:
        """The rows with their weights, and the surprise filter for them and all earlier EEG."""
        stretch = noise.weighed(times, rows, noise.first_filter([rows], channels), self.rate)
        products, samples = self._products + stretch.products(), self._samples + len(stretch.times)
        return stretch, noise.surprise_filter(products, samples, channels)

    def ratios(self, summed: KeySums, whiten: Array, without: int | None = None) -> Array:
        """Each key's log likelihood ratio against rest, given the labelled trials of the pool."""
        light, cross = self._known(0 * summed.light[0], 0 * summed.cross[0], without)
        after = _likelihood(light + summed.light, (cross + summed.cross) @ whiten)
        return np.asarray(after - _likelihood(light, cross @ whiten))

    def _known(self, light: Array, cross: Array, without: int | None) -> tuple[Array, Array]:
        for number, ((_, summed), key) in enumerate(zip(self._pool, self._labels, strict=True)):
            if key is not None and number != without:
                light, cross = light + summed.light[key], cross + summed.cross[key]
        return light, cross

    def learn(self, trial: Trial) -> None:
        """Add a trial, and decode all of the pool again in the light of the others."""
        times, rows = noise.rows_of(trial.cut(WINDOW_SECONDS), self.rate)
        if not (times >= 0).any():
            return
        stretch, whiten = self.weighed(times, rows, trial.block.eeg.shape[1])
        light = key_regressors(trial.codebook, trial.flips, stretch.times, self.rate)
        summed = key_sums(light, stretch, trial.look_start)
        self._products = self._products + stretch.products()
        self._samples += len(stretch.times)
        self._pool = [*self._pool, (trial.cut(WINDOW_SECONDS), summed)][-POOL_TRIALS:]
        self._labels = [*self._labels, None][-POOL_TRIALS:]
        self._label_pool(whiten)
        light, cross = self._known(0 * summed.light[0], 0 * summed.cross[0], None)
        self._certainty = float(_likelihood(light, cross @ whiten))

    def _label_pool(self, whiten: Array) -> None:
        """Label each trial of the pool again.

        It goes twice over, the latest first, so that each label profits from all the others.
        """
        for number in [*reversed(range(len(self._pool)))] * 2:
            ratios = self.ratios(self._pool[number][1], whiten, number)
            shares = softmax(np.append(ratios - np.log(len(ratios)), 0))[:-1]
            self._labels[number] = int(shares.argmax()) if shares.max() > _LABELLED_FROM else None

    def calibration(self) -> Sequence[Trial]:
        """The pool with its labels, once they agree well enough; until then, nothing."""
        pairs = zip(self._pool, self._labels, strict=True)
        trials = [replace(trial, key=key) for (trial, _), key in pairs if key is not None]
        return trials if self._certainty > GRADUATION and len(trials) >= GRADUATION_TRIALS else []
