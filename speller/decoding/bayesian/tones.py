"""Decoding SSVEP whose phase is unknown, from each key's sine and cosine terms.

A key's amplitudes have a Gaussian prior for each harmonic. It starts the same in all directions,
and takes the person's shape from calibration trials or from selections.
"""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from speller.decoding.bayesian import noise
from speller.decoding.bayesian.attention import Step
from speller.decoding.trial import Trial
from speller.signals import Array, Block
from speller.stimulus.codebook import Codebook, Flips

STRENGTHS = np.array([1.3, 0.7, 0.3])
"""Before anything is known: each harmonic's power against the noise, after one second."""
SEGMENT = 3.0
COHERENCE = 2.0
"""Seconds for which a response keeps its phase and size."""
CAUTION, UNCALIBRATED = 1.5, 2.5
ALPHA, ALPHA_WIDTH, BURSTS = 10.0, 1.5, 2.0
"""Alpha comes in bursts that mimic a response, so the noise near it is taken to be stronger."""
_PRIOR_LOOKS, _PRIOR_OTHERS = 3.0, 300.0
_KEPT, _REFIT, _TAKEN_OUT = 200, 1.0, 0.9


@dataclass(frozen=True)
class _Segment:
    """`spectrum` is (keys, harmonics, row), scaled so that white noise has a power of 1."""

    key: int | None
    spectrum: Array
    seconds: float


def _outer(vectors: Array) -> Array:
    return np.asarray(vectors[..., :, None] * vectors[..., None, :].conj())


class Tones:
    def __init__(self, frequencies: Array, rate: float, trials: Sequence[Trial] = ()) -> None:
        self.rate, self.frequencies = rate, frequencies
        self.tones = frequencies[:, None] * np.arange(1, len(STRENGTHS) + 1)
        self.products: Array | float = 0.0
        self.samples = 0
        self._segments: deque[_Segment] = deque(maxlen=max(_KEPT, 20 * len(trials)))
        self.calibrated = any(trial.key is not None for trial in trials)
        self.model: tuple[Array, Array, Array] | None = None
        if trials:
            self.channels = trials[0].block.eeg.shape[1]
            parts = [noise.rows_of(trial, rate) for trial in trials]
            whiten = noise.first_filter([rows for _, rows in parts], self.channels)
            for trial, part in zip(trials, parts, strict=True):
                self._add(noise.weighed(*part, whiten, rate, trial.look_start), trial.key)
            self.model = self.solved(self.products, self.samples, self.channels)

    def waves(self, times: Array) -> Array:
        """(keys, harmonics, times). Those that the grid cannot carry are zero."""
        carried = self.tones[..., None] < 0.41 * self.rate
        return np.asarray(np.exp(-2j * np.pi * self.tones[..., None] * times) * carried)

    def _add(self, stretch: noise.Stretch, key: int | None) -> None:
        pieces = max(1, round(len(stretch.times) / self.rate / SEGMENT))
        for part in np.array_split(np.arange(len(stretch.times)), pieces):
            if len(part) < 0.2 * self.rate:
                continue
            weights, rows = stretch.weights[part], stretch.rows[part]
            spectrum = self.waves(stretch.times[part]) * weights @ rows / np.sqrt(weights.sum())
            self._segments.append(_Segment(key, spectrum, weights.sum() / self.rate))
            self.products = self.products + (rows.T * weights) @ rows
            self.samples += len(part)
            if key is not None:
                # Left in, the response would be predicted from its past, and so removed.
                self.products -= 2 * _TAKEN_OUT * (spectrum[key].T @ spectrum[key].conj()).real

    def learn(self, trial: Trial) -> None:
        self.channels = trial.block.eeg.shape[1]
        times, rows = noise.rows_of(trial, self.rate)
        whiten = self.model[0] if self.model else noise.first_filter([rows], self.channels)
        self._add(noise.weighed(times, rows, whiten, self.rate, trial.look_start), trial.key)
        if self.samples:
            self.model = self.solved(self.products, self.samples, self.channels)

    def solved(
        self, products: Array | float, samples: int, channels: int
    ) -> tuple[Array, Array, Array]:
        """The surprise filter; for each key and harmonic, filters after it; and their powers."""
        whiten = noise.surprise_filter(np.asarray(products), samples, channels)
        size, keys = whiten.shape[1], np.arange(len(self.tones))
        eye = np.eye(size)
        shape = (*self.tones.shape, size, size)
        looks, others = np.zeros(shape, complex), np.zeros(shape, complex)
        looked, seconds = np.zeros(len(keys)), np.zeros(len(keys))
        for segment in self._segments:
            power = _outer(segment.spectrum @ whiten)
            others += power
            if (key := segment.key) is not None:
                looks[key] += power[key]
                looked[key] += 1
                seconds[key] += segment.seconds
        looked, seconds = looked[:, None, None, None], seconds[:, None, None, None]
        rest = others - looks + _PRIOR_OTHERS * eye
        rest /= len(self._segments) - looked + _PRIOR_OTHERS
        if not self.calibrated:
            bursts = BURSTS * np.exp(-(((self.tones - ALPHA) / ALPHA_WIDTH) ** 2) / 2)
            rest *= 1 + bursts[..., None, None]
        excess = looks - looked * rest
        usual = STRENGTHS[:, None, None] * eye * 8 / max(8, size)
        pooled = (excess.sum(axis=0) + _PRIOR_LOOKS * usual) / (seconds.sum() + _PRIOR_LOOKS)
        signal = (excess + _PRIOR_LOOKS * pooled) / (seconds + _PRIOR_LOOKS)
        root = np.linalg.inv(np.linalg.cholesky(rest))
        powers, axes = np.linalg.eigh(root @ signal @ root.conj().swapaxes(2, 3))
        carried = self.tones[..., None] < 0.41 * self.rate
        # Faint directions are mostly the noise of the estimate.
        return whiten, axes.conj().swapaxes(2, 3) @ root, 1.5 * (powers - 0.3).clip(0) * carried

    def scorer(self, codebook: Codebook, srate: float) -> "TonesScorer":
        return TonesScorer(self, srate)


