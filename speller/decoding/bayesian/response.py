"""A person's response to light, solved from running sums."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from scipy import linalg

from speller.decoding.bayesian.basis import KINDS, basis, onset_regressors, regressors
from speller.decoding.bayesian.light import KeyLight, Light
from speller.decoding.bayesian.noise import WeightedRows, floored, whitening
from speller.decoding.trial import Trial
from speller.signals import Array
from speller.stimulus.codebook import Codebook, Flips

FOLDS = 5
"""Parts of the EEG that are left out in turn, to see how large the response really is."""
RANK = 6
"""The most spatial components. Further ones add under 1 % to the evidence on real EEG."""
_LEAST_SHARE = 0.05
"""A component with less of its power beyond chance is dropped, unless it is the first."""
_GAIN_PRIOR = 4
"""The weight of the prior that the gain is 1. Where little response was expected, its measured gain
is mostly noise."""
_GAIN_LIMITS = (0.1, 1.5)
"""The least and the most gain. A response is never quite written off, nor taken to be much larger
than it was fitted."""


@dataclass(frozen=True)
class CrossProducts:
    """Weighted products of [light, onset, row] in each fold, and how many samples each holds."""

    products: Array
    samples: Array

    @staticmethod
    def empty(row: int, rate: float, kinds: int = KINDS) -> "CrossProducts":
        """Sums of nothing yet, for rows of `row` terms."""
        size = (kinds + 1) * basis(rate).shape[1] + row
        return CrossProducts(np.zeros((FOLDS, size, size)), np.zeros(FOLDS))

    def add(self, fold: int, design: Array, weights: Array) -> None:
        """Add weighted samples of [light, onset, row] to a fold."""
        scaled = design * np.sqrt(weights)[:, None]
        self.products[fold] += scaled.T @ scaled
        self.samples[fold] += len(weights)

    def __add__(self, other: "CrossProducts") -> "CrossProducts":
        return CrossProducts(self.products + other.products, self.samples + other.samples)

    def __mul__(self, share: float) -> "CrossProducts":
        return CrossProducts(share * self.products, share * self.samples)


def events_from_dark(codebook: Codebook, flips: Flips, source: Light) -> Array:
    """The events of flips from the onset on, with no light before them: (keys, flips, kinds)."""
    return source.events(codebook, flips, np.zeros(len(source.levels(codebook))))


def stimulus_terms(
    trial: Trial, times: Array, rate: float, latency: float = 0, source: Light | None = None
) -> Array:
    """The regressors for the light of the trial's key, then those for the onset."""
    codebook, key = trial.codebook, trial.key
    happened = events_from_dark(codebook, trial.flips, source or KeyLight())[key or 0]
    shown = trial.flips.times + codebook.delay(key or 0) + latency
    light = regressors(times, shown, happened, rate)
    terms = np.hstack([light, onset_regressors(times - latency, rate)])
    return np.zeros_like(terms) if key is None else terms


@dataclass(frozen=True)
class Response:
    """A person's fitted response to light, and the filter that whitens their EEG.

    `whiten` takes a row to its surprise, in whose first components the response lies. `light` and
    `onset` take their regressors to those components. `strengths` compares each with the first, and
    `certainty` is the log likelihood ratio on held-out data, if there were any. `without_fold`
    holds, by the number of a fold, the response that was fitted on the others.
    """

    whiten: Array
    light: Array
    onset: Array
    strengths: Array
    certainty: float = 0
    without_fold: Mapping[int, "Response"] = field(default_factory=dict)

    @property
    def rank(self) -> int:
        """How many spatial components the response has."""
        return int(self.light.shape[1])

    def residue(self, terms: Array, stretch: WeightedRows) -> Array:
        """What the response leaves unexplained in its components."""
        expected = terms @ np.vstack([self.light, self.onset])
        return np.asarray(stretch.rows @ self.whiten[:, : self.rank] - expected)


