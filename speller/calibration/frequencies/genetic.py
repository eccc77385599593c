"""The best set of a given size, by genetic search. Waytowich 2015, 4.2.3.

The optimisers that SciPy offers do not keep a set's size, so this has the paper's own crossover.
A population is (individuals, features) of booleans.
"""

from collections.abc import Callable

import numpy as np

from speller.signals import Array

POPULATION, ELITE, MUTATED_SHARE = 1000, 150, 0.05
GENERATIONS = 50
"""Generations before the population is made anew, and as many after."""
SEEDS, SEEDED = 10, 75
"""How many of the best sets are carried into the new population, and how many individuals they give
there: 5 to 10 % of it."""


def _highest(priorities: Array, count: int) -> Array:
    """Mark the `count` highest priorities in each row."""
    return np.asarray(priorities >= np.sort(priorities, axis=1)[:, -count, None])


def crossed(one: Array, other: Array, rng: np.random.Generator) -> Array:
    """Children with all that their parents share, and the rest drawn from either."""
    return _highest(one.astype(int) + other + rng.random(one.shape), int(one[0].sum()))


def mutated(sets: Array, rng: np.random.Generator) -> Array:
    """The sets, each with one feature exchanged for another, if there is another."""
    if sets.all():
        return sets
    luck = 1 + rng.random(sets.shape)
    return np.asarray(sets ^ _highest(luck * sets, 1) ^ _highest(luck * ~sets, 1))


def next_generation(ranked: Array, rng: np.random.Generator) -> Array:
    """The next population: the elite, and children of one of the elite with anyone."""
    one, other = (ranked[rng.integers(top, size=POPULATION - ELITE)] for top in (ELITE, POPULATION))
    children, mutants = crossed(one, other, rng), round(MUTATED_SHARE * (POPULATION - ELITE))
    children[:mutants] = mutated(children[:mutants], rng)
    return np.concatenate([ranked[:ELITE], children])


def reseeded(ranked: Array, fresh: Array, rng: np.random.Generator) -> Array:
    """The fresh population, with the best sets so far and their nearest neighbours in it."""
    best = ranked[np.sort(np.unique(ranked, axis=0, return_index=True)[1])[:SEEDS]]
    near = mutated(best[np.arange(SEEDED - len(best)) % len(best)], rng)
    return np.concatenate([best, near, fresh[SEEDED:]])


def search(costs: Callable[[Array], Array], total: int, count: int) -> Array:
    """The numbers of the `count` features that cost least. `costs` takes (sets, count) of them."""
    rng, known = np.random.default_rng(0), dict[bytes, float]()

    def ranked(population: Array) -> Array:
        names = [individual.tobytes() for individual in population]
        if new := {name: n for n, name in enumerate(names) if name not in known}:
            sets = population[list(new.values())].nonzero()[1].reshape(-1, count)
            known.update(zip(new, costs(sets), strict=True))
        return np.asarray(population[np.argsort([known[name] for name in names], kind="stable")])

    def evolved(population: Array) -> Array:
        for _ in range(GENERATIONS):
            population = next_generation(ranked(population), rng)
        return ranked(population)

    first, second = (_highest(rng.random((POPULATION, total)), count) for _ in range(2))
    return np.flatnonzero(evolved(reseeded(evolved(first), second, rng))[0])
