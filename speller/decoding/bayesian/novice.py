"""Decoding c-VEP with no calibration: which key's light would any response explain best?

The response is integrated out, with a single spatial pattern. Earlier selections help, and their
labels stay open to revision, so that a wrong first guess cannot lock in a wrong model.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from speller.decoding.algebra import softmax
from speller.decoding.bayesian import basis, noise
from speller.decoding.gaze import GazePrior, Looks
from speller.decoding.trial import Trial
from speller.signals import Array, Block
from speller.stimulus.codebook import Codebook, Flips

WINDOW, EVERY, EARLIEST = 20.0, 0.5, 2.0
TEMPERATURE, CAUTION = 0.9, 0.5
POOL = 12
GRADUATION = 100.0
"""The log likelihood ratio of the pool at which its labels are taken for a calibration."""
_GAIN = 0.7
SHORTEST_LOOK_DWELLS, LOOK_GROWTH = 2.5, 1.5
"""The looks that are tried: the shortest is too long for a glance to fill, and each next longer."""
START_ODDS, START_FADING, LATE_START_RATE = 0.6, 2.5, 0.001
"""The odds against rest that a choice begins at all, mostly within seconds; later, per second."""


@dataclass(frozen=True)
class _Summed:
    """For each key, the products of its regressors with themselves, and with the rows."""

    light: Array
    cross: Array


def _regressors(codebook: Codebook, flips: Flips, times: Array, rate: float) -> Array:
    flips = flips.split(times[0] - 2 * basis.LENGTH)[1]
    happened = basis.events(codebook, flips, np.zeros(len(codebook)))[..., :2]
    return _GAIN * basis.regressors(times, flips.times, happened, rate)


def _summed(light: Array, stretch: noise.Stretch, start: float = 0, end: float = np.inf) -> _Summed:
    """The sums over the samples from `start` to `end`. `light` is (keys, samples, terms)."""
    part = slice(*stretch.times.searchsorted([start, end]))
    # The onset's own response, and the light's mean, are alike for every key.
    weighted = light[:, part].swapaxes(1, 2) * (stretch.weights * (stretch.times > 0.3))[part]
    return _Summed(weighted @ light[:, part], weighted @ stretch.rows[part])


def _likelihood(light: Array, cross: Array) -> Array:
    """The log ratio against noise alone, from (…, terms, terms) and (…, terms, components)."""
    precision = light + np.eye(light.shape[-1])
    fits = np.linalg.eigvalsh(cross.swapaxes(-1, -2) @ np.linalg.solve(precision, cross)) / 2
    count = fits.shape[-1]
    if not count:
        return np.zeros(fits.shape[:-1])
    # The mean over all spatial patterns, by a saddle point. Kume and Wood 2005.
    saddle = fits[..., -1:] + 0.5
    for _ in range(8):
        shares = 0.5 / (saddle - fits)
        total = shares.sum(axis=-1, keepdims=True)
        saddle = saddle + total * (total - 1) / (2 * (shares**2).sum(axis=-1, keepdims=True))
    mean = saddle[..., 0] - count / 2 - np.log(2 * (saddle - fits) / count).sum(axis=-1) / 2
    return np.asarray(mean - np.linalg.slogdet(precision)[1] / 2)


class Novice:
    def __init__(self, rate: float) -> None:
        self.rate = rate
        self._pool: list[tuple[Trial, _Summed]] = []
        self._labels: list[int | None] = []
        self._products: Array | float = 0.0
        self._samples = 0
        self._certainty = 0.0

    def weighed(self, times: Array, rows: Array, channels: int) -> tuple[noise.Stretch, Array]:
        """The stretch, and the surprise filter for it and all before it."""
        stretch = noise.weighed(times, rows, noise.first_filter([rows], channels), self.rate)
        products, samples = self._products + stretch.products(), self._samples + len(stretch.times)
        return stretch, noise.surprise_filter(products, samples, channels)

    def ratios(self, summed: _Summed, whiten: Array, without: int | None = None) -> Array:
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
        times, rows = noise.rows_of(trial.cut(WINDOW), self.rate)
        if not (times >= 0).any():
            return
        stretch, whiten = self.weighed(times, rows, trial.block.eeg.shape[1])
        light = _regressors(trial.codebook, trial.flips, stretch.times, self.rate)
        summed = _summed(light, stretch, trial.look_start)
        self._products = self._products + stretch.products()
        self._samples += len(stretch.times)
        self._pool = [*self._pool, (trial.cut(WINDOW), summed)][-POOL:]
        self._labels = [*self._labels, None][-POOL:]
        for number in [*reversed(range(len(self._pool)))] * 2:
            ratios = self.ratios(self._pool[number][1], whiten, number)
            shares = softmax(np.append(ratios - np.log(len(ratios)), 0))[:-1]
            self._labels[number] = int(shares.argmax()) if shares.max() > 0.8 else None
        light, cross = self._known(0 * summed.light[0], 0 * summed.cross[0], None)
        self._certainty = float(_likelihood(light, cross @ whiten))

    def calibration(self) -> Sequence[Trial]:
        """The pool with its labels, once they agree well enough; until then, nothing."""
        pairs = zip(self._pool, self._labels, strict=True)
        trials = [replace(trial, key=key) for (trial, _), key in pairs if key is not None]
        return trials if self._certainty > GRADUATION and len(trials) >= 4 else []


@dataclass(frozen=True)
class _Window:
    """The EEG up to `now`, each key's regressors for it, and the filter that whitens it."""

    now: float
    stretch: noise.Stretch
    light: Array
    whiten: Array


