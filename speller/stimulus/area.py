"""A patch as points, for sums over its area."""

from collections.abc import Callable

import numpy as np

from speller.signals import Array
from speller.stimulus.scene import ASPECT, Patch, Scene

_GRID = (np.arange(14) + 0.5) / 14


def points(patch: Patch) -> tuple[Array, Array]:
    """Points all over a patch, and the area that each stands for.

    A point is x + iy, in heights of the keyboard.
    """
    rect, (u, v) = patch.rect, (part.ravel() for part in np.meshgrid(_GRID, _GRID))
    width, middle = rect.width * ASPECT, rect.centre[0] * ASPECT + 1j * rect.centre[1]
    if (sector := patch.sector) is None:
        # The points crowd towards the middle, where the gaze is.
        across, down = (u - 0.5) * np.abs(2 * u - 1), (v - 0.5) * np.abs(2 * v - 1)
        areas = 4 * np.abs((2 * u - 1) * (2 * v - 1)) * width * rect.height / len(u)
        return middle + across * width + 1j * down * rect.height, areas
    size = min(width, rect.height) / 2
    depth, turns = sector.outer - sector.inner, sector.end - sector.start
    radii, angles = size * (sector.inner + u * depth), 2 * np.pi * (sector.start + v * turns)
    areas = radii * size * depth * 2 * np.pi * turns / len(u)
    return middle - 1j * radii * np.exp(1j * angles), areas


def weighted_areas(scene: Scene, keys: int, codes: int, weight: Callable[[Array], Array]) -> Array:
    """Each code's area, with a `weight` for its distance from each key's middle: (keys, codes)."""
    middles, sums = np.full(keys, np.nan, complex), np.zeros((keys, codes))
    for patch in reversed(scene.patches):
        if patch.code is not None and patch.selectable:
            middles[patch.code] = points(Patch(patch.rect, None))[0].mean()
    for patch in scene.patches:
        if patch.code is not None and not patch.still:
            places, areas = points(patch)
            sums[:, patch.code] += np.nan_to_num(weight(np.abs(middles[:, None] - places)) @ areas)
    return sums
