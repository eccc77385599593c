"""Real EEG of a gaze that moves, cut together from trials in which it did not.

All trials of a recording start at the same frame. Cutting from one to another at the same sample
thus moves the gaze while the flicker goes on. The result lacks the artefacts of eye movements,
and its person cannot react to feedback.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from speller.signals import Array
from speller.simulation.looks import Habit, from_onset, habitual_looks
from speller.storage.trialfile import TrialFile

FADE = 0.05
"""Seconds over which one trial fades into the next, about as long as a saccade."""


def splice(pieces: Sequence[Array], cuts: Sequence[int], fade: int) -> Array:
    """Play each of the (samples, channels) pieces from its cut on, fading at constant power.

    `cuts` holds a sample number for each piece but the first. All pieces are equally long.
    """
    eeg = np.array(pieces[0], dtype=float)
    samples = np.arange(len(eeg))[:, None]
    for piece, cut in zip(pieces[1:], cuts, strict=True):
        angle = np.pi / 2 * np.clip((samples - cut) / fade + 0.5, 0, 1)
        eeg = np.cos(angle) * eeg + np.sin(angle) * piece
    return eeg


def with_moving_gaze(
    file: TrialFile, habit: Habit, pause: float, rng: np.random.Generator
) -> TrialFile:
    """The file, with a gaze of this habit before each trial's own key.

    Glances come from the trial's own block, so leaving a block out leaves all of its EEG out.
    Looks that fall within the `pause` before the flicker are not in the EEG.
    """
    assert file.codebook is not None
    eeg = file.eeg.copy()
    for number, (wanted, block) in enumerate(zip(file.labels, file.block, strict=True)):
        *passing, settled = from_onset(
            habitual_looks(habit, int(wanted), len(file.codebook), rng), pause
        )
        sources = [
            rng.choice(np.flatnonzero((file.block == block) & (file.labels == look.key)))
            for look in passing
        ]
        cuts = [file.onset + round(look.start * file.srate) for look in [*passing, settled][1:]]
        pieces = [file.eeg[source].T for source in [*sources, number]]
        eeg[number] = splice(pieces, cuts, round(FADE * file.srate)).T
    return replace(file, eeg=eeg)
