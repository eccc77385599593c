"""Choosing a set of SSVEP frequencies by genetic search. Waytowich 2015, chapters 3 and 4.

The optimisers that SciPy offers do not keep a set's size, so this has the paper's own crossover.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np

from speller.decoding.decoders.cca import squared_correlations
from speller.decoding.methods.filters import Resampler
from speller.decoding.methods.sinusoids import RATE, references
from speller.decoding.trial import Trial
from speller.errors import InputError
from speller.signals import Array
from speller.stimulus.ssvep import CHIRP_RATE

WINDOW, STEP = 2.0, 0.5
"""Seconds of a chirp that are scored at a time, and Hz between the frequencies."""
POPULATION, ELITE, GENERATIONS = 200, 30, 60
"""Enough to find what an exhaustive search finds, where that can be run."""

Criterion = Literal["error", "confusion"]


@dataclass(frozen=True)
class FrequencyScores:
    """CCA's correlation with every frequency, (windows, frequencies), and which each was shown."""

    frequencies: Array
    shown: Array
    scores: Array

    @property
    def response(self) -> Array:
        """Each frequency's mean correlation while it was shown."""
        return np.array(
            [self.scores[self.shown == n, n].mean() for n in range(len(self.frequencies))]
        )


def scores_of(trials: Sequence[Trial]) -> FrequencyScores:
    """From chirps, in windows around every half hertz, or from trials of fixed frequencies."""
    windows: list[tuple[float, Array]] = []
    for trial in trials:
        numbers, samples = Resampler(trial.srate, RATE)(trial.block)
        # Differences flatten the noise, which would otherwise favour low frequencies.
        eeg, size = np.diff(samples[numbers >= 0], axis=0), round(WINDOW * RATE)
        if (sweep := trial.codebook.sweep) is not None:
            for frequency in np.arange(min(sweep) + 1, max(sweep) - 0.9, STEP):
                middle = abs(frequency - sweep[0]) / CHIRP_RATE + 0.1
                starts = (round((middle + shift - WINDOW / 2) * RATE) for shift in (-0.4, 0, 0.4))
                windows += [(frequency, eeg[start : start + size]) for start in starts]
        elif trial.codebook.frequencies is not None and trial.key is not None:
            windows.append((trial.codebook.frequencies[trial.key], eeg[:size]))
    if not windows:
        raise InputError("There is no chirp and no SSVEP trial here. Give a file that has some.")
    frequencies, shown = np.unique(
        np.round([frequency for frequency, _ in windows], 3), return_inverse=True
    )
    scores = []
    for _, x in windows:
        r = references(frequencies, 2, np.arange(len(x)) / RATE)
        scores.append(
            np.sqrt(squared_correlations((x.T @ x)[None], r.swapaxes(1, 2) @ r, (x.T @ r)[None])[0])
        )
    return FrequencyScores(frequencies, shown, np.array(scores))


def pooled(people: Sequence[FrequencyScores]) -> FrequencyScores:
    """A group's windows, over the frequencies that all of them saw."""
    common = np.array(sorted(set.intersection(*(set(p.frequencies.tolist()) for p in people))))
    shown, scores = [], []
    for person in people:
        hertz = person.frequencies[person.shown]
        shown.append(common.searchsorted(hertz[kept := np.isin(hertz, common)]))
        scores.append(person.scores[kept][:, np.isin(person.frequencies, common)])
    return FrequencyScores(common, np.concatenate(shown), np.concatenate(scores))


def cost(found: FrequencyScores, chosen: Sequence[int], criterion: Criterion = "error") -> float:
    """The error, or the norm of the confusion matrix without its diagonal. Margins break ties."""
    rows = np.isin(found.shown, chosen)
    scores, wanted = found.scores[rows][:, chosen], np.searchsorted(chosen, found.shown[rows])
    confusion = np.zeros((len(chosen),) * 2)
    np.add.at(confusion, (wanted, scores.argmax(axis=1)), 1)
    confusion /= confusion.sum(axis=1, keepdims=True)
    np.fill_diagonal(confusion, 0)
    own = np.eye(len(chosen), dtype=bool)[wanted]
    margin = np.mean(scores[own] - np.where(own, 0, scores).max(axis=1))
    size = confusion.sum() / len(chosen) if criterion == "error" else np.linalg.norm(confusion, 2)
    return float(size - 1e-3 * margin)


def best_set(found: FrequencyScores, count: int, criterion: Criterion = "error") -> list[float]:
    total, rng = len(found.frequencies), np.random.default_rng(0)
    if not 2 <= count <= total:
        raise InputError(
            f"{count} frequencies cannot be chosen from {total}. Ask for 2 to {total}."
        )
    judge: Callable[[tuple[int, ...]], float] = cache(
        lambda chosen: cost(found, list(chosen), criterion)
    )

    def child(one: set[int], other: set[int]) -> tuple[int, ...]:
        shared = one & other
        genes = [*shared, *rng.permutation(sorted(one ^ other))[: count - len(shared)].tolist()]
        if count < total and rng.random() < 0.5:
            genes[rng.integers(count)] = int(rng.choice(np.setdiff1d(range(total), genes)))
        return tuple(sorted(genes))

    population = [
        tuple(sorted(rng.choice(total, count, replace=False).tolist())) for _ in range(POPULATION)
    ]
    for _ in range(GENERATIONS):
        ranked = sorted(set(population), key=judge)
        parents = zip(
            *(
                rng.integers(size, size=POPULATION)
                for size in (min(ELITE, len(ranked)), len(ranked))
            ),
            strict=True,
        )
        population = ranked[:ELITE] + [child(set(ranked[a]), set(ranked[b])) for a, b in parents]
    return [float(found.frequencies[n]) for n in min(population, key=judge)]