class _Windows:
    """Collects the latest EEG, and hands it out now and then, since scoring it is slow."""

    def __init__(self, novice: Novice, codebook: Codebook, srate: float) -> None:
        self._novice, self._codebook = novice, codebook
        self._rows = noise.Rows(srate, novice.rate)
        self._waiting: list[tuple[Array, Array]] = []
        self._kept: list[tuple[Array, Array, Array]] = []
        self._flips = Flips.none()
        self._due = EARLIEST

    def push(self, block: Block, flips: Flips) -> _Window | None:
        rate = self._novice.rate
        self._flips = Flips.join([self._flips, flips])
        self._waiting.append(self._rows(block))
        if not len(block):
            return None
        # A whole window that comes at once wants an answer, however short it is.
        if (now := block.times[-1]) < self._due - 0.02 and now - max(0, block.times[0]) < 0.4:
            return None
        self._due = now + EVERY
        numbers, rows = (np.concatenate(parts) for parts in zip(*self._waiting, strict=True))
        times, rows = (numbers / rate)[kept := numbers >= max(0, now - WINDOW) * rate], rows[kept]
        light = _regressors(self._codebook, self._flips, times, rate).swapaxes(0, 1)
        self._flips, self._waiting = self._flips.split(now - 1)[1], []
        self._kept = [part for part in self._kept if part[0][0] > now - WINDOW]
        self._kept.append((times, rows, light))
        times, rows, light = (np.concatenate(parts) for parts in zip(*self._kept, strict=True))
        stretch, whiten = self._novice.weighed(times, rows, block.eeg.shape[1])
        return _Window(now, stretch, light.swapaxes(0, 1), whiten)


class NoviceReading:
    """Takes the gaze to be on one key for all of the window."""

    def __init__(self, novice: Novice, codebook: Codebook, srate: float) -> None:
        self._novice, self._windows = novice, _Windows(novice, codebook, srate)
        self._evidence = np.full(len(codebook), -CAUTION)

    def push(self, block: Block, flips: Flips) -> None:
        if window := self._windows.push(block, flips):
            ratios = self._novice.ratios(_summed(window.light, window.stretch), window.whiten)
            # Once the window slides, each look is a fresh chance of a false selection.
            self._evidence = TEMPERATURE * ratios - CAUTION * (1 + 3 * (window.now > WINDOW))

    def evidence(self, window: float) -> Array:
        return self._evidence


class NoviceGazeReading:
    """Tries looks of several lengths that last until now.

    Without a known response the evidence is no sum of steps, so the gaze filter cannot take it.
    """

    def __init__(
        self, novice: Novice, codebook: Codebook, srate: float, prior: GazePrior, dwell: float
    ) -> None:
        self._novice, self._windows = novice, _Windows(novice, codebook, srate)
        self._prior, self._shortest = prior, min(SHORTEST_LOOK_DWELLS * dwell, WINDOW / 2)
        self._looks = Looks(*np.zeros((3, len(codebook))))

    def push(self, block: Block, flips: Flips) -> None:
        if (window := self._windows.push(block, flips)) and (starts := self._starts(window)):
            log_odds = self._log_odds(window, starts)
            shares = softmax(np.append(log_odds, 0))[:-1].reshape(log_odds.shape)
            chosen, since = shares.sum(axis=0), np.array(starts)[log_odds.argmax(axis=0)]
            self._looks = Looks(chosen, chosen, since)

    def _starts(self, window: _Window) -> list[float]:
        """When each of the looks began, the latest first."""
        first, length, starts = float(window.stretch.times[0]), self._shortest, []
        while window.now - length > first:
            starts.append(window.now - length)
            length *= LOOK_GROWTH
        return [*starts, first] if starts else []

    def _log_odds(self, window: _Window, starts: list[float]) -> Array:
        """Of each look at each key against rest, (starts, keys)."""
        prior, rows = self._prior, []
        light, cross = np.zeros(1), np.zeros(1)
        for start, end in zip(starts, [window.now + 1, *starts], strict=False):
            piece = _summed(window.light, window.stretch, start, end)
            light, cross = light + piece.light, cross + piece.cross
            ratios = self._novice.ratios(_Summed(light, cross), window.whiten)
            # Each look stands for those that began between it and the next shorter.
            odds = prior.choices * _start_odds(start, min(end, start + self._shortest))
            if prior.lingering is not None and start < prior.hold:
                odds[prior.lingering] = 0
            with np.errstate(divide="ignore"):
                rows.append(TEMPERATURE * ratios + np.log(odds) - prior.caution)
        return np.array(rows)

    def looks(self) -> Looks:
        return self._looks


def _start_odds(earliest: float, latest: float) -> float:
    """The odds against rest that a choice begins between these times."""
    early = math.exp(-earliest / START_FADING) - math.exp(-latest / START_FADING)
    return START_ODDS * early + LATE_START_RATE * (latest - earliest)
