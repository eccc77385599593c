"""A guard for decoders that have no notion of rest, and could take a jaw clench for a key."""

import numpy as np

from speller.signals import Array, Block

STRONG = 12.0
"""How many times its usual power a burst has."""
AFTERMATH = 0.5
"""Seconds after a burst in which nothing is selected."""
_FOLLOWING, _CREEPING = 0.05, 1.02
"""How fast the usual power follows a quiet block, and grows in a burst. What lasts for many seconds
is the new usual."""


class BurstGuard:
    """Blanks each block whose power is far above the usual."""

    def __init__(self) -> None:
        self._usual: float | None = None
        self.clear_from = -np.inf
        """The time from which the EEG can be trusted again."""

    def __call__(self, block: Block) -> Block:
        """The block, with its samples as NaN if it holds a burst."""
        if len(block) < 3:
            return block
        steps: Array = np.nan_to_num(np.diff(block.eeg, axis=0)) ** 2
        power = float(np.median(steps.mean(axis=0)))
        if not self._usual:
            self._usual = power
        if power <= STRONG * self._usual:
            self._usual += _FOLLOWING * (power - self._usual)
            return block
        self._usual *= _CREEPING
        self.clear_from = block.times[-1] + AFTERMATH
        return Block(block.times, np.full(block.eeg.shape, np.nan))
