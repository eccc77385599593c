"""Decoding flicker that is locked to its onset, once the person's response is known."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from speller.decoding.bayesian import basis, noise
from speller.decoding.bayesian.arcs import ArcShares
from speller.decoding.bayesian.contrast import ContrastGains
from speller.decoding.bayesian.fading import Fading
from speller.decoding.bayesian.key_residuals import KeyResiduals
from speller.decoding.bayesian.light import KeyLight, Light, OnOffLight
from speller.decoding.bayesian.misfit import Misfit, TrialInFold, misfit_of
from speller.decoding.bayesian.response import (
    FOLDS,
    CrossProducts,
    Response,
    events_from_dark,
    stimulus_terms,
    validated,
)
from speller.decoding.bayesian.time_locked_scorer import TimeLockedScorer
from speller.decoding.methods.algebra import softmax
from speller.decoding.trial import Trial
from speller.settings.schema import DecoderSettings
from speller.signals import Array
from speller.stimulus.codebook import Codebook, Flips

TEMPERATURE = 0.9
"""The factor on all evidence. The surprise is never quite white, so its evidence is worth a little
less than it claims."""
SEARCH_SECONDS = 0.025
"""By how much the latency may differ from that at calibration: a frame and a half."""
ALIKE_SEARCH_SECONDS = 1 / 240
"""The same where keys differ only in timing, and another latency would look like another key."""
MEMORY_SECONDS = 600.0
"""The seconds of learnt EEG beyond which the oldest fades, so that a slow change is followed."""
_USUAL_LATENCY_SPREAD, _ODD_LATENCY = 0.8, 0.004
"""The prior on the latency. Within a session it holds to about 3 ms, and any other keeps the second
number as its chance beside that."""
_LATENCY_MIX = (0.9, 0.05, 0.05)
"""The latency's prior after a selection: the shares of its own latency, the one before, and the
calibration's."""
_UNKNOWN_LATENCY = 0.6
"""The chance that on another day the screen or the amplifier is another."""
_SETTLED_SECONDS = 0.005
"""How far a selection's latency may be from the likeliest to be learnt from. One that is further
would blur the response."""
_SOLVE_AFTER_SHARE = 0.04
"""The share of new EEG that solving waits for, since it takes tens of milliseconds."""
_TRIED_SECONDS = 2.0
"""How much of a code is tried, to see how much evidence it gives: about one cycle."""


def _light_of(codebook: Codebook, settings: DecoderSettings) -> Light:
    if settings.arcs == "learnt" and codebook.patches is not None:
        return ArcShares.guessed(codebook)
    return OnOffLight() if settings.traits.adapts and codebook.on_off else KeyLight()


