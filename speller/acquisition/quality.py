"""How good each channel's signal is. Every test is a ratio, so the unit does not matter."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import signal

from speller.signals import Array

State = Literal["good", "flat", "railed", "loose", "hum", "muscle", "drift"]
_GOOD: State = "good"
UNUSABLE: tuple[State, ...] = ("flat", "railed", "loose")

EEG_HZ, RHYTHM_HZ, MUSCLE_HZ, HUM_HZ = (5, 30), (6, 20), (30, 44), (48, 62)
# The limits are wide, since a false alarm drops a channel or sends a caregiver after nothing.
STILL_SHARE, CLIPPED_SHARE = 0.9, 0.3
"""The shares of samples above which a channel is still, or clipped.

A still sample equals the one before, and a clipped one is at the channel's extremes.
"""
RAIL_LEVELS = 5000
"""A still channel this many usual levels from zero is at its amplifier's limit: about 50 mV."""
FLAT_FACTOR, LOOSE_FACTOR, MUSCLE_FACTOR = 100, 12, 2
"""The factors by which a faulty channel's level differs from that of the median channel."""
HUM_FACTOR, DRIFT_FACTOR = 15, 80
"""The factors by which hum, and the wander of the mean, must exceed the channel's own level."""


@dataclass(frozen=True)
class Quality:
    """A state for each channel, and its `levels`: the amplitude from 5 to 30 Hz."""

    channels: tuple[str, ...]
    states: tuple[State, ...]
    levels: Array

    @property
    def unusable(self) -> dict[str, State]:
        """The state of each channel that cannot be decoded, by the channel's name."""
        return {n: s for n, s in zip(self.channels, self.states, strict=True) if s in UNUSABLE}


def assess(eeg: Array, srate: float, channels: tuple[str, ...]) -> Quality:
    """Judge the signal of each channel of `eeg` (samples, channels).

    Medians over time keep a blink from condemning a channel.
    """
    if len(eeg) < srate / 2:
        return Quality(channels, (_GOOD,) * len(channels), np.full(len(channels), np.nan))
    held = _without_gaps(eeg)
    hertz, _, spectra = signal.spectrogram(held.T, srate, "hann", int(srate / 2), int(srate / 4))
    density = np.median(spectra, axis=2)

    def amplitude(low: float, high: float) -> Array:
        return np.asarray(np.sqrt(density[:, (hertz >= low) & (hertz <= high)].sum(axis=1) * 2))

    levels = amplitude(*EEG_HZ)
    still = (np.diff(held, axis=0) == 0).mean(axis=0) > STILL_SHARE
    at_extremes = ((held == held.max(axis=0)) | (held == held.min(axis=0))).mean(axis=0)
    usual = np.median(levels[~still]) if not still.all() else 0.0
    far_off = np.abs(held[-1]) > RAIL_LEVELS * usual + 1e-30
    wander = np.ptp([part.mean(axis=0) for part in np.array_split(held, 4)], axis=0)
    fast = amplitude(*MUSCLE_HZ) > amplitude(*RHYTHM_HZ)
    tests: list[tuple[State, Array]] = [
        ("railed", np.where(still, far_off, at_extremes > CLIPPED_SHARE)),
        ("flat", still | (levels < usual / FLAT_FACTOR)),
        ("loose", levels > LOOSE_FACTOR * usual),
        ("hum", amplitude(*HUM_HZ) > HUM_FACTOR * levels),
        ("muscle", fast & (levels > MUSCLE_FACTOR * usual)),
        ("drift", wander > DRIFT_FACTOR * levels),
    ]
    states = (
        next((state for state, fails in tests if fails[n]), _GOOD) for n in range(len(channels))
    )
    return Quality(channels, tuple(states), levels)


def _without_gaps(eeg: Array) -> Array:
    """The EEG with each value that is not finite replaced by the last good one.

    At the start, the first good one is used.
    """
    finite = np.isfinite(eeg)
    last_good = np.maximum.accumulate(finite * np.arange(len(eeg))[:, None], axis=0)
    held = np.take_along_axis(eeg, np.maximum(last_good, finite.argmax(axis=0)), axis=0)
    return np.asarray(np.nan_to_num(held.astype(float), posinf=0, neginf=0).clip(-1e30, 1e30))
