"""Patches as quadrilaterals."""

import math

import numpy as np

from speller.signals import Array
from speller.stimulus.scene import Rect, Sector


def corners(rect: Rect) -> list[tuple[float, float]]:
    right, bottom = rect.x + rect.width, rect.y + rect.height
    return [(rect.x, rect.y), (right, rect.y), (right, bottom), (rect.x, bottom)]


def quads(rect: Rect, sector: Sector | None = None) -> Array:
    """(quads, 4, 2), in the rectangle's units."""
    if sector is None:
        return np.array([corners(rect)])
    pieces = math.ceil(64 * (sector.end - sector.start))
    angles = 2 * np.pi * np.linspace(sector.start, sector.end, pieces + 1)
    rays = np.column_stack([np.sin(angles), -np.cos(angles)]) * min(rect.width, rect.height) / 2
    near, far = sector.inner * rays, sector.outer * rays
    middle = (rect.x + rect.width / 2, rect.y + rect.height / 2)
    return np.asarray(middle + np.stack([near[:-1], far[:-1], far[1:], near[1:]], axis=1))
