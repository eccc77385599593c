"""Periodic light for SSVEP. Gembler 2020, dissertation 3.1."""

import math
from collections.abc import Sequence
from itertools import combinations, permutations

import numpy as np

from speller.errors import InputError
from speller.settings.schema import StimulusSettings
from speller.signals import Array
from speller.stimulus.codebook import Codebook

LONGEST_TABLE = 100.0
CHIRP_RATE = 0.5
"""How fast a chirp's frequency moves, in Hz a second."""
_CLASH = 0.01


def _cycles(frequencies: Array, phases: Array, frame_rate: float) -> Array:
    """Each key's phase in cycles on each frame, for as long as it takes them all to repeat."""
    lengths = np.arange(2, round(LONGEST_TABLE * frame_rate) + 1)
    turns = np.outer(frequencies, lengths) / frame_rate
    miss = np.abs(turns - turns.round()).max(axis=0)
    frames = lengths[np.argmax(miss <= max(miss.min(), 1e-6))]
    start = np.nan_to_num(phases)[:, None] / (2 * np.pi)
    cycles: Array = np.outer(frequencies, np.arange(frames)) / frame_rate + start
    return cycles


def square_waves(frequencies: Array, frame_rate: float, phases: Array | None = None) -> Codebook:
    """SSVEP light that is on for the first half of each period.

    Parameters
    ----------
    frequencies : array-like, shape (keys,)
        Each key's frequency in Hz, up to half the frame rate.
    frame_rate : float
        The screen's frames a second.
    phases : array-like, shape (keys,), optional
        Each key's phase in radians; 0 if not given. NaN says that the flicker is not locked to the
        onset.

    Returns
    -------
    Codebook
        With as many frames as it takes all keys to repeat, and at most 100 s of them.

    Notes
    -----
    Where a period is no whole number of frames, its length varies: the frequency approximation of
    Wang et al. 2010.

    Examples
    --------
    >>> speller.square_waves([10, 15], frame_rate=60).light[:, :6].astype(int).tolist()
    [[1, 1, 1, 0, 0, 0], [1, 1, 0, 0, 1, 1]]
    """
    frequencies = np.asarray(frequencies, dtype=float)
    phases = np.zeros(len(frequencies)) if phases is None else np.asarray(phases, dtype=float)
    light = (_cycles(frequencies, phases, frame_rate) + 1e-9) % 1 < 0.5
    return Codebook(light, frame_rate, frequencies, phases)


def sinusoids(frequencies: Array, frame_rate: float, phases: Array | None = None) -> Codebook:
    """SSVEP light that follows (1 + sin(2πft + phase)) / 2.

    Parameters
    ----------
    frequencies : array-like, shape (keys,)
        Each key's frequency in Hz, up to half the frame rate.
    frame_rate : float
        The screen's frames a second.
    phases : array-like, shape (keys,), optional
        Each key's phase in radians; 0 if not given. NaN says that the flicker is not locked to the
        onset.

    Returns
    -------
    Codebook
        With as many frames as it takes all keys to repeat, and at most 100 s of them.

    Notes
    -----
    Manyakov et al. 2013.

    Examples
    --------
    >>> speller.sinusoids([15], frame_rate=60).light.round(2).tolist()
    [[0.5, 1.0, 0.5, 0.0]]
    """
    frequencies = np.asarray(frequencies, dtype=float)
    phases = np.zeros(len(frequencies)) if phases is None else np.asarray(phases, dtype=float)
    light = (1 + np.sin(2 * np.pi * _cycles(frequencies, phases, frame_rate))) / 2
    return Codebook(light, frame_rate, frequencies, phases)


def key_tones(settings: StimulusSettings, keys: int, refresh_rate: float) -> tuple[Array, Array]:
    """Each key's frequency and phase. Refuses those that the screen cannot show or keep apart."""
    numbers = np.arange(keys)
    if settings.columns:
        numbers = np.lexsort((numbers, numbers % settings.columns)).argsort()
    spacing = settings.spacing or max(0.01, math.floor(100 * settings.lowest / keys) / 100)
    listed = settings.frequencies or settings.lowest + spacing * np.arange(keys)
    if len(listed) < keys:
        raise InputError(
            f"stimulus.frequencies has {len(listed)} entries, and the layout needs {keys}."
        )
    frequencies = np.array(listed)[numbers].round(6)
    check_showable(frequencies, refresh_rate)
    turns = (numbers * settings.phase_step / 2).round(6) % 1
    tones = list(zip(frequencies.tolist(), turns.tolist(), strict=True))
    if twice := [tone for tone in tones if tones.count(tone) > 1]:
        raise InputError(f"Two keys have {twice[0][0]:g} Hz and the same phase. Change one.")
    return frequencies, 2 * np.pi * turns


def check_showable(frequencies: Array, refresh_rate: float) -> None:
    """Refuse frequencies below 1 Hz, or above half the refresh rate."""
    if len(wrong := frequencies[(frequencies < 1) | (frequencies > refresh_rate / 2 * 1.002)]):
        raise InputError(
            f"A key has {wrong[0]:g} Hz, and a {refresh_rate:.0f} Hz screen shows 1 to "
            f"{refresh_rate / 2:.0f} Hz. Change stimulus.frequencies, lowest or spacing."
        )


def candidates(refresh_rate: float) -> list[float]:
    """The divisors of the rate above 6 Hz and up to 20 Hz: fourteen at 120 Hz."""
    return [refresh_rate / n for n in range(2, 100) if 6.05 < refresh_rate / n < 20.1]


def interference(frequencies: Sequence[float]) -> str | None:
    """How the set breaks the rules fᵢ ≠ 2fⱼ and fᵢ ≠ (fⱼ + fₖ)/2, if it does."""
    for high, low in permutations(frequencies, 2):
        if abs(high - 2 * low) < _CLASH:
            return f"{high:.4g} Hz is twice {low:.4g} Hz"
    for low, middle, high in combinations(sorted(frequencies), 3):
        if abs(middle - (low + high) / 2) < _CLASH:
            return f"{middle:.4g} Hz lies halfway between {low:.4g} and {high:.4g} Hz"
    return None


def free_set(ranked: Sequence[float], count: int, chosen: Sequence[float] = ()) -> list[float]:
    """The best-ranked `count` frequencies that do not interfere; empty if there are none."""
    if len(chosen) == count:
        return list(chosen)
    for index, frequency in enumerate(ranked):
        trial = [*chosen, frequency]
        if not interference(trial) and (found := free_set(ranked[index + 1 :], count, trial)):
            return found
    return []


def chirp(start: float, end: float, frame_rate: float) -> Codebook:
    """Light whose frequency moves evenly from `start` to `end`. Waytowich 2015, chapter 3."""
    times = np.arange(round(abs(end - start) / CHIRP_RATE * frame_rate)) / frame_rate
    turns = start * times + math.copysign(CHIRP_RATE, end - start) * times**2 / 2
    light = (1 + np.sin(2 * np.pi * turns[None])) / 2
    return Codebook(light, frame_rate, sweep=np.array([start, end]))
