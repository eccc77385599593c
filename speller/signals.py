"""EEG as it passes between the packages."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

CONTEXT = 1.0
"""Seconds of EEG from before the flicker that warm up a decoder's filters."""

RECENT = 2.0
"""Seconds of EEG that a rig keeps at hand."""

MAX_CHANNELS = 512
MAX_KEYS = 256
MIN_SRATE, MAX_SRATE = 100.0, 32768.0


@dataclass(frozen=True)
class Source:
    """What an EEG stream carries, and the usual `delay` from a sample to its arrival.

    `volts` is the size of its unit, if it states one.
    """

    name: str
    channels: tuple[str, ...]
    srate: float
    delay: float = field(default=0, compare=False)
    volts: float | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Block:
    """Consecutive samples: `times` (samples,) in seconds and `eeg` (samples, channels)."""

    times: Array
    eeg: Array

    def __len__(self) -> int:
        return len(self.times)

    def __getitem__(self, samples: slice) -> "Block":
        return Block(self.times[samples], self.eeg[samples])

    def split(self, time: float) -> tuple["Block", "Block"]:
        """The samples before `time`, and the others."""
        # A sample that falls on the boundary must not change sides with rounding.
        index = int(self.times.searchsorted(time - 1e-7))
        return self[:index], self[index:]

    def since(self, onset: float) -> "Block":
        """The same samples, with times counted from `onset`."""
        return Block(self.times - onset, self.eeg)

    @staticmethod
    def join(blocks: Sequence["Block"]) -> "Block":
        """The blocks, one after another, as one block."""
        if len(blocks) == 1:
            return blocks[0]
        return Block(
            np.concatenate([block.times for block in blocks]),
            np.concatenate([block.eeg for block in blocks]),
        )
