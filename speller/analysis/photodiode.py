"""A screen's real timing, from a photodiode on its corner."""

from typing import Any

import numpy as np

from speller.decoding.trial import Trial
from speller.errors import RunError

LATENCIES = np.arange(-0.02, 0.25, 0.001)


def screen_timing(trial: Trial, refresh_rate: float) -> dict[str, Any]:
    """Measure a screen's latency, jitter and slipped frames, by how light follows the flips.

    The trial's one channel is a photodiode that saw the first code.
    """
    light = trial.codebook.light[0, trial.flips.frames % trial.codebook.frames]
    changes = np.diff(light)
    flips, signs = trial.flips.times[1:][changes != 0], np.sign(changes[changes != 0])
    flips, signs = flips[kept := flips < trial.seconds - 0.35], signs[kept]
    # The slope shows an edge, whether or not the amplifier passes steady light.
    times = (trial.block.times[1:] + trial.block.times[:-1]) / 2
    slope = np.nan_to_num(np.diff(trial.block.eeg[:, 0]))
    answers = np.interp(flips[:, None] + LATENCIES, times, slope) * signs[:, None]
    mean = answers.mean(axis=0)
    peak = int(np.abs(mean).argmax())
    if not abs(mean[peak]) > 8 * answers.std() / np.sqrt(len(flips)) + 1e-300:
        raise RunError(
            "The channel does not follow the patch. Fix the photodiode over the keyboard's top "
            "right corner, and check the channel's name."
        )
    near = np.abs(LATENCIES - LATENCIES[peak]) < 2.5 / refresh_rate
    rises = (answers * np.sign(mean[peak]))[:, near]
    weights = (rises - rises.max(axis=1, keepdims=True) / 4).clip(0) + 1e-300
    delays = weights @ LATENCIES[near] / weights.sum(axis=1)
    latency = float(np.median(delays))
    slipped = (np.abs(delays - latency) > 0.5 / refresh_rate) | (
        rises.max(axis=1) < abs(mean[peak]) / 3
    )
    return {
        "latency_ms": 1000 * latency,
        "jitter_ms": 1000 * float(delays[~slipped].std()) if not slipped.all() else None,
        "slipped_frames": int(slipped.sum()),
        "edges": len(flips),
    }
