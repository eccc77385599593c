"""Decoding flicker that is locked to its onset, once the person's response is known."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from speller.decoding.algebra import softmax
from speller.decoding.bayesian import basis, noise
from speller.decoding.bayesian.attention import Step
from speller.decoding.bayesian.quirks import Quirks
from speller.decoding.bayesian.response import FOLDS, Sums, stimulus_terms, validated
from speller.decoding.trial import Trial
from speller.signals import Array, Block
from speller.stimulus.codebook import Codebook, Flips

TEMPERATURE = 0.9
"""The surprise is never quite white, so its evidence is worth a little less than it claims."""
SEARCH = 0.025
"""Seconds by which the latency may differ from that at calibration."""
MEMORY = 600.0
"""Seconds of learnt EEG beyond which the oldest fades. The calibration never does."""
_CHUNK, _FOCUS = 0.1, 0.25


class Locked:
    """The response, and all that has been learnt about it since calibration."""

    def __init__(self, trials: Sequence[Trial], rate: float, estimates_shrinkage: bool) -> None:
        self.rate, self.channels = rate, trials[0].block.eeg.shape[1]
        parts = [noise.rows_of(trial, rate) for trial in trials]
        whiten = noise.first_filter([rows for _, rows in parts], self.channels)
        stretches = [noise.weighed(*parts.pop(0), whiten, rate, t.look_start) for t in trials]
        self._calibration = Sums.empty(len(whiten), rate)
        self._learnt = Sums.empty(len(whiten), rate)
        total, done, terms = sum(len(s.times) for s in stretches), 0, []
        for trial, stretch in zip(trials, stretches, strict=True):
            terms.append(stimulus_terms(trial, stretch.times, rate).astype(np.float32))
            design = np.hstack([terms[-1], stretch.rows])
            folds = (done + np.arange(len(design))) * FOLDS // max(1, total)
            for fold in np.unique(folds):
                self._calibration.add(fold, design[folds == fold], stretch.weights[folds == fold])
            done += len(design)
        self.response = validated(self._calibration, self.channels, rate)
        self._quirks = Quirks(trials[-1].codebook, self.channels, rate, estimates_shrinkage)
        for trial, stretch, known in zip(trials, stretches, terms, strict=True):
            self._note_quirks(trial, stretch, known)
        self._tabulate()
        reach = round(SEARCH * 2 * rate)
        self._shifts = np.arange(-reach, reach + 1)
        self._usual = softmax(np.log(0.004 + np.exp(-((self._shifts * 120 / rate) ** 2) / 0.8)))
        self.latencies = self._usual
        """How likely each change of latency is, in steps of half a sample."""
        self._unsolved = 0

    def _note_quirks(self, trial: Trial, stretch: noise.Stretch, terms: Array) -> None:
        if trial.key is not None and self._quirks.fits(trial.codebook):
            residue = self.response.residue(terms, stretch)
            self._quirks.add(trial.key, stretch, residue, self.response)

    def _tabulate(self) -> None:
        light = self.response.light.reshape(basis.KINDS, -1, self.response.rank)
        self.kernels = np.einsum("lb,kbr->lkr", basis.basis(self.rate), light)
        self._table = self._quirks.table(self.response)

    def scorer(self, codebook: Codebook, srate: float) -> "LockedScorer":
        belief = self.latencies
        if codebook.frequencies is not None or codebook.segment or codebook.lags() is not None:
            # Here another latency looks like another key.
            belief = self._usual * (np.abs(self._shifts) <= self.rate / 120)
        quirks = self._quirks if self._table is not None and self._quirks.fits(codebook) else None
        near = belief > 0
        return LockedScorer(
            self, codebook, srate, self._shifts[near], belief[near] / belief.sum(), quirks
        )

    def quirk(self, times: Array) -> Array:
        assert self._table is not None
        return self._table.take(self._quirks.places(times, 2), axis=1)

    def learn(self, trial: Trial) -> None:
        """Take in a selection, unless the person seems to have looked only part of the time."""
        scorer = self.scorer(trial.codebook, trial.srate)
        steps = [s for s in scorer.score(trial.block, trial.flips) if s.time >= trial.look_start]
        fits = sum(step.ratios[trial.key] for step in steps) + np.log(scorer.latencies)
        if fits.max() < 0:
            return
        if len(fits) == len(self.latencies):
            self.latencies = 0.9 * softmax(fits) + 0.05 * self.latencies + 0.05 * self._usual
        latency = scorer.shifts[scorer.latencies.argmax()] / (2 * self.rate)
        if abs(scorer.shifts[fits.argmax()] / (2 * self.rate) - latency) > 0.005:
            return  # Until the latency is settled, a trial would blur the response.
        times, rows = noise.rows_of(trial, self.rate)
        stretch = noise.weighed(times, rows, self.response.whiten, self.rate, trial.look_start)
        terms = stimulus_terms(trial, stretch.times, self.rate, latency)
        learnt = self._learnt * min(1, MEMORY * self.rate / max(1, self._learnt.samples.sum()))
        learnt.add(int(learnt.samples.argmin()), np.hstack([terms, stretch.rows]), stretch.weights)
        self._learnt = learnt
        self._note_quirks(trial, replace(stretch, times=stretch.times - latency), terms)
        self._unsolved += len(stretch.times)
        if self._unsolved > 0.04 * (learnt.samples + self._calibration.samples).sum():
            self._solve()

    def _solve(self) -> None:
        self.response = validated(self._calibration + self._learnt, self.channels, self.rate)
        self._unsolved = 0
        self._tabulate()

    def learnt(self) -> dict[str, Array]:
        sums = self._learnt
        return {"products": sums.products, "samples": sums.samples, "latencies": self.latencies}

    def recall(self, learnt: Mapping[str, Array]) -> None:
        self._learnt, known = self._calibration * 0, self._usual
        if learnt and learnt["products"].shape == self._learnt.products.shape:
            self._learnt = Sums(learnt["products"], learnt["samples"])
            known = (learnt["latencies"] + self._usual) / 2
        # On another day, the screen or the amplifier may be another.
        self.latencies = 0.4 * known + 0.6 / len(known)
        self._solve()


class LockedScorer:
    """Scores every key at every latency, against the light that was really shown."""

    caution = 0.0

    def __init__(
        self,
        model: Locked,
        codebook: Codebook,
        srate: float,
        shifts: Array,
        latencies: Array,
        quirks: Quirks | None,
    ) -> None:
        self._model, self._codebook, self._quirky = model, codebook, quirks is not None
        self.shifts, self.latencies = shifts, latencies
        self._rows, self._trust = noise.Rows(srate, model.rate), noise.Trust(model.rate, _FOCUS)
        self._light = np.zeros(len(codebook))
        self._times, self._events = np.empty(0), np.empty((len(codebook), 0, basis.KINDS))
        delays = np.zeros(len(codebook)) if codebook.delays is None else codebook.delays
        self._rasters = [(delay, np.flatnonzero(delays == delay)) for delay in np.unique(delays)]

    def score(self, block: Block, flips: Flips) -> list[Step]:
        rate, response = self._model.rate, self._model.response
        if len(flips):
            happened = basis.events(self._codebook, flips, self._light)
            self._light = self._codebook.light[:, flips.frames[-1] % self._codebook.frames]
            self._times = np.concatenate([self._times, flips.times])
            self._events = np.concatenate([self._events, happened], axis=1)
        numbers, rows = self._rows(block)
        surprise = rows @ response.whiten
        weights, surprise = self._trust(surprise), surprise[:, : response.rank]
        if len(numbers) and numbers[0] < rate * basis.LENGTH / basis.ONSET_STRETCH:
            surprise -= basis.onset_regressors(numbers / rate, rate) @ response.onset
        size = round(_CHUNK * rate) + 1
        return [
            self._step(int(numbers[n]), surprise[n : n + size], weights[n : n + size])
            for n in range(numbers.searchsorted(0), len(numbers), size)
        ]

    def _step(self, first: int, surprise: Array, weights: Array) -> Step:
        rate, count, reach = self._model.rate, len(weights), int(self.shifts[-1])
        expected = self._expected(
            np.arange(2 * first - reach, 2 * (first + count) + reach - 1) / (2 * rate)
        )
        # Each latency meets the samples at other points of the expected response.
        placed = np.zeros((expected.shape[1], len(self.shifts), surprise.shape[1] + 1))
        points = np.arange(reach, 2 * count + reach, 2)[:, None] - self.shifts
        terms = np.concatenate([surprise, np.full((count, 1), -0.5)], axis=1) * weights[:, None]
        placed[points, np.arange(len(self.shifts))] = terms[:, None]
        power = np.einsum("kpr,kpr->kp", expected, expected)
        both = np.concatenate([expected, power[..., None]], axis=2).reshape(len(expected), -1)
        ratios = TEMPERATURE * both @ placed.swapaxes(1, 2).reshape(both.shape[1], -1)
        return Step(ratios, first / rate, count / rate)

    def _expected(self, times: Array) -> Array:
        """(keys, times, components)."""
        old, new = self._times.searchsorted([times[0] - basis.LENGTH, times[-1]])
        self._times, self._events = self._times[old:], self._events[:, old:]
        lags, kernels = times - self._times[: new - old, None], self._model.kernels
        happened = self._events[:, : new - old].reshape(len(self._events), -1)
        expected = np.empty((len(happened), len(times) * kernels.shape[2]))
        for delay, keys in self._rasters:
            answers = basis.at_lags(kernels, lags - delay).swapaxes(1, 2)
            expected[keys] = happened[keys] @ answers.reshape(-1, expected.shape[1])
        shaped = expected.reshape(len(happened), len(times), -1)
        return shaped + self._model.quirk(times) if self._quirky else shaped
