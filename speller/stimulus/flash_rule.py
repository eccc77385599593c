"""The flash thresholds of WCAG 2.3.1, applied to pixels. Meeting them makes no flicker safe.

Content is below them if no more than a quarter of any 10° of view flashes more than three times in
any second. Where the rule leaves room, this takes the stricter reading: pixels count together if
they flash within the same second, in step or not, and no pattern is excused for being fine.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from speller.signals import Array

SCREEN = (1024, 768)
"""On a screen of this size, the rule takes a third of each side for 10° of view."""
MOST_TRANSITIONS, MOST_AREA = 6, 0.25
"""The most transitions in a second, and the largest share of 10° of view that may have more. A
flash is two opposing transitions."""
LEAST_CHANGE, DARKER_BELOW = 0.1, 0.8
"""A general transition changes the relative luminance by at least the first of these, from or to a
luminance below the second."""
SATURATED_RED, RED_SCALE, LEAST_RED_CHANGE = 0.8, 320, 20
"""What makes a red transition, by WCAG 2.0. WCAG 2.2 gives no answer for red against black."""
_LUMINANCE = np.array([0.2126, 0.7152, 0.0722])


@dataclass(frozen=True)
class Film:
    """Frames of a screen, with pixels that always agree kept once.

    `colours` is (frames, kinds, 3) in sRGB bytes, and `kinds` (height, width) indexes it.
    """

    colours: Array
    kinds: Array
    frame_rate: float


@dataclass(frozen=True)
class Flashes:
    """The largest shares of 10° of view that flash more than three times in a second."""

    general_area: float
    red_area: float

    @property
    def below_thresholds(self) -> bool:
        return max(self.general_area, self.red_area) <= MOST_AREA


def filmed(frame: Callable[[int], Array], frames: int, frame_rate: float) -> Film:
    """Make a `Film` from a function that draws each frame as (height, width, 4) bytes of RGBA.

    Each frame is asked for twice, so that none need be kept.
    """
    shape = frame(0).shape[:2]
    digests = np.zeros(shape, np.uint64)
    for number in range(frames):
        digests *= np.uint64(0x100000001B3)  # The prime of the FNV hash.
        digests += frame(number).view(np.uint32)[..., 0]
    _, samples, kinds = np.unique(digests.ravel(), return_index=True, return_inverse=True)
    rows, columns = np.unravel_index(samples, shape)
    colours = np.stack([frame(number)[rows, columns, :3] for number in range(frames)])
    return Film(colours, kinds.reshape(shape), frame_rate)


def measure(film: Film) -> Flashes:
    """Find how much of the view flashes too often in a film, in luminance and in red."""
    values = film.colours / 255
    light = np.where(values <= 0.04045, values / 12.92, ((values + 0.055) / 1.055) ** 2.4)
    luminance = light @ _LUMINANCE
    general = _transitions(luminance, LEAST_CHANGE, luminance < DARKER_BELOW)
    red, green, blue = np.moveaxis(light, 2, 0)
    saturated = (red >= SATURATED_RED * (red + green + blue)) & (red > 0)
    redness = RED_SCALE * (red - green - blue).clip(0)
    reds = _transitions(redness, LEAST_RED_CHANGE, saturated)
    return Flashes(_worst_area(general, film), _worst_area(reds, film))


def _transitions(values: Array, least: float, counts: Array) -> Array:
    """Where a value has come far enough from its last peak or valley, (frames, kinds).

    Only a change counts that has `counts` true at one end. It is reported once, however far it
    goes.
    """
    found, kinds = np.zeros(values.shape, bool), np.arange(values.shape[1])
    valley, peak, direction = (np.zeros(len(kinds), int) for _ in range(3))
    for frame, now in enumerate(values):
        rose, fell = (
            (sign * (now - values[since, kinds]) >= least)
            & (direction != sign)
            & (counts[frame] | counts[since, kinds])
            for sign, since in ((1, valley), (-1, peak))
        )
        found[frame] = rose | fell
        direction[rose], direction[fell] = 1, -1
        valley[found[frame] | (now < values[valley, kinds])] = frame
        peak[found[frame] | (now > values[peak, kinds])] = frame
    return found


def _worst_area(transitions: Array, film: Film) -> float:
    second = min(round(film.frame_rate), len(transitions))
    totals = np.pad(transitions.cumsum(axis=0), ((1, 0), (0, 0)))
    too_often = np.unique(totals[second:] - totals[:-second] > MOST_TRANSITIONS, axis=0)
    return round(max(_densest(flashing[film.kinds]) for flashing in too_often), 3)


def _densest(flashing: Array) -> float:
    """The largest flashing share of any rectangle with a third of the screen's width and height."""
    height, width = (side // 3 for side in flashing.shape)
    sums = np.pad(flashing, ((1, 0), (1, 0))).cumsum(axis=0, dtype=np.int32).cumsum(axis=1)
    bands = sums[height:] - sums[:-height]
    return float((bands[:, width:] - bands[:, :-width]).max() / (height * width))
