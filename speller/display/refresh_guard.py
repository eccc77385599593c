"""Noticing within a quarter of a second that the screen no longer keeps its rate."""

from collections import deque

import numpy as np

from speller.signals import Array

FAR_OFF, FAR_OFF_FLIPS = 0.1, 5
"""What shows a changed rate: so many flips in a row, each off by this share, are no chance. At 24
Hz they take 0.21 s."""
NEAR_SECONDS, NEAR_OFF, NEAR_ERRORS = 0.2, 0.015, 6
"""A carrier is also watched for a slight change: 1.5 % makes it beat at 2 Hz. The rate over so
many seconds must be off by so many standard errors, or jitter would stop it."""
LATE_SHARE = 0.25
"""The share of a carrier's frames that may be late in that time. Each late one is a flash."""


class RefreshGuard:
    """Follows the flips of a screen that waits for its refresh."""

    def __init__(self, rate: float) -> None:
        self._period = 1 / rate
        flips = max(FAR_OFF_FLIPS, round(NEAR_SECONDS * rate)) + 1
        self._times: deque[float] = deque(maxlen=flips)

    def restart(self) -> None:
        """Forget the flips so far, as after a gap in the drawing."""
        self._times.clear()

    def has_changed(self, flipped: float, carrier: bool) -> bool:
        """Note the time of a flip, and say whether the rate is off."""
        self._times.append(flipped)
        times = np.array(self._times) - self._times[0]
        excess = np.diff(times) / self._period - 1
        latest = excess[-FAR_OFF_FLIPS:]
        if len(latest) == FAR_OFF_FLIPS and (latest.min() > FAR_OFF or latest.max() < -FAR_OFF):
            return True
        if not carrier:
            return False
        if np.sum(excess > 0.5) > LATE_SHARE * (self._times.maxlen or 0):
            return True
        return len(times) == self._times.maxlen and self._drifts(times)

    def _drifts(self, times: Array) -> bool:
        """Whether a line through the flips has another slope than the period."""
        counts = np.arange(len(times)) - (len(times) - 1) / 2
        slope = counts @ times / (counts @ counts)
        residues = times - times.mean() - slope * counts
        error = np.sqrt(residues @ residues / (len(times) - 2) / (counts @ counts))
        off, regular = abs(slope - self._period), np.abs(residues).max() < self._period / 4
        return bool(regular and off > max(NEAR_OFF * self._period, NEAR_ERRORS * error))
