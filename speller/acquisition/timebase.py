"""When each sample was really taken, from stamps that may bunch, overlap, jump or be made up.

An amplifier samples evenly, so a sample's time is a straight line in its number. The stamps that
can be trusted are *anchors*, and the line is fitted through the latest of them.
"""

from collections import deque
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass

import numpy as np

from speller.acquisition.counter import PacketCounter
from speller.acquisition.drift import DriftTracker
from speller.signals import Array

MEMORY_SECONDS = 30.0
"""The time that the line is fitted over. It averages out jitter, yet follows a warming crystal."""
LATEST_ARRIVAL, EARLIEST_ARRIVAL = 1.5, -0.05
"""The seconds after its stamp within which a sample arrives, if it was stamped in LSL time."""
JUMP_SECONDS = 0.1
"""A stamp that moves this far shows that its clock was set, since no jitter is so large."""
MOST_LOST_WHEN_STEADY = 1.15
"""The most periods from one steady stamp to the next, on average.

More is taken for bunching rather than loss.
"""
UNSTEADY_SECONDS = 10.0
"""After a bunch, gaps are not believed for this long. Radio trouble comes in spells."""
INNER_PERCENTILE, INNER_LEARNING = 30, 0.1
"""The percentile that estimates the gap within a bunch, and how far each chunk moves the estimate.

Most gaps lie within a bunch, so a low percentile is one of them.
"""
BUNCH_END_PERIODS = 0.25
"""A gap that differs from those within a bunch by this much ends it."""
ANCHOR_SECONDS = (0.015, 0.5)
"""The least time between anchors, which bounds the cost, and the most, which keeps them fresh."""
SLIP_ANCHORS, SLIP_HISTORY = 5, 20
"""A loss must show in this many anchors in a row, against a line of at least this many."""
SLIP_PERIODS = 0.6
"""The least step that is nearer to one lost sample than to none."""
OUTLIER_JITTERS, SPREAD_PER_MEDIAN_MISS = 3, 1.5
"""An anchor is an outlier beyond three standard deviations.

They are estimated from the median miss, as for a normal distribution.
"""
LEAST_OUTLIER_SECONDS = 1e-4
"""The least miss of an outlier, so that rounding makes no outliers of perfect stamps."""
PERIOD_STIFFNESS = 2.0
"""The weight of the period's first estimate, in square seconds.

It is worth about three seconds of anchors.
"""
SETTLED_ANCHORS, REFIT_SECONDS = 100, 0.5
"""A line through this many anchors is fitted again only after this time.

It hardly moves meanwhile, and fitting it is most of the cost.
"""
MOST_CORRECTION = 0.3
"""The largest correction of a chunk's times, as a share of its length.

Being less than 1, it keeps time running forwards.
"""
SAME_DELAY_SECONDS = 0.005
"""Delays that differ by less than this are one delay, measured twice."""


@dataclass(frozen=True)
class Chunk:
    """Samples as they came: `stamps` (samples,), `values` (samples, channels), and when.

    `counts` (samples,) is the packet counter, where one may be.
    """

    stamps: Array
    values: Array
    arrival: float
    counts: Array | None = None


