"""How strongly each patch drives the eye that rests on a key."""

import numpy as np

from speller.signals import Array
from speller.stimulus.scene import ASPECT, Patch, Scene

FOVEA = 0.04
"""About 0.8°, as a share of the keyboard's height. Cortex per area falls steeply beyond it."""
_GRID = (np.arange(14) + 0.5) / 14
_ORDINARY_KEY = 0.17


def _points(patch: Patch) -> tuple[Array, Array]:
    """Points all over a patch, in heights of the keyboard, and the area that each stands for."""
    rect, (u, v) = patch.rect, (part.ravel() for part in np.meshgrid(_GRID, _GRID))
    width, middle = (
        rect.width * ASPECT,
        (rect.x + rect.width / 2) * ASPECT + 1j * (rect.y + rect.height / 2),
    )
    if (sector := patch.sector) is None:
        # The points crowd towards the middle, where the gaze is.
        across, down = (u - 0.5) * np.abs(2 * u - 1), (v - 0.5) * np.abs(2 * v - 1)
        areas = 4 * np.abs((2 * u - 1) * (2 * v - 1)) * width * rect.height / len(u)
        return middle + across * width + 1j * down * rect.height, areas
    size, depth, turns = (
        min(width, rect.height) / 2,
        sector.outer - sector.inner,
        sector.end - sector.start,
    )
    radii, angles = size * (sector.inner + u * depth), 2 * np.pi * (sector.start + v * turns)
    return middle - 1j * radii * np.exp(
        1j * angles
    ), radii * size * depth * 2 * np.pi * turns / len(u)


def mixing(scene: Scene, keys: int, codes: int) -> Array:
    """(keys, codes): 1 for a key of ordinary size that is looked at, and less for all else."""
    lit = [patch for patch in scene.patches if patch.code is not None and not patch.still]
    gazes, weights = np.full(keys, np.nan, complex), np.zeros((keys, codes))
    for patch in reversed(scene.patches):
        if patch.code is not None and patch.selectable:
            gazes[patch.code] = _points(Patch(patch.rect, None))[0].mean()
    for patch in lit:
        points, areas = _points(patch)
        weights[:, patch.code] += np.nan_to_num(
            (np.abs(gazes[:, None] - points) + FOVEA) ** -3 @ areas
        )
    radius = _ORDINARY_KEY / np.sqrt(np.pi)
    ordinary = np.pi * radius**2 / (FOVEA * (radius + FOVEA) ** 2)
    # Attention makes up for much of what a small or distant patch lacks.
    strongest = weights.max(axis=1, keepdims=True).clip(1e-9)
    return np.asarray(weights / strongest * np.minimum(1, strongest / ordinary) ** 0.3)
