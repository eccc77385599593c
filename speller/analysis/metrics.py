"""The figures by which spellers are compared. Gembler 2020, dissertation 2.7."""

import math
from collections.abc import Sequence

import numpy as np

from speller.errors import InputError
from speller.signals import Array


def accuracy(wanted: Sequence[int], selected: Sequence[int | None]) -> float:
    """The share of right selections, from 0 to 1. No selection counts as wrong."""
    if not len(wanted) or len(wanted) != len(selected):
        raise InputError(f"{len(wanted)} wanted keys cannot score {len(selected)} selections.")
    return float(np.mean([a == b for a, b in zip(wanted, selected, strict=True)]))


def confusion_matrix(wanted: Sequence[int], selected: Sequence[int | None], keys: int) -> Array:
    """Counts, with the wanted key as row and the selected one as column, (keys, keys)."""
    counts = np.zeros((keys, keys), dtype=int)
    for row, column in zip(wanted, selected, strict=True):
        if column is not None:
            counts[row, column] += 1
    return counts


def itr(keys: int, accuracy: float, seconds: float) -> float:
    """Wolpaw's information transfer rate in bit/min; 0 at chance or below.

    `seconds` is the time for one selection, its pause included.
    """
    if keys < 1 or not 0 <= accuracy <= 1 or not seconds > 0:
        raise InputError(
            f"ITR needs keys ≥ 1, an accuracy from 0 to 1 and seconds > 0, and was given {keys}, "
            f"{accuracy} and {seconds}."
        )
    if accuracy <= 1 / keys:
        return 0.0
    bits = math.log2(keys) + accuracy * math.log2(accuracy)
    if accuracy < 1:
        bits += (1 - accuracy) * math.log2((1 - accuracy) / (keys - 1))
    return bits * 60 / seconds


def correct_letters_per_minute(accuracy: float, seconds: float) -> float:
    """Letters left once each error has cost a further selection, for one-step spellers."""
    return max(0.0, 60 * (2 * accuracy - 1) / seconds)


def characters_per_minute(characters: int, seconds: float) -> float:
    """Output characters a minute: the finished text over the whole time that it took."""
    return 60 * characters / seconds if seconds else 0.0
