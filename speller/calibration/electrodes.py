"""Watching the electrodes while a headset is put on."""

from speller.acquisition import lsl
from speller.acquisition.boards import BOARDS
from speller.acquisition.publishing import BoardPublisher
from speller.acquisition.quality import Quality, assess
from speller.acquisition.reader import Delivery, Reader
from speller.errors import SpellerError
from speller.signals import RECENT, Block, Source


class ElectrodeMonitor:
    """Follows each electrode's quality, on a running `stream` or on a `board` that it starts."""

    def __init__(self, stream: str | None, board: str | None) -> None:
        self.problem = ""
        self._latest: tuple[Source, Block | None] | None = None
        self._heard = 0.0
        self._headset = BoardPublisher(board, self._complain) if board else None
        self._reader = Reader(BOARDS[board].title if board else stream, self._take)
        self._reader.start()

    def _complain(self, problem: str) -> None:
        self.problem = problem

    def _take(self, item: Delivery) -> None:
        if isinstance(item, Source):
            self._latest, self.problem = (item, None), ""
        elif isinstance(item, Block) and self._latest:
            source, recent = self._latest
            recent = Block.join([recent, item]) if recent else item
            self._latest, self._heard = (
                (source, recent.split(item.times[-1] - RECENT)[1]),
                lsl.now(),
            )
        elif isinstance(item, SpellerError):
            self.problem = str(item)

    def quality(self) -> Quality | None:
        """The quality of the latest EEG, or None while none is arriving."""
        source, recent = self._latest or (None, None)
        if source is None or recent is None or lsl.now() - self._heard > 1:
            return None
        return assess(recent.eeg, source.srate, source.channels)

    def close(self) -> None:
        self._reader.close()
        if self._headset:
            self._headset.close()
