"""Learning from selections, without drifting into a wrong model."""

from collections import deque
from collections.abc import Callable, Mapping, Sequence

from speller.decoding.decoder import BaseDecoder
from speller.decoding.trial import Trial
from speller.signals import Array

DELAY = 3
"""A selection counts as right once this many more have passed without an undo."""
ROUND, GOOD, BAD = 20, 4, 8
"""In a round of selections, few undos confirm what was learnt, and many revoke it."""


class OnlineLearner:
    """Teaches a decoder the selections that stand, and revokes that if undos become many.

    `keep` is handed each confirmed state, and `calibrated` the trials of a self-calibration.
    """

    def __init__(
        self,
        decoder: BaseDecoder,
        good: Mapping[str, Array],
        keep: Callable[[Mapping[str, Array]], None],
        calibrated: Callable[[Sequence[Trial]], None],
    ) -> None:
        self._decoder, self._good, self._keep, self._calibrated = decoder, good, keep, calibrated
        self._waiting: deque[Trial] = deque()
        self._selections = self._undos = 0
        self._revoked = False
        decoder.recall(good)

    def add(self, trial: Trial | None, mends: bool) -> None:
        """Note a selection. One that `mends` casts doubt on those before it."""
        if mends:
            self._waiting.clear()
        elif trial:
            self._waiting.append(trial)
        # A decoder without a model revises its labels itself, and cannot wait.
        while len(self._waiting) > (DELAY if self._decoder.certainty else 0):
            if trials := self._decoder.learn(self._waiting.popleft()):
                self._calibrated(trials)
        self._selections, self._undos = self._selections + 1, self._undos + mends
        if self._selections == ROUND:
            self.review()

    def drop_waiting(self) -> None:
        """Learn nothing from the latest selections, since the response has changed after them."""
        self._waiting.clear()

    def review(self) -> None:
        """End a round: keep what was learnt, or go back to the last good state."""
        if self._undos >= BAD:
            self._decoder.recall({} if self._revoked else self._good)
            self._revoked = True
        elif self._undos * ROUND <= GOOD * self._selections and self._selections > DELAY:
            self._good, self._revoked = self._decoder.learnt(), False
            self._keep(self._good)
        self._selections = self._undos = 0
