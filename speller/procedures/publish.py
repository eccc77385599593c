"""Publishing EEG over LSL: from a headset, a file or a simulated participant."""

import json
import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from speller.acquisition import boards, lsl
from speller.acquisition.outlets import EegOutlet
from speller.acquisition.streams import MarkerInlet
from speller.errors import SpellerError
from speller.signals import Block, Source
from speller.simulation.participant import Participant
from speller.simulation.performer import TRANSPORT_DELAY
from speller.stimulus.codebook import Codebook, Flips
from speller.stimulus.scene import Scene
from speller.storage.foreign import read_foreign

Feed = AbstractContextManager[tuple[Source, Iterator[Block]]]
_CHUNK = 0.02


@contextmanager
def from_file(path: Path, loop: bool) -> Iterator[tuple[Source, Iterator[Block]]]:
    """The file's samples at its own rate, with any pause in it closed up."""
    file = read_foreign(path)
    srate, eeg = file.source.srate, file.block.eeg

    def blocks() -> Iterator[Block]:
        start, sent = lsl.now(), 0
        while loop or sent < len(eeg):
            time.sleep(_CHUNK)
            due = int((lsl.now() - start) * srate)
            numbers = np.arange(sent, sent := due if loop else min(due, len(eeg)))
            yield Block(start + numbers / srate, eeg[numbers % len(eeg)])

    yield file.source, blocks()


@contextmanager
def from_participant(
    participant: Participant, codebook: Codebook
) -> Iterator[tuple[Source, Iterator[Block]]]:
    """A participant who follows the markers' cues, and takes the screen to miss no frame."""

    def blocks() -> Iterator[Block]:
        markers, onset, seen = MarkerInlet(), math.inf, 0
        while True:
            time.sleep(_CHUNK)
            for stamp, text in markers.pull():
                with suppress(ValueError, LookupError, TypeError):
                    if (marker := json.loads(text))["event"] == "flicker":
                        onset, seen, cue = stamp, 0, marker["cue"]
                        cue = cue if cue is None else int(cue)
                        participant.start(onset, codebook, cue, Scene())
                    elif marker["event"] == "pause":
                        onset = math.inf
                        participant.stop(stamp)
            now = lsl.now()
            frames = np.arange(seen, int(max(0, now - onset) * codebook.frame_rate))
            seen += len(frames)
            participant.see(Flips(onset + frames / codebook.frame_rate, frames))
            yield participant.produce(now - TRANSPORT_DELAY)

    yield participant.source, blocks()


def publish(
    feed: Feed,
    name: str | None,
    seconds: float = math.inf,
    started: Callable[[Source], None] = lambda source: None,
    stop: threading.Event | None = None,
) -> dict[str, object]:
    """Publish until the feed ends, the time is up, `stop` is set or Ctrl-C is pressed."""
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


class Headset(threading.Thread):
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
