"""When each sample was really taken, from stamps that may bunch, overlap, jump or be made up."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from speller.signals import Array

MEMORY = 30.0
"""Seconds of stamps that the line is fitted through."""
LATEST, EARLIEST = 1.5, -0.05
"""A sample that arrives this long after its stamp, or before it, was not stamped in LSL time."""
JUMP = 0.1
_DRIFT_WINDOW = 2.5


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
        paced = max(1e-6, float(np.polyfit(ends, arrivals, 1)[0]))
        span = stamps[-1] - stamps[0] if np.isfinite(stamps).all() else np.nan
        self._by_arrival = not 0.5 < span / len(stamps) / paced < 2
        self.period, self._offset, self._unsteady_until = paced, 0.0, -np.inf
        self._inner = 0.0
        if not self._by_arrival:
            self._judge(stamps, float(np.median(arrivals - stamps[ends])))
        self._prior = self.period
        self._anchors: deque[tuple[float, float]] = deque()
        self._index, self._stamp, self._time = -1, np.nan, np.nan
        self._jitter = 0.0
        self._lags: deque[list[float]] = deque(maxlen=6)

    def _judge(self, stamps: Array, lag: float) -> None:
        steps = np.diff(stamps)
        typical, self._inner = np.median(steps), float(np.percentile(steps, 30))
        counts = np.round(steps / max(typical, 1e-9))
        if counts.min() >= 1 and counts.mean() < 1.15:
            self.period = float(steps.sum() / counts.sum())
        else:
            self._unsteady_until = np.inf
            ends = np.flatnonzero(np.abs(steps - self._inner) > 0.25 * steps.mean())
            ends = ends if len(ends) > 3 else np.arange(len(stamps))
            self.period = max(1e-6, float(np.polyfit(ends, stamps[ends], 1)[0]))
        if EARLIEST < lag < LATEST:
            self.delay = lag
        else:
            self._offset = lag - self.delay

    def take(self, chunk: Chunk) -> tuple[Array, Array]:
        """The samples' times, and how many periods each lies after the one before."""
        stamps, count = self._mended(chunk), len(chunk.stamps)
        if self._index < 0:
            self._stamp = self._time = stamps[0] - self.period
        gaps = np.diff(stamps, prepend=self._stamp)
        if gaps.min() < 0.5 * self.period or self._by_arrival:
            self._unsteady_until = max(self._unsteady_until, stamps[-1] + 10)
        steady = stamps[-1] > self._unsteady_until
        steps = np.round(gaps / self.period).astype(int) if steady else np.ones(count, dtype=int)
        self._inner += 0.1 * (float(np.percentile(gaps, 30)) - self._inner) * (count > 3)
        # In a bunch, only the last stamp is near its sample's time.
        ends = np.flatnonzero(np.abs(gaps - self._inner) > 0.25 * self.period)
        before = np.append(self._stamp, stamps)
        numbers = self._index + np.append(0, steps.cumsum())
        overdue = not self._anchors or stamps[-1] - self._anchors[-1][1] > 0.5
        for end in [count] if steady or self._by_arrival or (overdue and not len(ends)) else ends:
            if not self._anchors or (numbers[end] - self._anchors[-1][0]) * self.period > 0.015:
                self._anchors.append((numbers[end], before[end]))
        self._anchors = self._anchors or deque([(numbers[-1], stamps[-1])])
        slip = 0 if steady else self._slip()
        steps[0] += max(0, slip)
        self._index, self._stamp = int(numbers[-1]) + slip, stamps[-1]
        wanted = self._line(self._index)
        times = self._time + self.period * steps.cumsum()
        # Corrections are spread out, so that time always runs forwards.
        most = 0.3 * count * self.period
        times += np.clip(wanted - times[-1], -most, most) * np.arange(1, count + 1) / count
        self._time = times[-1]
        self._watch_drift(chunk.arrival, chunk.arrival - times[-1])
        return times, steps

    def _mended(self, chunk: Chunk) -> Array:
        """The stamps in LSL time, with their jumps taken out."""
        count = len(chunk.stamps)
        if self._by_arrival or not np.isfinite(chunk.stamps).all():
            return chunk.arrival - self.delay - self.period * np.arange(count)[::-1]
        stamps = chunk.stamps + self._offset
        gaps = np.diff(stamps, prepend=self._stamp)
        ahead = (gaps > JUMP) & (stamps > chunk.arrival - EARLIEST)
        if (jumps := (gaps < -JUMP) | ahead).any():
            corrections = np.cumsum(np.where(jumps, self.period - gaps, 0))
            self._offset, self.jumped = self._offset + corrections[-1], True
            stamps = stamps + corrections
        return stamps

    def _slip(self) -> int:
        """Samples lost among uneven stamps show as a step that the latest anchors all share."""
        if len(self._anchors) < 20:
            return 0
        latest = [self._anchors.pop() for _ in range(5)][::-1]
        base, start = self._line(latest[0][0]), latest[0][0]
        misses = np.array([stamp - base - (n - start) * self.period for n, stamp in latest])
        clear = max(0.6 * self.period, 3 * self._jitter)
        shared = misses.min() > clear or misses.max() < -clear
        slip = round(float(np.median(misses)) / self.period) if shared else 0
        self._anchors.extend((number + slip, stamp) for number, stamp in latest)
        return slip

    def _line(self, index: float) -> float:
        while self._anchors[0][1] < self._anchors[-1][1] - MEMORY:
            self._anchors.popleft()
        numbers, stamps = np.array(self._anchors).T
        numbers = numbers - index
        for _ in range(2):
            misses = stamps - numbers * self.period
            misses -= np.median(misses)
            self._jitter = 1.5 * float(np.median(np.abs(misses)))
            kept = np.abs(misses) <= 3 * self._jitter + 1e-4
            x = numbers[kept] - numbers[kept].mean()
            stiffness = 2 / self._prior**2
            pull = x @ misses[kept] + stiffness * (self._prior - self.period)
            self.period += float(pull / (x @ x + stiffness))
        return float(np.mean((stamps - numbers * self.period)[kept]))

    def _watch_drift(self, arrival: float, lag: float) -> None:
        """Stamps that were counted at a wrong rate move steadily away from arrival."""
        if not self._lags or arrival - self._lags[-1][0] > _DRIFT_WINDOW:
            changes = np.diff([least for _, least in self._lags])
            mean = changes.mean() if len(changes) == 5 and not self._by_arrival else 0
            if abs(mean) > 5e-4 and np.abs(changes / mean - 1).max() < 0.5:
                self._by_arrival = True
                self._anchors.clear()
                self._prior = self.period = self.period * (1 + mean / _DRIFT_WINDOW)
            self._lags.append([arrival, lag])
        self._lags[-1][1] = min(self._lags[-1][1], lag)
