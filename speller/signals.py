"""EEG, and what trackers and switches give, as they pass between the packages."""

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


NO_EEG = Source("", (), MIN_SRATE)
"""The source of a rig that has no headset."""


@dataclass(frozen=True)
class Gestures:
    """A tracker's points and the presses of switches, in the order of their `times`.

    A row of `values` is x, y and 0 for a point, in fractions of the keys' area from its top left.
    For a press it is NaN, NaN and the switch's number, 1 or 2. Lost eyes give no row.
    """

    times: Array = field(default_factory=lambda: np.empty(0))
    values: Array = field(default_factory=lambda: np.empty((0, 3)))

    def __len__(self) -> int:
        return len(self.times)

    @staticmethod
    def of_points(times: Array, places: Array) -> "Gestures":
        return Gestures(times, np.column_stack([places, np.zeros(len(times))]))

    @staticmethod
    def of_press(time: float, switch: int) -> "Gestures":
        return Gestures(np.array([time]), np.array([[np.nan, np.nan, switch]]))

    @property
    def points(self) -> tuple[Array, Array]:
        """The points' times, and their places as (points, 2)."""
        rows = self.values[:, 2] == 0
        return self.times[rows], self.values[rows, :2]

    @property
    def presses(self) -> list[tuple[float, int]]:
        """Each press's time and switch."""
        rows = np.flatnonzero(self.values[:, 2])
        return [(float(self.times[row]), int(self.values[row, 2])) for row in rows]

    def split(self, time: float) -> tuple["Gestures", "Gestures"]:
        """Those before `time`, and the others."""
        index = int(self.times.searchsorted(time - 1e-7))
        return (
            Gestures(self.times[:index], self.values[:index]),
            Gestures(self.times[index:], self.values[index:]),
        )

    def since(self, onset: float) -> "Gestures":
        """The same, with times counted from `onset`."""
        return Gestures(self.times - onset, self.values)

    @staticmethod
    def join(parts: Sequence["Gestures"]) -> "Gestures":
        if len(parts := [part for part in parts if len(part)]) < 2:
            return parts[0] if parts else Gestures()
        times = np.concatenate([part.times for part in parts])
        order = times.argsort(kind="stable")
        return Gestures(times[order], np.concatenate([part.values for part in parts])[order])
