"""SSVEP whose periods are whole numbers of frames. Gembler 2020, dissertation 3.1."""

from itertools import combinations

import numpy as np

from speller.errors import InputError
from speller.settings.schema import StimulusSettings
from speller.stimulus.codebook import Codebook
from speller.stimulus.ssvep import candidates, free_set, interference, key_tones, square_waves

ALPHA = (8.9, 11.1)
MOST_KEYS = 8


def build(settings: StimulusSettings, keys: int, refresh_rate: float) -> Codebook:
    if settings.frequencies is None:
        return square_waves(np.sort(_chosen(keys, refresh_rate)), refresh_rate)
    asked, _ = key_tones(settings, keys, refresh_rate)
    shown = refresh_rate / np.round(refresh_rate / asked)
    for one, other in combinations(range(keys), 2):
        if shown[one] == shown[other]:
            raise InputError(
                f"{asked[one]:g} Hz and {asked[other]:g} Hz both become {shown[one]:.2f} Hz on a "
                f"{refresh_rate:.0f} Hz screen. Change one, or use stimulus.kind=approximation."
            )
    if clash := interference(shown.tolist()):
        raise InputError(f"stimulus.frequencies interfere: {clash}. Change one of them.")
    return square_waves(shown, refresh_rate)


def _chosen(keys: int, refresh_rate: float) -> list[float]:
    """Pick frequencies that do not interfere: strong, low ones first, and the alpha band last.

    If the refresh rate has too few divisors, those of twice the rate are tried.
    """
    for rate in (refresh_rate, 2 * refresh_rate) if keys <= MOST_KEYS else ():
        ranked = sorted(candidates(rate), key=lambda f: (ALPHA[0] < f < ALPHA[1], abs(f - 12)))
        if chosen := free_set(ranked, keys):
            return chosen
    raise InputError(
        f"No {keys} divisors of {refresh_rate:.0f} Hz are free of interference. "
        "Use stimulus.kind=approximation, or a layout with fewer keys."
    )
