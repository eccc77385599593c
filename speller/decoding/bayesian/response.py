"""A person's response to light, solved from running sums."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import linalg

from speller.decoding.bayesian.basis import KINDS, basis, events, onset_regressors, regressors
from speller.decoding.bayesian.noise import Stretch, floored, whitening
from speller.decoding.trial import Trial
from speller.signals import Array

FOLDS = 5
RANK = 6


@dataclass(frozen=True)
class Sums:
    """Weighted products of [light, onset, row] in each fold, and how many samples each holds."""

    products: Array
    samples: Array

    @staticmethod
    def empty(row: int, rate: float) -> "Sums":
        size = (KINDS + 1) * basis(rate).shape[1] + row
        return Sums(np.zeros((FOLDS, size, size)), np.zeros(FOLDS))

    def add(self, fold: int, design: Array, weights: Array) -> None:
        scaled = design * np.sqrt(weights)[:, None]
        self.products[fold] += scaled.T @ scaled
        self.samples[fold] += len(weights)

    def __add__(self, other: "Sums") -> "Sums":
        return Sums(self.products + other.products, self.samples + other.samples)

    def __mul__(self, share: float) -> "Sums":
        return Sums(share * self.products, share * self.samples)


def stimulus_terms(trial: Trial, times: Array, rate: float, latency: float = 0) -> Array:
    """The regressors for the light of the trial's key, then those for the onset."""
    codebook, key = trial.codebook, trial.key
    happened = events(codebook, trial.flips, np.zeros(len(codebook)))[key or 0]
    shown = trial.flips.times + codebook.delay(key or 0) + latency
    light = regressors(times, shown, happened, rate)
    terms = np.hstack([light, onset_regressors(times - latency, rate)])
    return np.zeros_like(terms) if key is None else terms


@dataclass(frozen=True)
class Response:
    """`whiten` takes a row to its surprise, in whose first components the response lies.

    `light` and `onset` take their regressors to those components. `strengths` compares each with
    the first, and `certainty` is the log likelihood ratio on held-out data, if there were any.
    """

    whiten: Array
    light: Array
    onset: Array
    strengths: Array
    certainty: float = 0

    @property
    def rank(self) -> int:
        return int(self.light.shape[1])

    def residue(self, terms: Array, stretch: Stretch) -> Array:
        """What the response leaves unexplained in its components."""
        expected = terms @ np.vstack([self.light, self.onset])
        return np.asarray(stretch.rows @ self.whiten[:, : self.rank] - expected)


def solve(products: Array, samples: float, channels: int, rate: float) -> Response:
    """One ridge regression, then only the spatial components that stand out from chance."""
    shapes = basis(rate).shape[1]
    light, terms = KINDS * shapes, (KINDS + 1) * shapes
    padded = products + np.diag(np.arange(len(products)) < terms)
    padded[terms:, terms:] = floored(products[terms:, terms:], samples)

    # With the onset and the past taken out of the light and of the present.
    others, ends = slice(light, -channels), np.r_[:light, -channels:0]
    factor = linalg.cho_factor(padded[others, others], check_finite=False)
    explained = linalg.cho_solve(factor, padded[others, ends], check_finite=False)
    left = padded[np.ix_(ends, ends)] - padded[ends, others] @ explained
    inverse = np.linalg.inv(left[:light, :light])
    weights = inverse @ left[:light, light:]

    def errors(weights: Array) -> Array:
        rest = explained[:, light:] - explained[:, :light] @ weights
        return np.vstack([-weights, -rest, np.eye(channels)])

    freedom = light - np.trace(inverse)
    white = whitening(errors(weights), products, padded, samples)[-channels:]
    if not white.size:
        nothing = np.zeros((len(products), 1))
        return Response(nothing[terms:], nothing[:light], nothing[light:terms], np.ones(1))
    powers, axes = np.linalg.eigh(white.T @ left[light:, :light] @ weights @ white)
    powers, white = powers[::-1].clip(1e-9), white @ axes[:, ::-1]
    shares = (1 - freedom / powers).clip(0) * (np.arange(len(powers)) < RANK)
    rank = max(1, int((shares > 0.05).sum()))
    shares[0] = max(shares[0], 0.05)
    final = errors(weights @ (white * shares) @ np.linalg.pinv(white)) @ white
    strengths = powers[:rank] / powers[0]
    return Response(final[terms:], -final[:light, :rank], -final[light:terms, :rank], strengths)


def validated(sums: Sums, channels: int, rate: float) -> Response:
    """The response, scaled to the size that it turns out to have on folds left out in turn."""
    products, samples = sums.products.sum(axis=0), sums.samples.sum()
    found = expected = 0.0
    for fold, count in zip(sums.products, sums.samples, strict=True):
        if 0 < count < samples:
            fitted = solve(products - fold, samples - count, channels, rate)
            light = len(fitted.light)
            surprise = np.vstack([-fitted.onset, fitted.whiten[:, : fitted.rank]])
            found += np.sum(fitted.light * (fold[:light, light:] @ surprise))
            expected += np.sum(fitted.light * (fold[:light, :light] @ fitted.light))
    response = solve(products, samples, channels, rate)
    # Where little was expected, the ratio is mostly noise, so it is drawn towards 1.
    gain = np.clip((found + 4) / (expected + 4), 0.1, 1.5)
    certainty = max(0.0, found) ** 2 / (2 * expected) if expected else 0.0
    return replace(response, light=gain * response.light, certainty=certainty)
