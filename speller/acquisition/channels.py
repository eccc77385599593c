"""Electrode names: where they lie, and which are worth decoding."""

import math
import re
from collections.abc import Sequence

MANY = 32

_ROWS = {
    "N": 5, "FP": 4, "AF": 3, "F": 2, "FC": 1, "FT": 1, "C": 0, "T": 0,
    "CP": -1, "TP": -1, "P": -2, "PO": -3, "POO": -3.5, "O": -4, "I": -5,
}  # fmt: skip


def position(name: str) -> tuple[float, float] | None:
    """About where a 10-10 electrode lies from above: right and front positive, 1 at the rim."""
    match = re.fullmatch(r"([A-Z]+?)(Z|\d{1,2})", name.upper())
    if not match or match[1] not in _ROWS:
        return None
    row, number = _ROWS[match[1]], 0 if match[2] == "Z" else int(match[2])
    steps = (number + 1) // 2
    if abs(row) >= 4:
        outward = min(steps, 1) * (1.25 if steps > 1 else 1) * abs(row) / 4
        row = math.copysign(4, row) if steps else row
    else:
        outward = steps / 4
    # Each row bends from the midline to its place on the circle through Fpz, T7 and Oz.
    angle = row * math.pi / 10
    side = -1 if number % 2 else 1
    x = side * outward * 0.8 * math.cos(angle)
    if outward > 1:
        return x, outward * 0.8 * math.sin(angle)
    return x, row / 5 + outward**2 * (0.8 * math.sin(angle) - row / 5)


def worth_decoding(channels: Sequence[str]) -> list[int]:
    """All of a small cap, and the back of a large one, whose other channels only overfit."""
    places = [position(name) for name in channels]
    back = [index for index, place in enumerate(places) if place and place[1] < -0.1]
    return back if len(channels) > MANY and len(back) >= 8 else list(range(len(channels)))
