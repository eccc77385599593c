"""From a key's level of light to the pixels that show it. Luminance runs from 0 to 1, linearly."""

import math
from functools import lru_cache

import numpy as np

from speller.display.items import KEY, Colour
from speller.settings.schema import DisplaySettings
from speller.signals import Array

GREY = 0.2
"""The steady luminance of a textured key. It looks halfway between black and white."""
BRIGHTEST_SPOT = 0.7
"""The luminance of the brightest spot. It is below the labels' white, so that no spot is taken for
part of a letter."""
_CELLS = 8
"""Patches along each side of the tile that is repeated over the keys."""
_CELL_SIGMAS, _JITTER_SIGMAS = 5.5, 0.7
"""The room for each patch, and how far it strays from the middle: enough to break up the rows."""
_RICKER_SIGMA, _GABOR_SIGMA = math.sqrt(2) / (2 * math.pi), 0.4
"""The patches' widths, in cycles. A Ricker patch of this width is strongest at that spatial
frequency."""
_SHORTEST_CYCLE_PIXELS = 5


def solid(levels: Array, display: DisplaySettings) -> Array:
    """The pixel values, from 0 to 1, for levels of light.

    At any contrast, dark and bright average to half the luminance.
    """
    return np.asarray((0.5 + display.contrast * (levels - 0.5)) ** (1 / display.gamma))


def resting_colour(display: DisplaySettings) -> Colour:
    """The colour of a key between selections.

    A gentle one stays as it is when unlit, or that too would flash.
    """
    value = GREY ** (1 / display.gamma) if display.textured else float(solid(np.zeros(()), display))
    red, green, blue = (value * part for part in display.tint)
    return (red, green, blue) if value > max(KEY) else KEY


def cycle_pixels(display: DisplaySettings, screen_pixels: int) -> float:
    """The length of one cycle of a pattern, on a monitor that is so many pixels wide."""
    degree_cm = display.distance_cm * math.tan(math.radians(1))
    return degree_cm / display.screen_width_cm * screen_pixels / display.cycles_per_degree


def texture(display: DisplaySettings, screen_pixels: int) -> Array:
    """A square tile of bytes for a lit key, as bright as the grey. Dehais et al. 2024."""
    # A tile of patches larger than the screen would only waste memory.
    cycle = min(cycle_pixels(display, screen_pixels), screen_pixels / 20)
    shape = _patches(display.pattern, max(_SHORTEST_CYCLE_PIXELS, round(cycle)))
    depth = min(GREY / -shape.min(), (BRIGHTEST_SPOT - GREY) / shape.max())
    luminance = (GREY + display.contrast * depth * shape).clip(0)
    return np.asarray((255 * luminance ** (1 / display.gamma)).round().astype(np.uint8))


@lru_cache(maxsize=4)
def _patches(pattern: str, cycle: int) -> Array:
    """One patch in each cell of a square, with a mean of zero."""
    sigma = cycle * (_RICKER_SIGMA if pattern == "ricker" else _GABOR_SIGMA)
    rng, cell = np.random.RandomState(0), round(_CELL_SIGMAS * sigma)
    side = _CELLS * cell
    tile, near = np.zeros((side, side)), np.arange(-cell, cell + 1)
    across, down = np.meshgrid(near, near)
    spread = (across**2 + down**2) / (2 * sigma**2)
    for row, column in np.ndindex(_CELLS, _CELLS):
        if pattern == "ricker":
            wave = 1 - spread
        else:
            angle = rng.uniform(0, 2 * np.pi)
            wave = np.sin(2 * np.pi * (across * np.cos(angle) + down * np.sin(angle)) / cycle)
        stray = _JITTER_SIGMAS * sigma * rng.uniform(-1, 1, 2)
        y, x = (cell * np.array([row, column + row % 2 / 2]) + stray).round().astype(int)
        tile[np.ix_((y + near) % side, (x + near) % side)] += wave * np.exp(-spread)
    return np.asarray(tile - tile.mean())
