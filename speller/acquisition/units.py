"""The unit of EEG, as a stream states it or as its size suggests."""

import numpy as np

from speller.signals import Array

MICROVOLT = 1e-6
NAMES = {1.0: "volts", 1e-3: "millivolts", MICROVOLT: "microvolts", 1e-9: "nanovolts"}
"""Each unit's name by its size in volts, as the XDF convention writes it."""
_SYMBOLS = {"v": 1.0, "mv": 1e-3, "uv": MICROVOLT, "μv": MICROVOLT, "nv": 1e-9}
_USUAL_STEP = 5 * MICROVOLT
"""The usual change from one sample of EEG to the next.

With hum or a high rate it is ten times more or less.
"""
_MOST_OFF = 300
"""A stated unit that would make the EEG this much larger or smaller than usual is a mistake."""


def volts_of(unit: str) -> float | None:
    """A unit's size in volts, or None if it is no unit of voltage.

    The unit may be a power of ten, as MNE-LSL writes it.
    """
    unit = unit.strip().casefold().replace("-volt", "volt").replace(" ", "")
    powers = {str(round(np.log10(volts))): volts for volts in NAMES}
    named = {name.removesuffix("s"): volts for volts, name in NAMES.items()}
    return (_SYMBOLS | powers | named).get(unit.removesuffix("s"))


def likely_volts(eeg: Array, stated: float | None) -> float:
    """The likely size in volts of the unit of `eeg` (samples, channels).

    It is the `stated` one, if that is plausible. Flat and railed channels do not count.
    """
    steps = np.median(np.abs(np.diff(np.nan_to_num(eeg), axis=0)), axis=0)
    if not steps.any():
        return stated or MICROVOLT
    usual = _USUAL_STEP / float(np.median(steps[steps > 0]))
    if stated and 1 / _MOST_OFF < stated / usual < _MOST_OFF:
        return stated
    return min(NAMES, key=lambda volts: abs(np.log(volts / usual)))
