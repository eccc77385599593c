"""The evidence that a time-locked model finds in EEG as it arrives."""

from typing import TYPE_CHECKING

import numpy as np

from speller.decoding.bayesian import basis, noise
from speller.decoding.bayesian.evidence import EvidenceStep
from speller.signals import Array, Block
from speller.stimulus.codebook import Codebook, Flips

if TYPE_CHECKING:
    from speller.decoding.bayesian.time_locked import TimeLockedModel

_STEP_SECONDS = 0.1
"""The longest step of evidence, where EEG comes in larger blocks."""
_FIRST_COMPONENT_FOCUS = 0.25
"""The first component's weight in judging the noise. Noise matters most where the response is
strongest. Tuned on the c-VEP recordings."""


class TimeLockedScorer:
    """Scores every key at every latency, against the light that was really shown."""

    caution = 0.0

    def __init__(
        self,
        model: "TimeLockedModel",
        codebook: Codebook,
        srate: float,
        shifts: Array,
        latencies: Array,
        has_residuals: bool,
    ) -> None:
        self._model, self._codebook, self._has_residuals = model, codebook, has_residuals
        self.shifts, self.latencies = shifts, latencies
        self._gain = model.gain_at(codebook.contrast)
        self._rows, self._noise_weights = (
            noise.LaggedRows(srate, model.rate),
            noise.NoiseWeights(model.rate, _FIRST_COMPONENT_FOCUS),
        )
        self._levels = model.light.levels(codebook)
        self._light = np.zeros(len(self._levels))
        self._times, self._events = np.empty(0), np.empty((len(codebook), 0, model.light.kinds))
        delays = np.zeros(len(codebook)) if codebook.delays is None else codebook.delays
        self._rasters = [(delay, np.flatnonzero(delays == delay)) for delay in np.unique(delays)]

    def score(self, block: Block, flips: Flips) -> list[EvidenceStep]:
        self._note_light(flips)
        numbers, surprise, weights = self._surprise(block)
        size = round(_STEP_SECONDS * self._model.rate) + 1
        return [
            self._step(int(numbers[n]), surprise[n : n + size], weights[n : n + size])
            for n in range(numbers.searchsorted(0), len(numbers), size)
        ]

    def _note_light(self, flips: Flips) -> None:
        if len(flips):
            happened = self._model.light.events(self._codebook, flips, self._light)
            self._light = self._levels[:, flips.frames[-1] % self._codebook.frames]
            self._times = np.concatenate([self._times, flips.times])
            self._events = np.concatenate([self._events, happened], axis=1)

    def _surprise(self, block: Block) -> tuple[Array, Array, Array]:
        """The samples' numbers, what their past and the onset leave unexplained, their weights."""
        rate, response = self._model.rate, self._model.response
        numbers, rows = self._rows(block)
        surprise = rows @ response.whiten
        weights, surprise = self._noise_weights(surprise), surprise[:, : response.rank]
        if len(numbers) and numbers[0] < rate * basis.RESPONSE_SECONDS / basis.ONSET_SLOWING:
            surprise -= self._gain * basis.onset_regressors(numbers / rate, rate) @ response.onset
        return numbers, surprise, weights

    def _step(self, first: int, surprise: Array, weights: Array) -> EvidenceStep:
        """The evidence of the samples from number `first` on."""
        rate, count = self._model.rate, len(weights)
        ratios = self._ratios(self._expected_by_key(first, count), surprise, weights)
        return EvidenceStep(ratios, first / rate, count / rate)

    def _expected_by_key(self, first: int, count: int) -> Array:
        """Each key's expected response m beside |m|², at every half sample that a latency meets."""
        reach = int(self.shifts[-1])
        half_samples = np.arange(2 * first - reach, 2 * (first + count) + reach - 1)
        expected = self._gain * self._expected(half_samples / (2 * self._model.rate))
        power = np.einsum("kpr,kpr->kp", expected, expected)
        return np.concatenate([expected, power[..., None]], axis=2)

    def _ratios(self, by_key: Array, surprise: Array, weights: Array) -> Array:
        """The weighted sum of z·m − |m|²/2, for the surprise z and each expected response m.

        One product of matrices gives it for all keys and latencies: [m, |m|²] by [z, −½].
        """
        count, reach = len(weights), int(self.shifts[-1])
        terms = np.concatenate([surprise, np.full((count, 1), -0.5)], axis=1) * weights[:, None]
        # Each latency meets the samples at other points of the expected response.
        points = np.arange(reach, 2 * count + reach, 2)[:, None] - self.shifts
        placed = np.zeros((by_key.shape[1], len(self.shifts), terms.shape[1]))
        placed[points, np.arange(len(self.shifts))] = terms[:, None]
        by_latency = placed.swapaxes(1, 2).reshape(-1, len(self.shifts))
        return np.asarray(self._model.temperature * by_key.reshape(len(by_key), -1) @ by_latency)

    def _expected(self, times: Array) -> Array:
        """The response that each key should give at these times: (keys, times, components)."""
        old, new = self._times.searchsorted([times[0] - basis.RESPONSE_SECONDS, times[-1]])
        self._times, self._events = self._times[old:], self._events[:, old:]
        lags, kernels = times - self._times[: new - old, None], self._model.kernels
        happened = self._events[:, : new - old].reshape(len(self._events), -1)
        expected = np.empty((len(happened), len(times) * kernels.shape[2]))
        for delay, keys in self._rasters:
            answers = basis.at_lags(kernels, lags - delay).swapaxes(1, 2)
            expected[keys] = happened[keys] @ answers.reshape(-1, expected.shape[1])
        shaped = expected.reshape(len(happened), len(times), -1)
        return shaped + self._model.residuals_at(times) if self._has_residuals else shaped
