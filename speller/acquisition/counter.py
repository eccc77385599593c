"""A board's packet counter, which says exactly how many samples were lost."""

import numpy as np

from speller.signals import Array

LEAST_REGULAR = 0.8
"""The least share of a counter's changes that must be its usual one."""
MOST_LOST = 0.3
"""The most loss that a counter may imply. A channel that implies more counts no packets."""
FEWEST_PACKETS = 10
NEAR_POWER_OF_TWO = 0.9
"""A counter whose range is over this share of a power of two is taken to wrap at that power.

Most counters do, and their last values may have been lost.
"""
WRAP_SHARE = 0.75
"""A silence that is longer than the counter says, by this share of its round, was a round more."""


class PacketCounter:
    """Counts lost samples from a board's packet counter.

    The counter rises by `stride` with each packet of `size` samples, and wraps wherever it is seen
    to.
    """

    def __init__(self, stride: float, size: int) -> None:
        self._stride, self._size = stride, size
        self._last: float | None = None
        self._lowest, self._highest = np.inf, -np.inf
        self._wraps = False

    @staticmethod
    def found_in(values: Array) -> "PacketCounter | None":
        """The counter that a channel's first second or two show, if they show one."""
        if not np.isfinite(values).all() or (values != np.round(values)).any():
            return None
        changes = np.flatnonzero(np.diff(values))
        if len(changes) < FEWEST_PACKETS:
            return None
        rises, sizes = np.diff(values)[changes], np.diff(changes)
        stride, size = float(np.median(rises)), int(np.median(sizes))
        regular = min((rises == stride).mean(), (sizes == size).mean()) >= LEAST_REGULAR
        # A clock in milliseconds rises by 4 or so. Only a Cyton with a Daisy counts in twos.
        if not regular or stride not in (1, 2) or sizes.max() > size:
            return None
        lost = 1 - len(values) / PacketCounter(stride, size).steps(values).sum()
        return PacketCounter(stride, size) if lost < MOST_LOST else None

    def steps(self, values: Array, expected: float = 0) -> Array:
        """How many periods each sample lies after the one before.

        `expected` is about their sum, by the clock. It tells whole rounds that were lost.
        """
        values = np.nan_to_num(values)
        self._lowest = min(self._lowest, values.min())
        self._highest = max(self._highest, values.max())
        rises = np.diff(values, prepend=values[0] if self._last is None else self._last)
        self._last, self._wraps = values[-1], self._wraps or bool((rises < 0).any())
        rises = np.where(rises < 0, rises + self._round(), rises)
        steps: Array = 1 + (np.round(rises / self._stride) - 1).clip(0).astype(int) * self._size
        if self._wraps:
            samples = round(self._round() / self._stride) * self._size
            steps[0] += samples * max(0, int((expected - steps.sum()) / samples + 1 - WRAP_SHARE))
        return steps

    def _round(self) -> float:
        seen = self._highest - self._lowest + self._stride
        power = 2 ** np.ceil(np.log2(seen))
        return float(power if seen > NEAR_POWER_OF_TWO * power else seen)
