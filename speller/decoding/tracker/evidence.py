"""A tracker's points as evidence for each key against rest, like that of the EEG."""

import math

import numpy as np

from speller.decoding.tracker.aim import Aim, centre_of, in_heights
from speller.signals import Array, Gestures
from speller.stimulus.scene import ASPECT, Scene

HALF_KEY = 0.085
"""Half of an ordinary key's side. A look at a larger key may be anywhere this far from its edge."""
FIXATION = 0.035
"""How far from a key's middle people look, in heights of the keyboard: about half a degree."""
REACH = 0.11
"""The distance from that middle, beside the tracker's error, up to which a key beats rest."""
FREEDOM = 4
"""The degrees of freedom of the error's Student distribution. Its tails allow for strays."""
RATE, FINE_ERROR, TEMPERING = 12.0, 0.045, 1.5
"""How many independent points a second is worth, up to that error, and the power by which it falls
beyond. An offset stays from point to point, so a poor tracker gains little by repeating itself."""
BETWEEN_OFFSETS = 0.5
"""The share of the spread that is left once the offset is known, to the nearest that is tried."""
LEAST_RATIO = -6.0
"""The most that one point counts against a key."""
BLINK_SECONDS, LOST_RATE = 0.35, -20.0
"""For so long, lost eyes tell nothing. After that, each second is this evidence for every key."""
AWAY_SECONDS, SHUT_SECONDS = 0.15, 0.8
"""A gaze has left a key once it has been seen elsewhere for the first, or lost for the second."""


def _density(errors: Array | float) -> Array:
    return np.asarray(-(FREEDOM + 2) / 2 * np.log1p(errors**2 / FREEDOM))


def _nearness(distances: Array | float, error: float) -> Array:
    """The log likelihood ratio of a look at a place against rest, by a point's distance from it."""
    return _density(distances / error) - _density(REACH / error + 1)


def _rate(error: float) -> float:
    return float(RATE * min(1, FINE_ERROR / error) ** TEMPERING)


class TrackerEvidence:
    """Scores the keys of one scene. Times count from the onset, and steps must come in order."""

    def __init__(self, aim: Aim, scene: Scene, codes: int) -> None:
        self._aim, self.spread, self._codes = aim, aim.spread, codes
        keys = [(p.code, p.rect) for p in scene.patches if p.code is not None and p.selectable]
        self._keys = np.array([code for code, _ in keys], dtype=int)
        self._centres = np.array([centre_of(rect) for _, rect in keys]).reshape(-1, 2)
        halves = np.array([(r.width * ASPECT / 2, r.height / 2) for _, r in keys]).reshape(-1, 2)
        self._insides = (halves - HALF_KEY).clip(0)
        self._error = math.hypot(aim.spread, FIXATION)
        self._waiting = Gestures()
        self._seen: list[tuple[float, Array]] = []
        self._away = np.zeros(codes)
        self.seen_elsewhere = np.zeros(codes, dtype=bool)
        """For each key, whether the gaze has been seen to be off it."""
        self._were_shut = False
        self.unseen = 0.0
        """The seconds since the last step in which the eyes were seen."""

    @property
    def has_seen_eyes(self) -> bool:
        return bool(self._seen)

    def has_left(self, key: int) -> bool:
        """Whether the gaze has been off a key, or the eyes have been shut for a while."""
        return bool(self.seen_elsewhere[key]) or self._were_shut

    def push(self, gestures: Gestures) -> None:
        self._waiting = Gestures.join([self._waiting, gestures])

    def step(self, end: float, seconds: float) -> Array | None:
        """Each key's log likelihood ratio over the `seconds` up to `end`. None for lost eyes."""
        due, self._waiting = self._waiting.split(end)
        if not len(places := due.points[1]):
            self.unseen += seconds
            self._were_shut |= self.unseen >= SHUT_SECONDS
            return None
        point, self.unseen = np.median(in_heights(places), axis=0), 0.0
        self._seen.append((end, point))
        ratios = self._ratios(self._aim.corrected(point)[None], self._error)[:, 0]
        self._away = np.where(ratios < 0, self._away + seconds, 0)
        self.seen_elsewhere |= self._away >= AWAY_SECONDS - 1e-6
        return np.asarray(_rate(self._error) * seconds * ratios)

    def at_offsets(self, offsets: Array, seconds: float) -> Array:
        """The last step's ratios, (keys, offsets), were the tracker off by so many spreads.

        A point beyond the keys, as on the text, speaks for rest as much as any offset makes it
        speak for a key. Otherwise a person who reads would write.
        """
        spread, point = self.spread, self._aim.corrected(self._seen[-1][1])
        error = math.hypot(BETWEEN_OFFSETS * spread, FIXATION)
        beyond = float((np.abs(point) - (ASPECT / 2, 0.5)).max())
        resting = max(0, float(_nearness(max(0, HALF_KEY / 2 - beyond), error)))
        ratios = self._ratios(point + spread * offsets, error) - resting
        return np.asarray(_rate(error) * seconds * ratios)

    def when_lost(self, seconds: float) -> Array:
        """The ratios of a step with lost eyes, where nothing else tells of the gaze."""
        return np.full(self._codes, LOST_RATE * seconds if self.unseen > BLINK_SECONDS else 0)

    def _ratios(self, places: Array, error: float) -> Array:
        """The log likelihood ratio of one point at each place, (keys, places)."""
        outside = (np.abs(places - self._centres[:, None]) - self._insides[:, None]).clip(0)
        distances = np.hypot(outside[..., 0], outside[..., 1])
        by_patch = _nearness(distances, error)
        ratios = np.full((self._codes, len(places)), LEAST_RATIO)
        np.maximum.at(ratios, self._keys, by_patch)
        return ratios

    def look(self, key: int, since: float) -> tuple[Array, Array] | None:
        """The usual point of a look since that time, and the place in the key that it means."""
        points = [point for time, point in self._seen if time > since]
        if not points:
            return None
        point, patches = np.median(points, axis=0), np.flatnonzero(self._keys == key)
        offsets = self._aim.corrected(point) - self._centres[patches]
        nearest = int(np.hypot(*offsets.T).argmin())
        inside = self._insides[patches[nearest]]
        # In a large key, only a miss of its whole inside shows an error.
        return point, self._centres[patches[nearest]] + offsets[nearest].clip(-inside, inside)
