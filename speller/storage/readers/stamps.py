"""Where a file's stamps break off, and where their clock was set.

A live stream's arrival shows both at once. In a file, they must be found before `Timebase` can
take each stretch between them.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from speller.acquisition.timebase import JUMP_SECONDS, LATEST_ARRIVAL
from speller.signals import Array

_BUNCHES = 3
"""A gap of this many usual ones between bunches is a break."""
_FEW_DROPOUTS = 5
_JUDGED_STAMPS = 200_000


@dataclass(frozen=True)
class Stretch:
    """The samples from `start` to before `stop`, whose stamps need `correction` seconds added."""

    start: int
    stop: int
    correction: float = 0

    def __len__(self) -> int:
        return self.stop - self.start


def _usual_gaps(stamps: Array) -> tuple[Array, float]:
    """Some gaps, and the usual one from a bunch to the next, or else between two samples."""
    gaps = np.diff(stamps[:_JUDGED_STAMPS])
    gaps = gaps[np.isfinite(gaps)]
    forward = np.sort(gaps[gaps > 0])
    # Most time passes between bunches. A few dropouts may take more, so they are set aside.
    forward = forward[: len(forward) - min(len(forward) // 4, _FEW_DROPOUTS)]
    forward = (
        forward[forward <= max(LATEST_ARRIVAL, np.median(gaps) * _BUNCHES)] if len(gaps) else gaps
    )
    if not len(forward):
        return gaps, 0.0
    passed = forward.cumsum()
    return gaps, float(forward[passed.searchsorted(passed[-1] / 2)])


def mean_period(stamps: Array) -> float:
    """The rough mean time from one sample to the next. Infinite if the stamps stand still."""
    gaps, usual = _usual_gaps(stamps)
    within = gaps[np.abs(gaps) <= max(JUMP_SECONDS, _BUNCHES * usual)]
    return float(within.mean()) if usual and within.sum() > 0 else np.inf


def stretches(stamps: Array, values: Array, counted: bool) -> list[Stretch]:
    """Split a file into stretches, wherever its stamps break off or their clock was set.

    Where packets are `counted`, a stall of the radio is no break.
    """
    gaps, period = np.diff(stamps), mean_period(stamps)
    longest = max(LATEST_ARRIVAL if counted else JUMP_SECONDS, _BUNCHES * _usual_gaps(stamps)[1])
    swaps = _swaps(gaps, period)
    breaks = np.union1d(np.flatnonzero((gaps > longest) | (gaps < -JUMP_SECONDS)) + 1, swaps)
    steps = gaps[breaks - 1] - period
    is_set = (steps < 0) & ~np.isin(breaks, swaps)
    for number in np.flatnonzero(is_set):
        if _is_sent_again(stamps, values, breaks[number]):
            is_set[number] = False
    # A gap forwards is lost EEG, unless the clock goes back by as much just before or after.
    for number in np.flatnonzero(np.abs(steps[:-1] + steps[1:]) < JUMP_SECONDS / 2):
        if is_set[number] != is_set[number + 1]:
            is_set[number : number + 2] = True
    corrections = np.append(0, np.cumsum(-steps * is_set))
    edges = pairwise([0, *breaks.tolist(), len(stamps)])
    return [Stretch(*ends, float(by)) for ends, by in zip(edges, corrections, strict=True)]


def _swaps(gaps: Array, period: float) -> Array:
    """The breaks around chunks that overtook each other: forwards, back by more, and forwards."""
    jumps = np.flatnonzero(np.abs(gaps - period) > JUMP_SECONDS / 2)
    steps = gaps[jumps] - period
    first, back, last = steps[:-2], steps[1:-1], steps[2:]
    cancel = (first > 0) & (last > 0) & (np.abs(first + back + last) < JUMP_SECONDS / 4)
    return (
        np.asarray(
            jumps[np.add.outer(np.flatnonzero(cancel & (back < -JUMP_SECONDS)), range(3))]
        ).ravel()
        + 1
    )


def _is_sent_again(stamps: Array, values: Array, sample: int) -> bool:
    earlier = np.flatnonzero(stamps[:sample] == stamps[sample])
    return any(np.array_equal(values[n : n + 3], values[sample : sample + 3]) for n in earlier[:50])