class Timebase:
    """Gives each sample its true time, and counts the samples that are lost.

    It fits a line through the stamps that can be trusted. Where none can, time comes from arrival,
    less the transport `delay`.
    """

    def __init__(
        self, first: Sequence[Chunk], delay: float = 0, drifts: bool = False, period: float = 0
    ) -> None:
        """Measure the period and the delay from the `first` chunks, which are not taken in.

        There must be at least two, over a second or more. `drifts` says that this amplifier's
        stamps were seen to drift, and `period` is the amplifier's own, if known.
        """
        self.delay = self._known_delay = delay
        """The usual time from a sample to its arrival."""
        self.jumped = False
        """Set when the stamps jump. Whoever has acted on that resets it."""
        self.slipped = 0
        """Samples that the latest chunk showed to be lost, before it or somewhere within it."""
        self.drift = DriftTracker()
        stamps = np.concatenate([chunk.stamps for chunk in first])
        ends = np.cumsum([len(chunk.stamps) for chunk in first]) - 1
        arrivals = np.array([chunk.arrival for chunk in first])
        self._counter, numbers = _numbered(first)
        self.period = period or _period_through(numbers[ends], arrivals)
        span = stamps[-1] - stamps[0] if np.isfinite(stamps).all() else np.nan
        # Stamps that are out by a factor of two are in another unit, or made up.
        self._by_arrival = not 0.5 < span / len(stamps) / self.period < 2
        self._clock_offset, self._unsteady_until, self._inner_gap = 0.0, -np.inf, 0.0
        self._earlier_drift = self._taken_out = 0.0
        """How far the stamps had drifted before the first chunk if they drift, and since."""
        if not self._by_arrival:
            self._measure_period(stamps, numbers)
            self._measure_delay(arrivals - stamps[ends])
        self._first_period = self.period = period or self.period
        self._anchors: deque[tuple[float, float]] = deque()
        """Pairs of a sample's number and its stamp."""
        self._last_number, self._last_stamp, self._last_time = -1, np.nan, np.nan
        self._jitter, self._fitted = 0.0, (np.nan, np.nan)
        """How far anchors stray from the line, and a point of it."""
        if drifts:
            self._take_out_earlier_drift()

    def _measure_period(self, stamps: Array, numbers: Array) -> None:
        """Set `period` from the stamps.

        It comes from the gaps if they are whole periods, and otherwise from the ends of the
        bunches.
        """
        gaps = np.diff(stamps)
        if gaps.min() < -JUMP_SECONDS:  # A clock that was set says nothing of the rate.
            gaps = np.where(np.abs(gaps) > JUMP_SECONDS, np.median(gaps), gaps)
            stamps = np.append(0, gaps.cumsum())
        self._inner_gap = float(np.percentile(gaps, INNER_PERCENTILE))
        periods = np.round(gaps / max(np.median(gaps), 1e-9))
        if periods.min() >= 1 and periods.mean() < MOST_LOST_WHEN_STEADY:
            self.period = float(gaps.sum() / (numbers[-1] if self._counter else periods.sum()))
            return
        self._unsteady_until = np.inf
        ends = np.flatnonzero(np.abs(gaps - self._inner_gap) > BUNCH_END_PERIODS * gaps.mean())
        ends = ends if len(ends) > 3 else np.arange(len(stamps))
        self.period = _period_through(numbers[ends], stamps[ends])

    def _measure_delay(self, lags: Array) -> None:
        """Set the delay or the clock's offset, from the lags between stamp and arrival.

        A plausible lag is the transport's. Any other is the offset of a foreign clock.
        """
        lag = float(np.median(lags))
        if not EARLIEST_ARRIVAL < lag < LATEST_ARRIVAL:
            self._clock_offset = lag - self.delay
            return
        if self.delay and abs(lag - self.delay) > max(SAME_DELAY_SECONDS, lag - lags.min()):
            self._earlier_drift = lag - self.delay
        self.delay = lag

    def _take_out_earlier_drift(self) -> None:
        """Correct for the drift that built up before the first chunk.

        Stamps that drift have done so since the amplifier began, and its delay is as ever.
        """
        self.delay -= self._earlier_drift
        self._taken_out, self._earlier_drift = self._earlier_drift, 0

    def take(self, chunk: Chunk) -> tuple[Array, Array]:
        """Take in a chunk.

        Returns its samples' times, and how many periods each lies after the one before.
        """
        drifted = 0 if self._by_arrival else self._taken_out + self.drift.correction(chunk.arrival)
        stamps = self._in_lsl_time(chunk, chunk.arrival - drifted)
        if self._last_number < 0:
            self._begin(chunk, stamps, drifted)
        gaps = np.diff(stamps, prepend=self._last_stamp)
        steady = self._is_steady(stamps, gaps)
        steps = self._count_periods(chunk, gaps, steady)
        self._add_anchors(stamps, gaps, steps, steady)
        slip = 0 if steady and not self._counter else self._find_slip()
        self._last_number += int(steps.sum()) + slip
        self._last_stamp, self.slipped = stamps[-1], max(0, slip)
        steps[0] += self.slipped
        times = self._spread_correction(steps, drifted)
        if not self._by_arrival:
            self._watch_drift(chunk.arrival, chunk.arrival - stamps[-1])
        return times, steps

    def _begin(self, chunk: Chunk, stamps: Array, drifted: float) -> None:
        """Make up the sample before the first. In a bunch, only the last stamp is any guide."""
        self._last_stamp = stamps[0] - self.period
        if self._unsteady_until == np.inf:
            counter, counts = copy(self._counter), chunk.counts
            periods = counter.steps(counts).sum() if counter and counts is not None else len(stamps)
            self._last_stamp = stamps[-1] - periods * self.period
        self._last_time = self._last_stamp + drifted

    def _count_periods(self, chunk: Chunk, gaps: Array, steady: bool) -> Array:
        if self._counter and chunk.counts is not None:
            periods = gaps.sum() / self.period
            steps = self._counter.steps(chunk.counts, periods)
            if (steps.sum() - periods) * self.period < LATEST_ARRIVAL:
                return steps  # Otherwise the counter has been set.
        return np.round(gaps / self.period).astype(int) if steady else np.ones(len(gaps), int)

    def _in_lsl_time(self, chunk: Chunk, arrival: float) -> Array:
        """The stamps, less their clock's offset and jumps. They and `arrival` still drift."""
        count = len(chunk.stamps)
        if self._by_arrival or not np.isfinite(chunk.stamps).all():
            return arrival - self.delay - self.period * np.arange(count)[::-1]
        stamps = chunk.stamps + self._clock_offset
        gaps = np.diff(stamps, prepend=self._last_stamp)
        # A gap forwards is lost EEG, unless it leads into the future.
        ahead = (gaps > JUMP_SECONDS) & (stamps > arrival - EARLIEST_ARRIVAL)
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
        """Keep the chunk's trustworthy stamps as anchors.

        In a bunch, only the last stamp is near its sample's time.
        """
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
        """How many samples were lost among uneven stamps.

        A loss shows as a step that the latest anchors all share.
        """
        if len(self._anchors) < SLIP_HISTORY:
            return 0
        latest = [self._anchors.pop() for _ in range(SLIP_ANCHORS)][::-1]
        start = latest[0][0]
        expected = self._time_of(start)
        misses = np.array([stamp - expected - (n - start) * self.period for n, stamp in latest])
        # Where packets are counted, a small step is a change of the radio's delay.
        least = JUMP_SECONDS if self._counter else SLIP_PERIODS * self.period
        clear = max(least, OUTLIER_JITTERS * self._jitter)
        shared = misses.min() > clear or misses.max() < -clear
        slip = round(float(np.median(misses)) / self.period) if shared else 0
        self._anchors.extend((number + slip, stamp) for number, stamp in latest)
        return slip

    def _spread_correction(self, steps: Array, drifted: float) -> Array:
        """The chunk's times, which go on from the last chunk's and bend towards the line."""
        on_the_line, count = self._time_of(self._last_number) + drifted, len(steps)
        times: Array = self._last_time + self.period * steps.cumsum()
        most = MOST_CORRECTION * count * self.period
        times += np.clip(on_the_line - times[-1], -most, most) * np.arange(1, count + 1) / count
        self._last_time = times[-1]
        return times

    def _time_of(self, number: float) -> float:
        """The time of the sample `number` on the line."""
        moved = (number - self._fitted[0]) * self.period
        if len(self._anchors) < SETTLED_ANCHORS or not abs(moved) < REFIT_SECONDS:
            self._fitted, moved = (number, self._fit_line(number)), 0
        return self._fitted[1] + moved

    def _fit_line(self, number: float) -> float:
        """Refine the period, without outliers, and return the time of the sample `number`."""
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
        self.drift.note(arrival, lag)
        if self.drift.drifts and self._earlier_drift:
            self._take_out_earlier_drift()
            self.jumped = True
        if self.drift.hopeless:
            self._by_arrival, self.delay = True, self._known_delay or self.delay
            self._anchors.clear()
            self._first_period = self.period = self.period / (1 - min(self.drift.slope, 0.5))


def _numbered(chunks: Sequence[Chunk]) -> tuple[PacketCounter | None, Array]:
    """The chunks' packet counter if they have one, and each sample's number."""
    counts = np.concatenate([[], *(c.counts for c in chunks if c.counts is not None)])
    if counter := PacketCounter.found_in(counts):
        return counter, copy(counter).steps(counts).cumsum() - 1
    return None, np.arange(sum(len(chunk.stamps) for chunk in chunks))


def _period_through(numbers: Array, times: Array) -> float:
    return max(1e-6, float(np.polyfit(numbers, times, 1)[0]))