def _folds(stretches: Sequence[noise.WeightedRows]) -> list[Array]:
    """Each sample's fold. The folds are of equal length, and follow one another."""
    ends = np.cumsum([len(stretch.times) for stretch in stretches])
    return np.split(np.arange(ends[-1]) * FOLDS // max(1, ends[-1]), ends[:-1])


def _held_out(
    trials: Sequence[Trial], stretches: Sequence[noise.WeightedRows], terms: Sequence[Array]
) -> list[TrialInFold]:
    """Of each trial, the part that lies in the same fold as its middle."""
    parts = []
    for trial, whole, known, folds in zip(trials, stretches, terms, _folds(stretches), strict=True):
        if len(folds):
            fold = int(folds[len(folds) // 2])
            part = slice(*folds.searchsorted([fold, fold + 1]))
            stretch = noise.WeightedRows(whole.times[part], whole.rows[part], whole.weights[part])
            parts.append(TrialInFold(fold, trial.key, stretch, known[part]))
    return parts


class TimeLockedModel:
    """A person's response to light, fitted to their calibration and to selections since.

    The calibration never fades.
    """

    response: Response

    def __init__(self, trials: Sequence[Trial], settings: DecoderSettings) -> None:
        self.rate = rate = settings.rate
        self.channels = trials[0].block.eeg.shape[1]
        self.gains = ContrastGains(trials[-1].codebook.contrast if settings.traits.adapts else None)
        self.fading = Fading()
        self.light = _light_of(trials[-1].codebook, settings)
        stretches = self._weighed(trials)
        terms = self._regress(trials, stretches)
        if isinstance(self.light, ArcShares):
            certainty = self.response.certainty  # Afterwards, the folds have had a say in the fit.
            self.light = self._learnt_arcs(self.light, trials, stretches, terms)
            terms = self._regress(trials, stretches)
            self.response = replace(self.response, certainty=certainty)
        self._learnt, self._unsolved_samples = self._calibration * 0, 0
        self._key_residuals = KeyResiduals(
            trials[-1].codebook, self.channels, rate, settings.shrinkage == "estimated"
        )
        for trial, stretch, known in zip(trials, stretches, terms, strict=True):
            self._note_residue(trial, stretch, known)
        self.misfit = Misfit()
        if settings.traits.checks_fit:
            self.misfit = misfit_of(self.response, _held_out(trials, stretches, terms), TEMPERATURE)
            if trials[-1].codebook.frequencies is not None and settings.shrinkage == "fixed":
                self._check_residuals(trials, stretches, terms)
        self.temperature = TEMPERATURE * self.misfit.trust
        self._tabulate()
        reach = round(SEARCH_SECONDS * 2 * rate)
        self._shifts = np.arange(-reach, reach + 1)
        """The changes of latency that are tried, in half samples."""
        near = np.exp(-((self._shifts * 120 / rate) ** 2) / _USUAL_LATENCY_SPREAD)
        self.latencies = self._usual = softmax(np.log(_ODD_LATENCY + near))
        """How likely each of them is."""

    def _weighed(self, trials: Sequence[Trial]) -> list[noise.WeightedRows]:
        parts = [noise.rows_of(trial, self.rate) for trial in trials]
        whiten = noise.first_filter([rows for _, rows in parts], self.channels)
        # Each part is let go once it is used, which halves the memory.
        return [noise.weighed(*parts.pop(0), whiten, self.rate, t.look_start) for t in trials]

    def _regress(self, trials: Sequence[Trial], stretches: list[noise.WeightedRows]) -> list[Array]:
        """Fit the response to the calibration, and return each trial's regressors."""
        terms = [
            stimulus_terms(trial, stretch.times, self.rate, source=self.light).astype(np.float32)
            for trial, stretch in zip(trials, stretches, strict=True)
        ]
        self._calibration = self._in_folds(stretches, terms)
        self.response = validated(self._calibration, self.channels, self.rate, self.light.kinds)
        return terms

    def _learnt_arcs(
        self,
        arcs: ArcShares,
        trials: Sequence[Trial],
        stretches: list[noise.WeightedRows],
        terms: list[Array],
    ) -> ArcShares:
        """Each key's share of each arc, as far as its trials show that."""
        light, count = self.response.light, arcs.shares.shape[1]
        for key in {trial.key for trial in trials if trial.key is not None}:
            parts, residues = [], []
            for n in (n for n, trial in enumerate(trials) if trial.key == key):
                scale = np.sqrt(stretches[n].weights)[:, None]
                parts.append(
                    arcs.by_arc(scale * terms[n][:, : len(light)], light).reshape(count, -1)
                )
                residues.append((scale * self.response.residue(terms[n], stretches[n])).ravel())
            arcs = arcs.corrected(key, np.hstack(parts), np.hstack(residues))
        return arcs

    def _in_folds(self, stretches: list[noise.WeightedRows], terms: list[Array]) -> CrossProducts:
        sums = CrossProducts.empty(stretches[0].rows.shape[1], self.rate, self.light.kinds)
        for stretch, known, folds in zip(stretches, terms, _folds(stretches), strict=True):
            design = np.hstack([known, stretch.rows])
            for fold in np.unique(folds):
                sums.add(fold, design[folds == fold], stretch.weights[folds == fold])
        return sums

    def _note_residue(self, trial: Trial, stretch: noise.WeightedRows, terms: Array) -> None:
        if trial.key is not None and self._key_residuals.fits(trial.codebook):
            residue = self.response.residue(terms, stretch) / self.gain_at(trial.codebook.contrast)
            self._key_residuals.add(trial.key, stretch, residue, self.response)

    def _check_residuals(
        self, trials: Sequence[Trial], stretches: list[noise.WeightedRows], terms: list[Array]
    ) -> None:
        seen = [
            (trial.key, stretch, self.response.residue(known, stretch))
            for trial, stretch, known in zip(trials, stretches, terms, strict=True)
            if trial.key is not None and self._key_residuals.fits(trial.codebook)
        ]
        self._key_residuals.check(seen, self.response)

    def _tabulate(self) -> None:
        light = self.response.light.reshape(self.light.kinds, -1, self.response.rank)
        self.kernels = np.einsum("lb,kbr->lkr", basis.basis(self.rate), light)
        # Beside so faint a response, the noise in the keys' own parts would treble the errors.
        faint = isinstance(self.light, OnOffLight)
        self._table = None if faint else self._key_residuals.table(self.response)

    def scorer(self, codebook: Codebook, srate: float) -> TimeLockedScorer:
        """A scorer for a new stretch of flicker, at the latencies that these codes allow."""
        chances = self.latencies
        if codebook.frequencies is not None or codebook.segment or codebook.lags() is not None:
            chances = self._usual * (np.abs(self._shifts) <= ALIKE_SEARCH_SECONDS * 2 * self.rate)
        has_residuals = self._table is not None and self._key_residuals.fits(codebook)
        near = chances > 0
        return TimeLockedScorer(
            self, codebook, srate, self._shifts[near], chances[near] / chances.sum(), has_residuals
        )

    def residuals_at(self, times: Array) -> Array:
        """What each key's own pattern adds to the response at these times."""
        assert self._table is not None
        return self._table.take(self._key_residuals.places(times, 2), axis=1)

    def learn(self, trial: Trial) -> None:
        """Take in a selection, unless the person seems to have looked only part of the time."""
        scorer = self.scorer(trial.codebook, trial.srate)
        steps = [s for s in scorer.score(trial.block, trial.flips) if s.time >= trial.look_start]
        fits = sum(step.ratios[trial.key] for step in steps) + np.log(scorer.latencies)
        if fits.max() < 0:
            return
        if len(fits) == len(self.latencies):
            own, before, usual = _LATENCY_MIX
            self.latencies = own * softmax(fits) + before * self.latencies + usual * self._usual
        seconds = scorer.shifts / (2 * self.rate)
        latency = seconds[scorer.latencies.argmax()]
        if abs(seconds[fits.argmax()] - latency) <= _SETTLED_SECONDS:
            self._add(trial, latency)

    def _add(self, trial: Trial, latency: float) -> None:
        times, rows = noise.rows_of(trial, self.rate)
        stretch = noise.weighed(times, rows, self.response.whiten, self.rate, trial.look_start)
        terms = stimulus_terms(trial, stretch.times, self.rate, latency, self.light)
        terms *= self._measure_gain(trial.codebook.contrast, terms, stretch)
        if self.fading.gain < 1:
            return  # It may soon be over, and must not become part of the response.
        kept = min(1, MEMORY_SECONDS * self.rate / max(1, self._learnt.samples.sum()))
        self._learnt = learnt = self._learnt * kept
        learnt.add(int(learnt.samples.argmin()), np.hstack([terms, stretch.rows]), stretch.weights)
        self._note_residue(trial, replace(stretch, times=stretch.times - latency), terms)
        self._unsolved_samples += len(stretch.times)
        samples = (learnt.samples + self._calibration.samples).sum()
        if self._unsolved_samples > _SOLVE_AFTER_SHARE * samples:
            self._solve()

    def _measure_gain(
        self, contrast: float | None, terms: Array, stretch: noise.WeightedRows
    ) -> float:
        """Learn how large the response is at a selection's contrast, and return that."""
        expected = terms @ np.vstack([self.response.light, self.response.onset])
        surprise = self.response.residue(terms, stretch) + expected
        weighted = expected * stretch.weights[:, None]
        found, power = float(np.sum(weighted * surprise)), float(np.sum(weighted * expected))
        if self.fading.gain < 1:
            whole = self.gains.of(contrast)
            self.fading.add(whole * found, whole**2 * power)
        else:
            self.gains.add(contrast, found, power)
        return self.gain_at(contrast)

    def gain_at(self, contrast: float | None) -> float:
        """How large the response is now at a contrast, against the one that was fitted."""
        return self.gains.of(contrast) * self.fading.gain

    def evidence_rate(self, codebook: Codebook) -> float:
        """The log likelihood ratio against rest that a second on the first key should give."""
        times = basis.RESPONSE_SECONDS + np.arange(round(_TRIED_SECONDS * self.rate)) / self.rate
        flips = Flips.perfect(codebook.frame_rate, times[-1])
        happened = events_from_dark(codebook, flips, self.light)[0]
        expected = basis.regressors(times, flips.times, happened, self.rate) @ self.response.light
        power = self.gain_at(codebook.contrast) ** 2 * np.sum(expected**2)
        return float(self.temperature * power / 2 / _TRIED_SECONDS)

    def _solve(self) -> None:
        sums = self._calibration + self._learnt
        self.response = validated(sums, self.channels, self.rate, self.light.kinds)
        self._unsolved_samples = 0
        self._tabulate()

    def learnt(self) -> dict[str, Array]:
        """The sums and the latencies that selections have added to the calibration."""
        sums = self._learnt
        return {"products": sums.products, "samples": sums.samples, "latencies": self.latencies}

    def recall(self, learnt: Mapping[str, Array]) -> None:
        """Go back to what `learnt` once returned, or with nothing that fits, to the calibration."""
        self._learnt, known = self._calibration * 0, self._usual
        self.gains.forget()
        if learnt and all(learnt[name].shape == own.shape for name, own in self.learnt().items()):
            self._learnt = CrossProducts(learnt["products"], learnt["samples"])
            known = (learnt["latencies"] + self._usual) / 2
        self.latencies = (1 - _UNKNOWN_LATENCY) * known + _UNKNOWN_LATENCY / len(known)
        self._solve()
