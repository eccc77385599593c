"""Reading the gaze out of a tracker's LSL stream, whose channels and units differ with its maker.

TittaLSL and Tobii's connector give each eye in fractions of the screen from its top left, and NaN
for a lost one. Pupil Capture gives one point from the bottom left of its camera's picture, with a
confidence. Pupil's glasses give pixels of theirs.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from speller.acquisition.streams import Channel
from speller.catalogue import _
from speller.errors import InputError
from speller.signals import Array

LEAST_CONFIDENCE = 0.6
"""Below this, Pupil Labs advise against using a point."""
FARTHEST_FRACTION = 5.0
"""A stream that names no unit is in pixels if its usual value is beyond this."""


@dataclass(frozen=True)
class Gazed:
    """New points on the screen, (points, 2), from its top left. Lost eyes give none."""

    places: Array
    in_pixels: bool = False


def _columns(channels: Sequence[Channel], axis: str) -> list[int]:
    """The channels with one coordinate on the screen: by their type, or else by their label."""
    typed = [n for n, channel in enumerate(channels) if channel.kind.lower() == f"screen{axis}"]
    label = re.compile(rf"((left|right|gaze|norm|pos|point|screen|eye)[ _.]?)*{axis}", re.I)
    return typed or [n for n, channel in enumerate(channels) if label.fullmatch(channel.label)]


class GazeChannels:
    """Turns a stream's samples into points. Raises InputError if it has none on a screen."""

    def __init__(self, name: str, channels: Sequence[Channel]) -> None:
        self._x, self._y = _columns(channels, "x"), _columns(channels, "y")
        if not any(channel.label or channel.kind for channel in channels) and len(channels) == 2:
            self._x, self._y = [0], [1]
        if not self._x or len(self._x) != len(self._y):
            told = _(
                'The stream "{name}" has no gaze on a screen. Its channels must have the types '
                "ScreenX and ScreenY, or the labels x and y."
            )
            raise InputError(told.format(name=name))
        first = channels[self._x[0]]
        self._is_upward = first.label.startswith("norm_pos")
        self._in_pixels = first.unit.lower() in ("pixels", "pixel", "px")
        self._names_unit = bool(first.unit)
        described = [(channel.kind or channel.label).lower() for channel in channels]
        self._confidence = described.index("confidence") if "confidence" in described else None
        self._last: Array | None = None

    def __call__(self, samples: Sequence[Sequence[float]]) -> list[Gazed]:
        values = np.array(samples, dtype=float)
        eyes = np.stack([values[:, self._x], values[:, self._y]], axis=2)
        # Some give a lost eye as 0, 0 or as -1, -1.
        lost = ~np.isfinite(eyes).all(axis=2) | (eyes == 0).all(axis=2) | (eyes == -1).all(axis=2)
        if self._confidence is not None:
            lost |= ~(values[:, [self._confidence]] >= LEAST_CONFIDENCE)
        eyes[lost] = np.nan
        places = self._without_repeats(np.nanmean(eyes[~lost.all(axis=1)], axis=1))
        if len(places) and not self._names_unit:
            self._in_pixels |= bool(np.abs(places).max(axis=1).min() > FARTHEST_FRACTION)
        return [Gazed((0, 1) + places * (1, -1) if self._is_upward else places, self._in_pixels)]

    def _without_repeats(self, places: Array) -> Array:
        """An eye never holds quite still, so a point that repeats is a tracker's stale one."""
        if not len(places):
            return places
        before = np.vstack([np.full(2, np.nan) if self._last is None else self._last, places[:-1]])
        self._last = places[-1]
        return np.asarray(places[(places != before).any(axis=1)])
