"""When each sample was really taken, from stamps that may bunch, overlap, jump or be made up.

An amplifier samples evenly, so a sample's time is a straight line in its number. The stamps that
can be trusted are *anchors*, and the line is fitted through the latest of them.
"""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from speller.signals import Array

MEMORY_SECONDS = 30.0
"""The line goes through this much: it averages out jitter, yet follows a warming crystal."""
LATEST_ARRIVAL, EARLIEST_ARRIVAL = 1.5, -0.05
"""Seconds after its stamp. A sample that arrives outside these was not stamped in LSL time."""
JUMP_SECONDS = 0.1
"""No jitter moves a stamp this far, so the clock itself has been set."""
MOST_LOST_WHEN_STEADY = 1.15
"""Periods from one stamp to the next, on average. More is taken for bunching rather than loss."""
UNSTEADY_SECONDS = 10.0
"""After a bunch, gaps are not believed for this long. Radio trouble comes in spells."""
INNER_PERCENTILE, INNER_LEARNING = 30, 0.1
"""Most gaps lie within a bunch, so a low percentile is one. Each chunk moves it a little."""
BUNCH_END_PERIODS = 0.25
"""A gap that differs from those within a bunch by this much ends it."""
ANCHOR_SECONDS = (0.015, 0.5)
"""The least time between anchors, which bounds the cost, and the most, which keeps them fresh."""
SLIP_ANCHORS, SLIP_HISTORY = 5, 20
"""A loss must show in this many anchors in a row, against a line of at least this many."""
SLIP_PERIODS = 0.6
"""The least step that is nearer to one lost sample than to none."""
OUTLIER_JITTERS, SPREAD_PER_MEDIAN_MISS = 3, 1.5
"""Three standard deviations, each estimated from the median miss as for a normal distribution."""
LEAST_OUTLIER_SECONDS = 1e-4
"""So that rounding makes no outliers of perfect stamps."""
PERIOD_STIFFNESS = 2.0
"""Square seconds of anchors that the first estimate of the period is worth: about three seconds."""
MOST_CORRECTION = 0.3
"""Of a chunk's length. Being less than 1, it keeps time running forwards."""
DRIFT_WINDOW_SECONDS, DRIFT_WINDOWS = 2.5, 6
"""The least lag in each of so many windows shows a drift through the jitter of arrival."""
MENDED_DRIFT_PPM = 200
"""Less cannot be told from that jitter within those windows."""
DRIFT_EVENNESS = 0.5
"""A drift is steady: no window's change differs from their mean by more than this share."""


@dataclass(frozen=True)
class Chunk:
    """Samples as they came: `stamps` (samples,), `values` (samples, channels), and when."""

    stamps: Array
    values: Array
    arrival: float


