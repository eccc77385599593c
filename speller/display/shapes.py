"""Patches as quadrilaterals."""

import math

import numpy as np

from speller.signals import Array
from speller.stimulus.scene import Rect, Sector


def corners(rect: Rect) -> list[tuple[float, float]]:
    """A rectangle's corners, clockwise from the top left."""
    right, bottom = rect.x + rect.width, rect.y + rect.height
    return [(rect.x, rect.y), (right, rect.y), (right, bottom), (rect.x, bottom)]


def quads(rect: Rect, sector: Sector | None = None) -> Array:
    """The quads that cover a rectangle or a sector of it: (quads, 4, 2), in its units."""
    if sector is None:
        return np.array([corners(rect)])
    pieces = math.ceil(64 * (sector.end - sector.start))
    angles = 2 * np.pi * np.linspace(sector.start, sector.end, pieces + 1)
    rays = np.column_stack([np.sin(angles), -np.cos(angles)]) * min(rect.width, rect.height) / 2
    near, far = sector.inner * rays, sector.outer * rays
    middle = (rect.x + rect.width / 2, rect.y + rect.height / 2)
    return np.asarray(middle + np.stack([near[:-1], far[:-1], far[1:], near[1:]], axis=1))


def _upright(left: Array, top: Array, right: Array, bottom: Array) -> Array:
    points = [(left, top), (right, top), (right, bottom), (left, bottom)]
    return np.array(points).transpose(2, 0, 1)


def bars(boxes: Array, shares: Array, thickness: float) -> Array:
    """A bar along the foot of each of the boxes (boxes, 4, 2), filled to its share."""
    (left, _), (right, bottom) = boxes[:, 0].T, boxes[:, 2].T
    return _upright(left, bottom - thickness, left + shares * (right - left), bottom)


def closing_frames(boxes: Array, shares: Array, thickness: float) -> Array:
    """A frame inside each box, which closes as its share reaches 1.

    It starts above and below the label, where the gaze is, and runs round both sides.
    """
    (left, top), (right, bottom) = boxes[:, 0].T, boxes[:, 2].T
    middle, half_width = (left + right) / 2, (right - left) / 2
    length = shares * (half_width + (bottom - top) / 2)
    across, down = np.minimum(length, half_width), np.maximum(0, length - half_width)
    pieces = [
        (middle - across, top, middle + across, top + thickness),
        (middle - across, bottom - thickness, middle + across, bottom),
    ]
    for x in (left, right - thickness):
        pieces += [(x, top, x + thickness, top + down), (x, bottom - down, x + thickness, bottom)]
    return np.concatenate([_upright(*piece) for piece in pieces])
