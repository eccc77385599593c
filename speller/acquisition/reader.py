"""The thread that finds an EEG stream, reads it, and finds it again when it is lost."""

import threading
from collections.abc import Callable

import numpy as np

from speller.acquisition import lsl
from speller.acquisition.streams import Stream, channel_labels, choose, list_streams
from speller.errors import SpellerError
from speller.signals import Block, Source

TIMEOUT = 3.0
"""Seconds of silence after which the stream is looked for anew."""


class Reader(threading.Thread):
    """Hands `deliver` a Source when it connects, then blocks in LSL time, or an error."""

    def __init__(
        self, name: str | None, deliver: Callable[[Source | Block | SpellerError], None]
    ) -> None:
        super().__init__(name="reader", daemon=True)
        self._wanted = name
        self._deliver = deliver
        self._closing = threading.Event()

    def run(self) -> None:
        try:
            pylsl = lsl.library()
            while not self._closing.is_set():
                if stream := choose(list_streams(), self._wanted):
                    self._wanted = self._wanted or stream.name
                    try:
                        self._read(stream)
                    except (pylsl.util.LostError, pylsl.util.TimeoutError):
                        continue
        except SpellerError as error:
            self._deliver(error)

    def _read(self, stream: Stream) -> None:
        pylsl = lsl.library()
        inlet = pylsl.StreamInlet(stream.info, max_buflen=30, recover=False)
        source = Source(stream.name, channel_labels(inlet.info(TIMEOUT)), stream.srate)
        offset = inlet.time_correction(TIMEOUT)
        inlet.open_stream(TIMEOUT)
        self._deliver(source)
        heard = lsl.now()
        while not self._closing.is_set() and lsl.now() - heard < TIMEOUT:
            eeg, stamps = inlet.pull_chunk(0.1, 4096, min_samples=1, as_numpy=True)
            if len(stamps):
                heard = lsl.now()
                offset = inlet.time_correction(TIMEOUT)
                self._deliver(Block(np.asarray(stamps) + offset, np.array(eeg, dtype=float)))

    def close(self) -> None:
        self._closing.set()
        if self.is_alive():
            self.join(2 * TIMEOUT)
