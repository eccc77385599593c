"""A participant with a real person's response and noise, who can look at any code."""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from speller.errors import InputError
from speller.signals import Array, Source
from speller.simulation.participant import Simulated
from speller.stimulus.events import edges
from speller.storage.trialfile import TrialFile

RESPONSE = 0.35
_FADE = 0.1


def fitted(file: TrialFile, seed: int = 0) -> Simulated:
    """Fit the responses to rising, falling and starting light, and keep the residue as noise."""
    codebook = file.codebook
    if codebook is None or not codebook.locked or (file.labels < 0).all():
        raise InputError(
            "A participant needs trials whose flicker is locked to the onset. Use a file with "
            "codes, or with frequencies and phases."
        )
    looking = file.labels >= 0
    eeg = np.nan_to_num(file.eeg[looking, :, file.onset :].swapaxes(1, 2)).astype(float)
    eeg -= eeg.mean(axis=1, keepdims=True)
    samples, lags = eeg.shape[1], round(RESPONSE * file.srate)
    if samples < 2 * lags:
        raise InputError(f"A participant needs trials of at least {2 * RESPONSE} s.")
    frames = (np.arange(samples) * codebook.frame_rate / file.srate + 1e-6).astype(int)
    events = edges(codebook.light[:, frames % codebook.frames], np.zeros(len(codebook)))
    events = np.pad(events, ((0, 0), (lags - 1, 0), (0, 1)))
    events[:, lags - 1, 2] = 1

    def design(key: int) -> Array:
        return sliding_window_view(events[key], lags, axis=0)[..., ::-1].reshape(samples, -1)

    labels = file.labels[looking]
    gram = sum((labels == key).sum() * (design(key).T @ design(key)) for key in set(labels))
    cross = sum(design(key).T @ trial for key, trial in zip(labels, eeg, strict=True))
    # Rises and falls alternate, so the data leave slow waves open. Smoothness decides them.
    bend = np.kron(np.eye(3), np.diff(np.eye(lags + 2), axis=0)[:, 1:-1])
    penalty = bend.T @ bend * (file.srate / 240) ** 2 * 4 + np.eye(3 * lags) / 4
    weights = np.linalg.solve(gram + len(eeg) * penalty, cross)
    residue = [trial - design(key) @ weights for key, trial in zip(labels, eeg, strict=True)]

    rng = np.random.default_rng(seed)
    noise = _spliced(residue, round(_FADE * file.srate), rng)
    source = Source("Fitted", file.channels, file.srate)
    return Simulated(source, weights.reshape(3, lags, -1), noise, rng)


def _spliced(pieces: list[Array], fade: int, rng: np.random.Generator) -> Iterator[Array]:
    """The pieces in random order for ever, cross-faded at constant power."""
    turn = np.linspace(0, np.pi / 2, fade)[:, None]
    tail = pieces[0][-fade:]
    while True:
        for index in rng.permutation(len(pieces)):
            piece = pieces[index][:-fade].copy()
            piece[:fade] = np.sin(turn) * piece[:fade] + np.cos(turn) * tail
            tail = pieces[index][-fade:]
            yield piece
