"""How far an amplifier's clock has run away from the computer's.

Many programs stamp a sample with its number over the declared rate. No crystal keeps that rate, so
such stamps drift against the time of arrival. Arrival jitters, but only ever towards later: its
*floor*, the least lag in each second, shows the drift through that.
"""

from collections import deque

import numpy as np

from speller.signals import Array

WINDOW_SECONDS = 1.0
"""The time that gives one floor. Even a headset that sends in bursts sends twice in it."""
FEWEST_FLOORS, MOST_FLOORS = 5, 180
"""How many floors the line is fitted through.

Three minutes find 20 ppm, and still follow a warming crystal.
"""
LEAST_DRIFT_SECONDS = 0.002
"""Stamps that have moved less than this are left as they are."""
CERTAIN_ERRORS = 3.5
"""Standard errors by which a slope must differ from none."""
STEP_FLOORS, LEAST_STEP_SECONDS, STEP_SCATTERS = 3, 0.005, 4
"""So many floors in a row, this far off the line, are a change of the transport's delay."""
FEW_FLOORS = 8
"""A line through this few floors is so unsure that a step must be twice as clear."""
MOST_PPM = 2000
"""The largest drift that a crystal can have.

Stamps that drift more are counted at a wrong rate, or skip no lost sample.
"""
MOST_RISES = 3
"""A delay that rises this often and never falls is lost samples, which the stamps do not skip."""


class DriftTracker:
    """Measures the drift of stamps, by a line through the floors. Times are those of arrival."""

    def __init__(self) -> None:
        self.drifts = False
        """Whether the stamps drift. It is set for good once that is certain."""
        self.slope = 0.0
        """Seconds that the stamps fall behind in a second."""
        self._floors: deque[tuple[float, float]] = deque(maxlen=MOST_FLOORS)
        self._strays: list[tuple[float, float]] = []
        """The latest floors, if they are off the line."""
        self._began = self._window_began = self._least = np.nan
        self._centre = self._level = self._first_level = self._scatter = 0.0
        self._added_delay, self._rises = 0.0, 0

    @property
    def hopeless(self) -> bool:
        """Whether the stamps are too wrong to be mended, so that only arrival is left."""
        return self._rises >= MOST_RISES or (self.drifts and abs(self.slope) * 1e6 > MOST_PPM)

    def correction(self, time: float) -> float:
        """The seconds to add to the stamp of a sample that arrives at `time`."""
        return self._line(time) - self._first_level if self.drifts else 0.0

    def note(self, time: float, lag: float) -> None:
        """Record that a sample arrived at `time`, `lag` seconds after its stamp."""
        if np.isnan(self._began):
            self._began = self._window_began = time
        if time - self._window_began >= WINDOW_SECONDS:
            self._add_floor(self._window_began + WINDOW_SECONDS / 2, self._least)
            self._window_began, self._least = time, np.nan
        self._least = float(np.fmin(self._least, lag))

    def _line(self, time: float) -> float:
        return self._level + self.slope * (time - self._centre)

    def _add_floor(self, time: float, floor: float) -> None:
        count, miss = len(self._floors), floor - self._added_delay - self._line(time)
        unsure = 1 + FEW_FLOORS / max(1, count)
        clear = max(LEAST_STEP_SECONDS, STEP_SCATTERS * self._scatter * unsure)
        if count >= FEWEST_FLOORS and abs(miss) > clear:
            self._strays.append((time, miss))
            if len(self._strays) == STEP_FLOORS:
                self._take_out_step(clear)
            return
        self._strays.clear()
        self._floors.append((time, floor - self._added_delay))
        if len(self._floors) >= FEWEST_FLOORS:
            self._fit()

    def _take_out_step(self, clear: float) -> None:
        step = float(np.median([miss for _, miss in self._strays]))
        self._strays.clear()
        self._added_delay += step
        self._rises = self._rises + 1 if step > 0 else 0
        if abs(self._added_delay) < clear:
            self._added_delay = 0  # It is as it was, and the steps' errors must not add up.

    def _fit(self) -> None:
        times, floors = np.array(self._floors).T
        misses = floors - np.polyval(np.polyfit(times - times[0], floors, 1), times - times[0])
        kept = np.abs(misses) <= max(LEAST_STEP_SECONDS, STEP_SCATTERS * np.median(np.abs(misses)))
        times, floors = times[kept], floors[kept]
        self._centre, self._level = float(times.mean()), float(floors.mean())
        self.slope = _slope(times, floors)
        misses = floors - self._level - self.slope * (times - self._centre)
        self._scatter = float(np.sqrt(misses @ misses / max(1, len(misses) - 2)))
        if len(self._floors) < MOST_FLOORS:
            self._first_level = self._line(self._began)
        self.drifts = self.drifts or self._is_certain(times, floors)

    def _is_certain(self, times: Array, floors: Array) -> bool:
        """Whether the floors show a drift beyond doubt.

        A drift shows in both halves, where a small step of the delay shows in one at most.
        """
        if len(times) < FEWEST_FLOORS:
            return False
        half, error = len(times) // 2, self._scatter / np.linalg.norm(times - self._centre)
        halves = _slope(times[: half + 1], floors[: half + 1]), _slope(times[half:], floors[half:])
        return bool(
            abs(self._line(times[-1]) - self._first_level) > LEAST_DRIFT_SECONDS
            and abs(self.slope) > CERTAIN_ERRORS * error
            and all(slope * self.slope > self.slope**2 / 4 for slope in halves)
        )


def _slope(times: Array, values: Array) -> float:
    centred = times - times.mean()
    return float(centred @ (values - values.mean()) / (centred @ centred))