class TonesScorer:
    """Without calibration it goes on fitting the noise, from the EEG so far."""

    def __init__(self, tones: Tones, srate: float) -> None:
        self._tones, self._model = tones, tones.model
        self._rows, self._trust = noise.Rows(srate, tones.rate), noise.Trust(tones.rate)
        self.latencies = np.ones(1)  # With the phase unknown, the latency does not matter.
        self.caution = CAUTION if tones.calibrated else UNCALIBRATED
        self._products, self._samples, self._due = tones.products, tones.samples, -np.inf
        self._spectrum: Array | float = 0.0
        self._weight = 0.0

    def score(self, block: Block, flips: Flips) -> list[Step]:
        rate, steps = self._tones.rate, []
        numbers, rows = self._rows(block)
        chunks = np.where(numbers < 0, -1, (numbers - numbers[:1].clip(0)) // (0.1 * rate + 1))
        for chunk in np.unique(chunks):
            times, part = numbers[chunks == chunk] / rate, rows[chunks == chunk]
            weights = self._trust(part @ self._model[0]) if self._model else np.ones(len(part))
            if not self._tones.calibrated:
                self._adapt(times[-1], part, weights, block.eeg.shape[1])
            if chunk >= 0 and self._model:
                steps.append(self._step(times, part, weights, *self._model))
        return steps

    def _adapt(self, now: float, rows: Array, weights: Array, channels: int) -> None:
        self._products = self._products + (rows.T * weights) @ rows
        self._samples += len(rows)
        if now >= self._due and self._samples > 3 * rows.shape[1]:
            self._model = self._tones.solved(self._products, self._samples, channels)
            self._due = now + _REFIT

    def _step(
        self, times: Array, rows: Array, weights: Array, whiten: Array, axes: Array, powers: Array
    ) -> Step:
        rate = self._tones.rate
        kept = np.exp(-len(times) / rate / COHERENCE)
        heard = self._tones.waves(times) * weights @ rows
        spectra = np.stack([kept * self._spectrum + 0 * heard, kept * self._spectrum + heard])
        totals = kept * self._weight + np.array([0, weights.sum()])
        self._spectrum, self._weight = spectra[1], totals[1]
        found = np.abs(axes @ (spectra @ whiten)[..., None])[..., 0] ** 2
        gains = 1 + powers * totals[:, None, None, None] / rate
        before, after = (found * powers / rate / gains - np.log(gains)).sum(axis=(2, 3))
        return Step((after - before)[:, None], times[0], len(times) / rate)
