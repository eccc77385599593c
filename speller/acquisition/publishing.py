"""Publishing EEG over LSL, for a while or in the background."""

import math
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, suppress
from dataclasses import replace

from speller.acquisition import boards, lsl
from speller.acquisition.outlets import EegOutlet
from speller.errors import SpellerError
from speller.signals import Block, Source

Feed = AbstractContextManager[tuple[Source, Iterator[Block]]]


def publish(
    feed: Feed,
    name: str | None,
    seconds: float = math.inf,
    started: Callable[[Source], None] = lambda source: None,
    stop: threading.Event | None = None,
) -> dict[str, object]:
    """Publish a feed's EEG over LSL, and return a summary of what was sent.

    It runs until the feed ends, the time is up, `stop` is set or Ctrl-C is pressed.
    """
    samples = 0
    with feed as (source, blocks), suppress(KeyboardInterrupt):
        source = replace(source, name=name or source.name)
        outlet, end = EegOutlet(source), lsl.now() + seconds
        try:
            started(source)
            for block in blocks:
                outlet.push(block)
                samples += len(block)
                if lsl.now() >= end or (stop and stop.is_set()):
                    break
        finally:
            outlet.close()
    about = {"channels": list(source.channels), "srate": source.srate, "samples": samples}
    return {"name": source.name, **about}


class BoardPublisher(threading.Thread):
    """Keeps a board published in the background, and connects again when it drops out."""

    def __init__(self, board: str, complain: Callable[[str], None]) -> None:
        super().__init__(name="headset", daemon=True)
        self._board, self._complain = board, complain
        self._closing = threading.Event()
        self.start()

    def run(self) -> None:
        while True:
            try:
                publish(boards.opened(self._board), None, stop=self._closing)
            except SpellerError as error:
                self._complain(str(error))
            if self._closing.wait(2):
                return

    def close(self) -> None:
        self._closing.set()
        self.join(3)