class _Regression:
    """The present sample, regressed on the light, the onset and its own past.

    A row of `products` holds those in the order light, onset, past, present. The onset and the
    past are first taken out of both the light and the present, which leaves a small problem.
    """

    def __init__(
        self, products: Array, samples: float, channels: int, shapes: int, kinds: int
    ) -> None:
        self.light, self.terms = light, terms = kinds * shapes, (kinds + 1) * shapes
        self._channels = channels
        # The shapes' weights are standard normal, so their prior is a ridge of 1.
        self.padded = padded = products + np.diag(np.arange(len(products)) < terms)
        padded[terms:, terms:] = floored(products[terms:, terms:], samples)
        others, ends = slice(light, -channels), np.r_[:light, -channels:0]
        factor = linalg.cho_factor(padded[others, others], check_finite=False)
        self._explained = linalg.cho_solve(factor, padded[others, ends], check_finite=False)
        left = padded[np.ix_(ends, ends)] - padded[ends, others] @ self._explained
        inverse = np.linalg.inv(left[:light, :light])
        self.weights = inverse @ left[:light, light:]
        """From the light's regressors to the channels."""
        self.present_by_light = left[light:, :light]
        self.freedom = light - np.trace(inverse)
        """The effective degrees of freedom, which is the power that noise alone would be fitted."""

    def errors(self, weights: Array) -> Array:
        """The filter from a row to its prediction error, were these the light's weights."""
        others = self._explained[:, self.light :] - self._explained[:, : self.light] @ weights
        return np.vstack([-weights, -others, np.eye(self._channels)])


def solve(
    products: Array, samples: float, channels: int, rate: float, kinds: int = KINDS
) -> Response:
    """Fit the response to sums of products, by one ridge regression.

    Only the spatial components that stand out from chance are kept.
    """
    fit = _Regression(products, samples, channels, basis(rate).shape[1], kinds)
    light, terms = fit.light, fit.terms
    white = whitening(fit.errors(fit.weights), products, fit.padded, samples)[-channels:]
    if not white.size:
        nothing = np.zeros((len(products), 1))
        return Response(nothing[terms:], nothing[:light], nothing[light:terms], np.ones(1))
    powers, axes = np.linalg.eigh(white.T @ fit.present_by_light @ fit.weights @ white)
    powers, white = powers[::-1].clip(1e-9), white @ axes[:, ::-1]
    shares, rank = _beyond_chance(powers, fit.freedom)
    final = fit.errors(fit.weights @ (white * shares) @ np.linalg.pinv(white)) @ white
    strengths = powers[:rank] / powers[0]
    return Response(final[terms:], -final[:light, :rank], -final[light:terms, :rank], strengths)


def _beyond_chance(powers: Array, chance: float) -> tuple[Array, int]:
    """The share of each component's power that is response, and how many are worth keeping."""
    shares = (1 - chance / powers).clip(0) * (np.arange(len(powers)) < RANK)
    rank = max(1, int((shares > _LEAST_SHARE).sum()))
    shares[0] = max(shares[0], _LEAST_SHARE)
    return shares, rank


def validated(sums: CrossProducts, channels: int, rate: float, kinds: int = KINDS) -> Response:
    """The response, scaled to the size that it turns out to have on folds left out in turn."""
    products, samples = sums.products.sum(axis=0), sums.samples.sum()
    found = expected = 0.0
    without_fold = {}
    for number, (fold, count) in enumerate(zip(sums.products, sums.samples, strict=True)):
        if 0 < count < samples:
            fitted = solve(products - fold, samples - count, channels, rate, kinds)
            without_fold[number] = fitted
            light = len(fitted.light)
            surprise = np.vstack([-fitted.onset, fitted.whiten[:, : fitted.rank]])
            found += np.sum(fitted.light * (fold[:light, light:] @ surprise))
            expected += np.sum(fitted.light * (fold[:light, :light] @ fitted.light))
    response = solve(products, samples, channels, rate, kinds)
    gain = np.clip((found + _GAIN_PRIOR) / (expected + _GAIN_PRIOR), *_GAIN_LIMITS)
    certainty = max(0.0, found) ** 2 / (2 * expected) if expected else 0.0
    return replace(
        response, light=gain * response.light, certainty=certainty, without_fold=without_fold
    )
