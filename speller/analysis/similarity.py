"""The similarity index, a c-VEP's signal to noise ratio. Gembler 2020, dissertation 5.1."""

import numpy as np

from speller.analysis.curves import Curve, montages
from speller.decoding.methods.key_templates import BAND, average
from speller.decoding.methods.matching import grid_rate, in_bands
from speller.signals import Array
from speller.storage.calibration import Calibration

FEWEST_TRIALS = 3
"""The trials that a key needs: one to test, and two for a template that differs from each."""


def similarity_index(template: Array, test: Array) -> float:
    """The test signal's projection onto the template, against the rest, in dB. Equation 5.9.

    Equation 5.8 takes the template itself off for that rest. This follows the prose.
    """
    projection = template * (template @ test) / max(template @ template, 1e-300)
    return float(10 * np.log10((projection.var() + 1e-300) / ((test - projection).var() + 1e-300)))


def similarity_by_channels(calibration: Calibration) -> Curve:
    """The mean similarity index of a calibration's trials, against the number of channels.

    Each trial is tested against the template and the filter of its key's other trials.
    """
    trials, codebook = calibration.trials, calibration.trials[0].codebook
    keys = [[t for t in trials if t.key == key] for key in range(len(codebook))]
    keys = [own for own in keys if len(own) >= FEWEST_TRIALS]
    if not keys or codebook.frequencies is not None or codebook.segment:
        return {}
    (order, sizes), cycle = montages(calibration.channels), codebook.cycle * grid_rate(codebook)
    found: dict[int, list[float]] = {size: [] for size in sizes}
    for own in keys:
        parts = [in_bands(trial, [BAND])[0] for trial in own]
        span = min(map(len, parts))
        for size in sizes:
            eeg = [part[:span, order[:size]] for part in parts]
            for n, test in enumerate(eeg):
                template, weights = average(eeg[:n] + eeg[n + 1 :], span, round(cycle))
                found[size].append(similarity_index(template @ weights, test @ weights))
    return {float(size): float(np.mean(values)) for size, values in found.items()}
