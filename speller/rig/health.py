"""What the operator is shown about the signal and the screen."""

import numpy as np

from speller.display.messages import Flip
from speller.rig.events import Losses
from speller.signals import Block

_MEMORY = 0.9
"""How much of the counts is kept from one report to the next."""


class LossCounter:
    """Counts lost samples and late frames, the latest the most."""

    def __init__(self) -> None:
        self._samples, self._frames = np.zeros(2), np.zeros(2)

    def note(self, item: Block | Flip) -> None:
        if isinstance(item, Block):
            self._samples += (np.isnan(item.eeg).all(axis=1).sum(), len(item))
        else:
            self._frames += (item.missed, item.missed + 1)

    def report(self) -> Losses:
        self._samples, self._frames = _MEMORY * self._samples, _MEMORY * self._frames
        lost, late = (float(bad / (total or 1)) for bad, total in (self._samples, self._frames))
        return Losses(lost, late)
