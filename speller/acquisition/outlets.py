"""Streams that Speller publishes."""

import json
import uuid
from time import sleep
from typing import Any

from speller.acquisition import lsl, units
from speller.signals import Block, Source

MARKER_STREAM = "speller-markers"
_SENDING_SECONDS = 0.05


def let_it_finish(outlet: Any) -> None:
    """Give an outlet time to send its last samples, before it is dropped.

    liblsl can crash if the outlet's thread is still sending.
    """
    if outlet and outlet.have_consumers():
        sleep(_SENDING_SECONDS)


class MarkerOutlet:
    """An LSL stream of markers, with one JSON object in each sample."""

    def __init__(self, name: str = MARKER_STREAM) -> None:
        pylsl = lsl.library()
        info = pylsl.StreamInfo(name, "Markers", 1, 0, "string", uuid.uuid4().hex)
        self._outlet = pylsl.StreamOutlet(info)
        self.opened = lsl.now()

    def push(self, time: float, **marker: Any) -> None:
        if outlet := self._outlet:
            outlet.push_sample([json.dumps(marker)], time)

    def close(self) -> None:
        outlet, self._outlet = self._outlet, None
        let_it_finish(outlet)


class EegOutlet:
    """An LSL stream of a source's EEG, with its channels' labels and unit."""

    def __init__(self, source: Source) -> None:
        pylsl = lsl.library()
        info = pylsl.StreamInfo(
            source.name, "EEG", len(source.channels), source.srate, "float32", uuid.uuid4().hex
        )
        info.set_channel_labels(list(source.channels))
        if source.volts:
            info.set_channel_units([units.NAMES[source.volts]] * len(source.channels))
        self._outlet = pylsl.StreamOutlet(info)

    def push(self, block: Block) -> None:
        if len(block):
            self._outlet.push_chunk(block.eeg.astype("float32", order="C"), block.times.tolist())

    def close(self) -> None:
        let_it_finish(self._outlet)
        self._outlet = None
