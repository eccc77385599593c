"""The live rig's view of the EEG: the last seconds of it, whether it flows, and how good it is."""

import math

from speller.acquisition import lsl
from speller.acquisition.quality import assess
from speller.rig.events import Event
from speller.rig.health import LossCounter
from speller.signals import RECENT, Block, Source

STALL_SECONDS = 1.0
"""The time without EEG after which the flicker stops. Bluetooth's longest bursts are half of it."""
REPORT_SECONDS = 1.0


class EegMonitor:
    """Keeps the last seconds of EEG, and reports on their quality about once a second."""

    def __init__(self) -> None:
        self.losses = LossCounter()
        self.recent: Block | None = None
        self.source: Source | None = None
        self._heard = self._reported = -math.inf

    def connect_to(self, source: Source) -> None:
        """Start on a new source, with none of the earlier EEG."""
        self.source, self.recent = source, None

    @property
    def flowing(self) -> bool:
        """Whether EEG has come within the last STALL_SECONDS."""
        return self.recent is not None and lsl.now() - self._heard < STALL_SECONDS

    def take(self, block: Block) -> list[Event]:
        """Keep a block, and return the events for the windows.

        Those are the block, and now and then its quality and the losses.
        """
        assert self.source is not None
        self._heard = lsl.now()
        joined = Block.join([self.recent, block]) if self.recent else block
        self.recent = joined.split(block.times[-1] - RECENT)[1]
        self.losses.note(block)
        if self._heard - self._reported <= REPORT_SECONDS:
            return [block]
        self._reported = self._heard
        quality = assess(self.recent.eeg, self.source.srate, self.source.channels)
        return [block, quality, self.losses.report()]
