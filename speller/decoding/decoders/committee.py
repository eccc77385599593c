"""Two of three CCA classifiers must agree. Waytowich 2015, 5.2.

Each has one second of EEG, and they overlap by half. With `decoder.vote_lead`, one that is unsure
abstains, which the published committee does not.
"""

from collections import deque
from types import MappingProxyType

import numpy as np

from speller.decoding.decoder import Reading
from speller.decoding.decoders.cca import Cca
from speller.signals import Array, Block
from speller.stimulus.codebook import Codebook, Flips

WINDOW, HOP = 1.0, 0.5
"""Seconds that a member sees, and seconds between members."""


class _Votes:
    def __init__(self, member: Reading, keys: int, srate: float, lead: float) -> None:
        self._member, self._keys, self._sample, self._lead = member, keys, 1 / srate, lead
        self._votes: deque[Array] = deque([np.zeros(keys)], maxlen=3)
        self._due = HOP

    def push(self, block: Block, flips: Flips) -> None:
        while len(block) and block.times[-1] + self._sample >= self._due - 1e-6:
            part, block = block.split(self._due)
            self._member.push(part, flips)
            if self._due >= WINDOW:
                scores = self._member.evidence(WINDOW)
                second, best = np.sort(scores)[-2:]
                vote = (scores == best)[: self._keys].astype(float)
                self._votes.append(vote if best - second > self._lead else np.zeros_like(vote))
            self._due += HOP
        self._member.push(block, flips)

    def evidence(self, window: float) -> Array:
        """Each key's share of the three votes, counted once it has two."""
        votes = np.sum(self._votes, axis=0)
        return np.asarray(np.where(votes >= 2, votes / 3, votes / 30))


class Committee(Cca):
    """Scores each key by the votes of CCA on the last three overlapping windows."""

    stopping_defaults = MappingProxyType({"step": HOP, "lead": 0.5})

    def begin(self, codebook: Codebook, srate: float) -> Reading:
        changes = {"harmonics": self.settings.harmonics or 2, "pseudo_targets": False}
        member = Cca(self.settings.model_copy(update=changes)).begin(codebook, srate)
        return _Votes(member, len(codebook), srate, self.settings.vote_lead)


DECODER = Committee
