"""What the operator is shown about the signal and the screen."""

from collections.abc import Iterable

import numpy as np

from speller.display.messages import Flip
from speller.rig.events import Losses
from speller.signals import Block
from speller.stimulus.codebook import Flips

WORRYING_LOSS = 0.05
"""The share of lost samples or late frames beyond which a caregiver is told."""
TOO_LATE = 0.1
"""The share of late frames at which a failure is the computer's. A sound one has under 1 %."""
_MEMORY = 0.9
"""How much of the counts is kept from one report to the next."""


def late_share(flickers: Iterable[Flips], refresh_rate: float) -> float:
    """The share of the screen's refreshes, during these flickers, that got no new frame."""
    timed = [flips.times for flips in flickers if len(flips) > 1]
    refreshes = sum(round(float(np.ptp(times)) * refresh_rate) + 1 for times in timed)
    return max(0.0, 1 - sum(map(len, timed)) / refreshes) if refreshes else 0.0


class LossCounter:
    """Counts lost samples and late frames, with the most weight on the latest."""

    def __init__(self) -> None:
        self._samples, self._frames = np.zeros(2), np.zeros(2)

    def note(self, item: Block | Flip) -> None:
        if isinstance(item, Block):
            self._samples += (np.isnan(item.eeg).all(axis=1).sum(), len(item))
        else:
            self._frames += (item.missed, item.missed + 1)

    def report(self) -> Losses:
        """The shares lost so far. Each report makes the earlier counts weigh less."""
        self._samples, self._frames = _MEMORY * self._samples, _MEMORY * self._frames
        lost, late = (float(bad / (total or 1)) for bad, total in (self._samples, self._frames))
        return Losses(lost, late)
