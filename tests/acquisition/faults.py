"""A faulty amplifier between a simulated participant and the conditioner."""

import numpy as np

from speller.acquisition.conditioner import Conditioner, StreamNotice
from speller.acquisition.timebase import Chunk
from speller.signals import Block, Source

SIZE = 9


class Amplifier:
    """Sends chunks of nine samples through `fault(chunk, rng)`, which may return None."""

    def __init__(self, participant, fault=lambda chunk, rng: chunk, labels=None, declared=None):
        self.start, self.see, self.stop = participant.start, participant.see, participant.stop
        source = participant.source
        declared = source.srate if declared is None else declared
        self._conditioner = Conditioner("Amp", labels or source.channels, declared)
        self._participant, self._fault, self._rng = participant, fault, np.random.default_rng(0)
        self._unsent, self._flying, self.troubles = participant.produce(-3), [], []
        self.produce(0)

    def produce(self, until):
        self._unsent = Block.join([self._unsent, self._participant.produce(until)])
        while len(self._unsent) >= SIZE:
            block, self._unsent = self._unsent[:SIZE], self._unsent[SIZE:]
            if chunk := self._fault(
                Chunk(block.times, block.eeg, block.times[-1] + 0.001), self._rng
            ):
                self._flying.append(chunk)
        blocks = []
        while self._flying and self._flying[0].arrival <= until:
            for item in self._conditioner.take(self._flying.pop(0)):
                if isinstance(item, Source):
                    self.source = item
                else:
                    (self.troubles if isinstance(item, StreamNotice) else blocks).append(item)
        return Block.join(blocks or [Block(np.empty(0), np.empty((0, len(self.source.channels))))])