class Timebase:
    """Fits a line through the stamps that can be trusted, and counts the samples that are lost.

    Where none can, time comes from arrival, less the transport `delay`.
    """

    def __init__(self, first: Sequence[Chunk], delay: float = 0) -> None:
        """`first` holds at least two chunks, over a second or more. They are not taken in."""
        self.delay = delay
        """The usual time from a sample to its arrival."""
        self.jumped = False
        """Set when the stamps jump. Whoever has acted on that resets it."""
        stamps = np.concatenate([chunk.stamps for chunk in first])
        ends = np.cumsum([len(chunk.stamps) for chunk in first]) - 1
        arrivals = np.array([chunk.arrival for chunk in first])
        self.period = _period_through(ends, arrivals)
        span = stamps[-1] - stamps[0] if np.isfinite(stamps).all() else np.nan
        # Stamps that are out by a factor of two are in another unit, or made up.
        self._by_arrival = not 0.5 < span / len(stamps) / self.period < 2
        self._clock_offset, self._unsteady_until, self._inner_gap = 0.0, -np.inf, 0.0
        if not self._by_arrival:
            self._measure_period(stamps)
            self._measure_delay(float(np.median(arrivals - stamps[ends])))
        self._first_period = self.period
        self._anchors: deque[tuple[float, float]] = deque()
        """Pairs of a sample's number and its stamp."""
        self._last_number, self._last_stamp, self._last_time = -1, np.nan, np.nan
        self._jitter = 0.0
        self._least_lags: deque[list[float]] = deque(maxlen=DRIFT_WINDOWS)
        """Each window's start, and its least time from a sample to its arrival."""

    def _measure_period(self, stamps: Array) -> None:
        """From the gaps if they are whole periods, and otherwise from the ends of the bunches."""
        gaps = np.diff(stamps)
        self._inner_gap = float(np.percentile(gaps, INNER_PERCENTILE))
        periods = np.round(gaps / max(np.median(gaps), 1e-9))
        if periods.min() >= 1 and periods.mean() < MOST_LOST_WHEN_STEADY:
            self.period = float(gaps.sum() / periods.sum())
            return
        self._unsteady_until = np.inf
        ends = np.flatnonzero(np.abs(gaps - self._inner_gap) > BUNCH_END_PERIODS * gaps.mean())
        ends = ends if len(ends) > 3 else np.arange(len(stamps))
        self.period = _period_through(ends, stamps[ends])

    def _measure_delay(self, lag: float) -> None:
        """A plausible lag is the transport's. Any other is the offset of a foreign clock."""
        if EARLIEST_ARRIVAL < lag < LATEST_ARRIVAL:
            self.delay = lag
        else:
            self._clock_offset = lag - self.delay

    def take(self, chunk: Chunk) -> tuple[Array, Array]:
        """The samples' times, and how many periods each lies after the one before."""
        stamps = self._in_lsl_time(chunk)
        if self._last_number < 0:
            self._last_stamp = self._last_time = stamps[0] - self.period
        gaps = np.diff(stamps, prepend=self._last_stamp)
        steady = self._is_steady(stamps, gaps)
        steps = np.round(gaps / self.period).astype(int) if steady else np.ones(len(gaps), int)
        self._add_anchors(stamps, gaps, steps, steady)
        slip = 0 if steady else self._find_slip()
        self._last_number, self._last_stamp = (
            self._last_number + int(steps.sum()) + slip,
            stamps[-1],
        )
        steps[0] += max(0, slip)
        times = self._spread_correction(steps)
        self._watch_drift(chunk.arrival, chunk.arrival - times[-1])
        return times, steps

    def _in_lsl_time(self, chunk: Chunk) -> Array:
        """The stamps, with their clock's offset and its jumps taken out."""
        count = len(chunk.stamps)
        if self._by_arrival or not np.isfinite(chunk.stamps).all():
            return chunk.arrival - self.delay - self.period * np.arange(count)[::-1]
        stamps = chunk.stamps + self._clock_offset
        gaps = np.diff(stamps, prepend=self._last_stamp)
        # A gap forwards is lost EEG, unless it leads into the future.
        ahead = (gaps > JUMP_SECONDS) & (stamps > chunk.arrival - EARLIEST_ARRIVAL)
        if (jumps := (gaps < -JUMP_SECONDS) | ahead).any():
            corrections = np.cumsum(np.where(jumps, self.period - gaps, 0))
            self._clock_offset, self.jumped = self._clock_offset + corrections[-1], True
            stamps = stamps + corrections
        return stamps

    def _is_steady(self, stamps: Array, gaps: Array) -> bool:
        """Whether each stamp is its own sample's, so that the gaps count periods."""
        if gaps.min() < self.period / 2 or self._by_arrival:
            self._unsteady_until = max(self._unsteady_until, stamps[-1] + UNSTEADY_SECONDS)
        return bool(stamps[-1] > self._unsteady_until)

    def _add_anchors(self, stamps: Array, gaps: Array, steps: Array, steady: bool) -> None:
        """In a bunch, only the last stamp is near its sample's time."""
        if len(gaps) > 3:
            inner_gap = float(np.percentile(gaps, INNER_PERCENTILE))
            self._inner_gap += INNER_LEARNING * (inner_gap - self._inner_gap)
        ends = np.flatnonzero(np.abs(gaps - self._inner_gap) > BUNCH_END_PERIODS * self.period)
        # These start with the sample before the chunk, at which the first gap's bunch ended.
        stamps = np.append(self._last_stamp, stamps)
        numbers = self._last_number + np.append(0, steps.cumsum())
        nearest, furthest = ANCHOR_SECONDS
        overdue = not self._anchors or stamps[-1] - self._anchors[-1][1] > furthest
        last_only = steady or self._by_arrival or (overdue and not len(ends))
        for end in [len(gaps)] if last_only else ends:
            if not self._anchors or (numbers[end] - self._anchors[-1][0]) * self.period > nearest:
                self._anchors.append((numbers[end], stamps[end]))
        if not self._anchors:
            self._anchors.append((numbers[-1], stamps[-1]))

    def _find_slip(self) -> int:
        """Samples lost among uneven stamps show as a step that the latest anchors all share."""
        if len(self._anchors) < SLIP_HISTORY:
            return 0
        latest = [self._anchors.pop() for _ in range(SLIP_ANCHORS)][::-1]
        start = latest[0][0]
        expected = self._fit_line(start)
        misses = np.array([stamp - expected - (n - start) * self.period for n, stamp in latest])
        clear = max(SLIP_PERIODS * self.period, OUTLIER_JITTERS * self._jitter)
        shared = misses.min() > clear or misses.max() < -clear
        slip = round(float(np.median(misses)) / self.period) if shared else 0
        self._anchors.extend((number + slip, stamp) for number, stamp in latest)
        return slip

    def _spread_correction(self, steps: Array) -> Array:
        """Times that go on from the last, and bend towards the line."""
        on_the_line, count = self._fit_line(self._last_number), len(steps)
        times: Array = self._last_time + self.period * steps.cumsum()
        most = MOST_CORRECTION * count * self.period
        times += np.clip(on_the_line - times[-1], -most, most) * np.arange(1, count + 1) / count
        self._last_time = times[-1]
        return times

    def _fit_line(self, number: float) -> float:
        """Refine the period, without outliers, and return the time of that sample."""
        while self._anchors[0][1] < self._anchors[-1][1] - MEMORY_SECONDS:
            self._anchors.popleft()
        numbers, stamps = np.array(self._anchors).T
        numbers = numbers - number
        for _ in range(2):  # The second round judges the outliers by the better period.
            misses = stamps - numbers * self.period
            misses -= np.median(misses)
            self._jitter = SPREAD_PER_MEDIAN_MISS * float(np.median(np.abs(misses)))
            kept = np.abs(misses) <= OUTLIER_JITTERS * self._jitter + LEAST_OUTLIER_SECONDS
            centred = numbers[kept] - numbers[kept].mean()
            stiffness = PERIOD_STIFFNESS / self._first_period**2
            pull = centred @ misses[kept] + stiffness * (self._first_period - self.period)
            self.period += float(pull / (centred @ centred + stiffness))
        return float(np.mean((stamps - numbers * self.period)[kept]))

    def _watch_drift(self, arrival: float, lag: float) -> None:
        """Stamps that were counted at a wrong rate move steadily away from arrival."""
        if not self._least_lags or arrival - self._least_lags[-1][0] > DRIFT_WINDOW_SECONDS:
            if not self._by_arrival and (drift := self._steady_drift()):
                self._by_arrival = True
                self._anchors.clear()
                self._first_period = self.period = self.period * (1 + drift)
            self._least_lags.append([arrival, lag])
        self._least_lags[-1][1] = min(self._least_lags[-1][1], lag)

    def _steady_drift(self) -> float:
        """Seconds a second, or 0 if there is none to be seen."""
        if len(self._least_lags) < DRIFT_WINDOWS:
            return 0
        changes = np.diff([least for _, least in self._least_lags])
        drift = float(changes.mean() / DRIFT_WINDOW_SECONDS)
        if abs(drift) * 1e6 <= MENDED_DRIFT_PPM:
            return 0
        return drift if np.abs(changes / changes.mean() - 1).max() < DRIFT_EVENNESS else 0


def _period_through(numbers: Array, times: Array) -> float:
    return max(1e-6, float(np.polyfit(numbers, times, 1)[0]))
