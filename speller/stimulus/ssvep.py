"""Periodic light for SSVEP. Gembler 2020, dissertation 3.1."""

import numpy as np

from speller.signals import Array
from speller.stimulus.codebook import Codebook

LONGEST_TABLE = 100.0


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
    """On for the first half of each period: frequency approximation, Wang et al. 2010."""
    frequencies = np.asarray(frequencies, dtype=float)
    phases = np.zeros(len(frequencies)) if phases is None else np.asarray(phases, dtype=float)
    light = (_cycles(frequencies, phases, frame_rate) + 1e-9) % 1 < 0.5
    return Codebook(light, frame_rate, frequencies, phases)
