"""Real EEG of a gaze that moves, cut together from trials in which it did not.

All trials of a recording start at the same frame. Cutting from one to another at the same sample
thus moves the gaze while the flicker goes on. The result lacks the artefacts of eye movements,
and its person cannot react to feedback.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from speller.signals import Array
from speller.simulation.looks import Habit, Look, from_onset, habitual_looks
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


def with_looks(
    file: TrialFile, looks: Sequence[Sequence[Look]], pause: float, rng: np.random.Generator
) -> TrialFile:
    """The file, with each trial's `looks` in it. The last of them is at the trial's own key.

    Looks are timed from the last selection, and those within the `pause` are not in the EEG.
    They come from the trial's own block, so leaving a block out leaves all of its EEG out.
    """
    eeg = file.eeg.copy()
    for number, (planned, block) in enumerate(zip(looks, file.block, strict=True)):
        seen = from_onset(planned, pause)
        sources = [
            rng.choice(np.flatnonzero((file.block == block) & (file.labels == look.key)))
            for look in seen[:-1]
        ]
        cuts = [file.onset + round(look.start * file.srate) for look in seen[1:]]
        pieces = [file.eeg[source].T for source in [*sources, number]]
        eeg[number] = splice(pieces, cuts, round(FADE * file.srate)).T
    return replace(file, eeg=eeg)


def with_habit(file: TrialFile, habit: Habit, pause: float, rng: np.random.Generator) -> TrialFile:
    """The file, with a gaze of this habit before each trial's own key."""
    keys = len(file.codebook or ())
    looks = [habitual_looks(habit, int(wanted), keys, rng) for wanted in file.labels]
    return with_looks(file, looks, pause, rng)
