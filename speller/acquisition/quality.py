"""How good each channel's signal is. Every test is a ratio, so the unit does not matter."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import signal

from speller.signals import Array

State = Literal["good", "flat", "railed", "loose", "hum", "muscle", "drift"]
_GOOD: State = "good"
UNUSABLE: tuple[State, ...] = ("flat", "railed", "loose")


@dataclass(frozen=True)
class Quality:
    """A state for each channel, and its `levels`: the amplitude from 5 to 30 Hz."""

    channels: tuple[str, ...]
    states: tuple[State, ...]
    levels: Array

    @property
    def unusable(self) -> dict[str, State]:
        return {n: s for n, s in zip(self.channels, self.states, strict=True) if s in UNUSABLE}


def assess(eeg: Array, srate: float, channels: tuple[str, ...]) -> Quality:
    """Judge (samples, channels). Medians over time keep a blink from condemning a channel."""
    if len(eeg) < srate / 2:
        return Quality(channels, (_GOOD,) * len(channels), np.full(len(channels), np.nan))
    finite = np.isfinite(eeg)
    last_good = np.maximum.accumulate(finite * np.arange(len(eeg))[:, None], axis=0)
    held = np.take_along_axis(eeg, np.maximum(last_good, finite.argmax(axis=0)), axis=0)
    held = np.nan_to_num(held.astype(float), posinf=0, neginf=0).clip(-1e30, 1e30)
    hertz, _, spectra = signal.spectrogram(held.T, srate, "hann", int(srate / 2), int(srate / 4))
    density = np.median(spectra, axis=2)

    def amplitude(low: float, high: float) -> Array:
        return np.asarray(np.sqrt(density[:, (hertz >= low) & (hertz <= high)].sum(axis=1) * 2))

    levels = amplitude(5, 30)
    still = (np.diff(held, axis=0) == 0).mean(axis=0) > 0.9
    at_limit = ((held == held.max(axis=0)) | (held == held.min(axis=0))).mean(axis=0) > 0.3
    usual = np.median(levels[~still]) if not still.all() else 0.0
    slow = np.ptp([part.mean(axis=0) for part in np.array_split(held, 4)], axis=0)
    tests: list[tuple[State, Array]] = [
        ("railed", np.where(still, np.abs(held[-1]) > 5000 * usual + 1e-30, at_limit)),
        ("flat", still | (levels < usual / 100)),
        ("loose", levels > 12 * usual),
        ("hum", amplitude(48, 62) > 15 * levels),
        ("muscle", (amplitude(30, 44) > amplitude(6, 20)) & (levels > 2 * usual)),
        ("drift", slow > 80 * levels),
    ]
    states = (
        next((state for state, fails in tests if fails[n]), _GOOD) for n in range(len(channels))
    )
    return Quality(channels, tuple(states), levels)
