"""Light as the visual system takes it: rises and falls."""

import numpy as np

from speller.signals import Array


def edges(levels: Array, before: Array) -> Array:
    """How far each level of (codes, flips) rose and fell from the last: (codes, flips, 2)."""
    change = np.diff(levels, axis=1, prepend=before[:, None])
    return np.stack([change, -change], axis=2).clip(0)
