"""The thread that finds an EEG stream, reads it, and finds it again when it is lost."""

import threading
from collections.abc import Callable

import numpy as np

from speller.acquisition import lsl
from speller.acquisition.conditioner import Conditioner, KnownHeadset, StreamNotice
from speller.acquisition.streams import (
    Stream,
    channels_in,
    choose,
    labels_of,
    list_streams,
    volts_stated,
)
from speller.acquisition.timebase import Chunk
from speller.catalogue import N_, _
from speller.crashes import unexpected
from speller.errors import RunError, SpellerError
from speller.signals import Block, Source

TIMEOUT = 3.0
"""Seconds of silence after which the stream is looked for anew."""
SILENT = N_(
    '"{name}" is listed, but sends no samples. Start the acquisition in its program, and check '
    "that no firewall blocks it."
)

Delivery = Source | Block | StreamNotice | SpellerError


class Reader(threading.Thread):
    """The thread that reads an EEG stream, and finds it again when it is lost.

    It hands `deliver` a Source when it connects, then blocks in LSL time, notices, or an error.
    `known` and `keep` are passed to the `Conditioner`.
    """

    def __init__(
        self,
        name: str | None,
        deliver: Callable[[Delivery], None],
        known: KnownHeadset | None = None,
        keep: str = "",
    ) -> None:
        super().__init__(name="reader", daemon=True)
        self._wanted, self._deliver, self._known, self._keep = name, deliver, known, keep
        self._closing = threading.Event()
        self._heard = False

    def run(self) -> None:
        try:
            pylsl, last, silences = lsl.library(), None, 0
            others: set[str] = set()
            while not self._closing.is_set():
                streams = list_streams()
                stream = choose(streams, self._wanted)
                if last and not stream:
                    # Without a source id a stream comes back under a new one.
                    fresh = [s for s in streams if s.identity not in others]
                    stream = choose(fresh, last.name)
                if not stream:
                    continue
                others = {s.identity for s in streams if s is not stream}
                self._wanted, last = self._wanted or stream.name, stream
                try:
                    self._read(stream)
                except pylsl.util.LostError:
                    continue
                except pylsl.util.TimeoutError:
                    pass
                if not self._heard and (silences := silences + 1) == 2:
                    raise RunError(_(SILENT).format(name=stream.name))
        except SpellerError as error:
            self._deliver(error)
        except Exception as error:
            self._deliver(unexpected(error))

    def _read(self, stream: Stream) -> None:
        pylsl = lsl.library()
        # For a stream that declares no rate, liblsl counts the buffer in hundreds of samples.
        inlet = pylsl.StreamInlet(
            stream.info, max_buflen=30 if stream.srate else 300, recover=False
        )
        channels = channels_in(inlet.info(TIMEOUT))
        labels, volts = labels_of(channels), volts_stated(channels)
        conditioner = Conditioner(stream.name, labels, stream.srate, self._known, self._keep, volts)
        inlet.time_correction(TIMEOUT)
        inlet.open_stream(TIMEOUT)
        heard = lsl.now()
        while not self._closing.is_set() and lsl.now() - heard < TIMEOUT:
            values, stamps = inlet.pull_chunk(0.1, 4096, min_samples=1, as_numpy=True)
            if not len(stamps):
                continue
            heard, self._heard = lsl.now(), True
            parts = [(np.array(stamps), np.array(values, dtype=float))]
            # liblsl wakes on a chunk's first sample, and the others are a moment behind.
            self._closing.wait(0.001)
            values, stamps = inlet.pull_chunk(0, 4096, as_numpy=True)
            parts += [(np.array(stamps), np.array(values, dtype=float))] if len(stamps) else []
            times, samples = (np.concatenate(part) for part in zip(*parts, strict=True))
            for item in conditioner.take(
                Chunk(times + inlet.time_correction(TIMEOUT), samples, heard)
            ):
                self._deliver(item)
            self._known = conditioner.known

    def close(self) -> None:
        self._closing.set()
        if self.is_alive():
            self.join(2 * TIMEOUT)
