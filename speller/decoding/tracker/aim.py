"""How far off a tracker is, as learnt from the keys that were looked at.

Places are (x, y) in heights of the keyboard, from its middle. That height is some 13° on a laptop.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from speller.signals import Array
from speller.stimulus.scene import ASPECT, Rect

USUAL_SPREAD, LEAST_SPREAD, MOST_SPREAD = 0.06, 0.025, 0.8
"""The error along each axis that no correction removes: the usual, the least and the most."""
REGIONS = np.array([(x, y) for x in np.linspace(-1, 1, 5) for y in (-0.4, 0, 0.4)])
REGION_WIDTH = 0.35
"""The middles and the width of the regions that each have a correction of their own."""
USUAL_DOUBT = np.array([0.06, 0.04, 0.04, *[0.025] * len(REGIONS)]) ** 2
"""The variance of the offset, of the two slopes and of each region, for a tracker that its maker
has calibrated."""
OPEN_DOUBT = np.array([1.0**2, 0.7**2, 0.7**2, *[0] * len(REGIONS)])
"""The same where nothing is assumed. A gaze may fall short, and a stream have its own scale."""
DRIFT_PER_LOOK = np.array([0.25, 0.06, 0.06, *[0.2] * len(REGIONS)]) ** 2
"""The variance that each gains from one selection to the next, against the spread's."""
REGION_MEMORY = 0.97
"""The share of a region's correction that is kept at each selection. Some are seldom looked at."""
ERROR_SPREADS = 2.5
"""The miss that a mended key is taken to stand for, in spreads."""
SPREAD_MEMORY = 0.95
"""The share of the spread's estimate that is kept at each selection."""
WORST_LINE_UP = 0.3
"""The spread beyond which framed keys cannot have been followed: a key and a half."""


def in_heights(places: Array) -> Array:
    """Places in fractions of the keys' area, as heights from its middle."""
    return np.asarray((places - 0.5) * (ASPECT, 1))


def centre_of(rect: Rect) -> Array:
    return in_heights(np.array(rect.centre))


def _terms(point: Array) -> Array:
    nearness = np.exp(-((REGIONS - point) ** 2).sum(axis=1) / (2 * REGION_WIDTH**2))
    return np.concatenate([[1], point, nearness])


@dataclass(frozen=True)
class Aim:
    """The correction of a tracker's points, and the error that is left.

    A Kalman filter follows the `weights`, (terms, 2): an offset, a slope along each axis, and a
    correction for each region.
    """

    weights: Array = field(default_factory=lambda: np.zeros((len(USUAL_DOUBT), 2)))
    doubt: Array = field(default_factory=lambda: np.diag(USUAL_DOUBT))
    spread: float = USUAL_SPREAD

    def corrected(self, point: Array) -> Array:
        """Where the gaze is, when the tracker gives this point."""
        return np.asarray(point + _terms(point) @ self.weights)

    def after(self, point: Array, key: Array) -> "Aim":
        """The aim once a look at the place `key` has given this point."""
        misses = key - self.corrected(point)
        # Along a wide key, a point that is anywhere within it tells nothing of the spread.
        known = misses[np.abs(misses) > 1e-9]
        aim = self._spread_by(float(np.mean(known**2))) if len(known) else self
        kept = np.where(OPEN_DOUBT, 1, REGION_MEMORY)
        doubt = aim.doubt * np.outer(kept, kept) + aim.spread**2 * np.diag(DRIFT_PER_LOOK)
        return Aim(kept[:, None] * aim.weights, doubt, aim.spread)._updated(point, key)

    def after_error(self) -> "Aim":
        """The aim once a key has been mended. Right keys alone would hide the largest misses."""
        return self._spread_by(ERROR_SPREADS**2 * self.spread**2)

    def _spread_by(self, square: float) -> "Aim":
        variance = SPREAD_MEMORY * self.spread**2 + (1 - SPREAD_MEMORY) * square
        return replace(self, spread=float(np.clip(math.sqrt(variance), LEAST_SPREAD, MOST_SPREAD)))

    def _updated(self, point: Array, key: Array) -> "Aim":
        terms = _terms(point)
        gain = self.doubt @ terms / (terms @ self.doubt @ terms + self.spread**2)
        weights = self.weights + np.outer(gain, key - self.corrected(point))
        return Aim(weights, self.doubt - np.outer(gain, terms @ self.doubt), self.spread)

    @staticmethod
    def fitted(looks: Sequence[tuple[Array, Array]]) -> "Aim":
        """The aim that looks at framed keys show, each a point and its key's place.

        Looks that fit no correction leave the points as they are, and little trusted.
        """
        aim = Aim(doubt=np.diag(OPEN_DOUBT))
        for point, key in looks:
            aim = aim._updated(point, key)
        squares = sum(float(np.mean((key - aim.corrected(point)) ** 2)) for point, key in looks)
        # The fit uses up three looks, and the usual spread counts as one.
        spread = math.sqrt((squares + USUAL_SPREAD**2) / (max(0, len(looks) - 3) + 1))
        if spread > WORST_LINE_UP:
            return Aim(spread=WORST_LINE_UP)
        # Where the keys left a slope open, one selection must not swing it.
        doubt = np.minimum(USUAL_DOUBT, np.diag(aim.doubt) + np.where(OPEN_DOUBT, 0, np.inf))
        return Aim(aim.weights, np.diag(doubt), max(LEAST_SPREAD, spread))

    def as_fields(self) -> dict[str, Any]:
        """The aim as plain values, for a recording."""
        return {name: np.asarray(value).tolist() for name, value in vars(self).items()}

    @staticmethod
    def from_fields(fields: dict[str, Any]) -> "Aim":
        return Aim(np.array(fields["weights"]), np.array(fields["doubt"]), fields["spread"])
