"""Which key is wanted, given the answers so far, and how to divide the keys for the next question.

No answer rules a key out, so a wrong one is outweighed by going on. Horstein 1963.
"""

from collections.abc import Collection, Sequence

import numpy as np

from speller.signals import Array

Group = tuple[int, ...]

AGREES = 0.3
"""A key agrees with the answers if it explains them at least this well, against the best key."""
STILL_LIKELY = 0.1
"""The chance from which a key stays in view although an answer was against it."""
ALONE_OF_TWO, ALONE_IN_TURN = 0.33, 0.18
"""The chance from which a key is asked about by itself: with two answers, and with one. That tells
less than halving would, but a yes ends the selection."""
SHARES_IN_TURN = (0.4, 0.27, 0.19, 0.14)
"""The chances of the groups that come up in turn. The later a group, the longer the wait for it."""


class Belief:
    """The chance of each of the `keys`, which stand in a fixed order."""

    def __init__(self, keys: Sequence[int], prior: Array) -> None:
        self.keys = tuple(keys)
        self._prior, self._fit = prior / prior.sum(), np.ones(len(keys))

    @property
    def _chances(self) -> Array:
        weighed = self._prior * self._fit
        return np.asarray(weighed / weighed.sum())

    def weigh(self, groups: Sequence[Collection[int]], likelihoods: Sequence[float]) -> None:
        """Take in an answer, by how likely it is from someone who wants a key of each group."""
        for group, likelihood in zip(groups, likelihoods, strict=True):
            self._fit[np.isin(self.keys, list(group))] *= likelihood
        self._fit = (self._fit / self._fit.max()).clip(1e-12)

    @property
    def open(self) -> Group:
        """The keys that are still in question."""
        is_open = (self._fit >= AGREES) | (self._chances >= STILL_LIKELY)
        return tuple(key for key, kept in zip(self.keys, is_open, strict=True) if kept)

    def lone_key(self) -> tuple[int, float] | None:
        """The one key that agrees with the answers, and its chance. None while several do.

        However unlikely a key is, right answers thus always lead to it.
        """
        if len(agreeing := np.flatnonzero(self._fit >= AGREES)) > 1:
            return None
        return self.keys[agreeing[0]], float(self._chances[agreeing[0]])

    def halves(self) -> tuple[Group, Group]:
        """All keys in two groups: a likely one and the others, or the order cut where it halves."""
        chances, keys = self._chances, self.keys
        if len(keys) > 2 and chances[best := int(chances.argmax())] >= ALONE_OF_TWO:
            return (keys[best],), keys[:best] + keys[best + 1 :]
        cut = 1 + int(np.abs(chances.cumsum()[:-1] - 0.5).argmin())
        return keys[:cut], keys[cut:]

    def turns(self) -> list[Group]:
        """The open keys in groups to come up in turn: likely ones by themselves, and then runs."""
        chances = dict(zip(self.keys, self._chances.tolist(), strict=True))
        left, groups = list(self.open), list[Group]()
        if len(self.keys) <= 2:
            return [(key,) for key in self.keys]
        total = sum(chances[key] for key in left)
        for key in sorted(left, key=lambda key: -chances[key])[: len(SHARES_IN_TURN) - 1]:
            if chances[key] >= ALONE_IN_TURN * total:
                groups.append((key,))
                left.remove(key)
        shares = SHARES_IN_TURN[: max(2, len(SHARES_IN_TURN) - len(groups))]
        return groups + _runs(left, [chances[key] for key in left], shares)


def _runs(keys: Sequence[int], chances: Sequence[float], shares: Sequence[float]) -> list[Group]:
    """The keys cut into runs, whose chances come as near to these shares as can be."""
    runs: list[Group] = []
    for number, share in enumerate(shares[:-1]):
        if len(keys) < 2:
            break
        sums = np.cumsum(chances) / sum(chances)
        cut = 1 + int(np.abs(sums[:-1] - share / sum(shares[number:])).argmin())
        runs.append(tuple(keys[:cut]))
        keys, chances = keys[cut:], chances[cut:]
    return [*runs, tuple(keys)] if keys else runs
