"""Targets on and inside a ring, told apart offline. Waytowich 2015, chapters 6 and 7."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from speller.acquisition.channels import worth_decoding
from speller.analysis import metrics, plots
from speller.decoding.methods.key_templates import average
from speller.decoding.methods.matching import grid_rate, in_bands
from speller.keyboard.keyboard import Keyboard
from speller.signals import Array
from speller.storage.recording import Recording
from speller.study.papers import GAZE_SHIFT_SECONDS, Section, Table, spread

BAND, MOST_CYCLES = (0.5, 30.0), 6
GROUPS = {
    "On the ring, 8": (range(8), "99.2%"),
    "On the ring, 4": (range(0, 8, 2), "100%"),
    "Near it, 8": (range(8, 16), "96.6%"),
    "Near it, 4": (range(8, 16, 2), "99.4%"),
    "Further in, 8": (range(16, 24), "89.7%"),
    "Further in, 4": (range(16, 24, 2), "95.5%"),
    "All 25": (range(25), "Over 90%"),
}
"""The keys of `ring-25` in each of the paper's groups, and its accuracy."""


@dataclass(frozen=True)
class RingScores:
    """One participant's cross-validated scores on the ring's targets.

    `correlations` has (true keys, observations, keys) for each number of cycles. `activations` and
    `weights` are (keys, channels), and `places` (keys, 2).
    """

    cycle_seconds: float
    correlations: dict[int, Array]
    activations: Array
    weights: Array
    channels: tuple[str, ...]
    places: Array

    def accuracy(self, cycles: int, keys: Sequence[int]) -> float:
        """The share that is right after so many cycles, when only these keys compete."""
        among = self.correlations[cycles][list(keys)][..., list(keys)]
        return float(np.mean(np.arange(len(keys)) == among.argmax(axis=2).T))


def _unit(signals: Array) -> Array:
    """The signals centred and scaled along the last axis, so that products are correlations."""
    centred = signals - signals.mean(axis=-1, keepdims=True)
    return np.asarray(centred / np.linalg.norm(centred, axis=-1, keepdims=True).clip(1e-300))


def _fitted(eeg: Array, cycle: int) -> tuple[Array, Array]:
    """Each key's template, (keys, cycle, channels), and filter, (keys, channels).

    `eeg` is (keys, blocks, samples, channels).
    """
    templates, weights = zip(*(average(list(own), cycle, cycle) for own in eeg), strict=True)
    return np.stack(templates), np.stack(weights)


def _cross_validated(eeg: Array, cycle: int) -> dict[int, Array]:
    """The `correlations` of `RingScores`.

    Each block is left out in turn, and cut into observations of whole cycles.
    """
    keys, blocks, samples, _ = eeg.shape
    found: dict[int, list[Array]] = {
        n: [] for n in range(1, min(MOST_CYCLES, samples // cycle) + 1)
    }
    for block in range(blocks):
        templates, weights = _fitted(np.delete(eeg, block, axis=1), cycle)
        waves, filtered = np.einsum("ksc,kc->ks", templates, weights), eeg[:, block] @ weights.T
        for cycles, parts in found.items():
            whole = filtered[:, : samples - samples % (cycles * cycle)]
            pieces = whole.reshape(keys, -1, cycles * cycle, keys).swapaxes(2, 3)
            parts.append(np.einsum("toks,ks->tok", _unit(pieces), _unit(np.tile(waves, cycles))))
    return {cycles: np.concatenate(parts, axis=1) for cycles, parts in found.items()}


def digest(recording: Recording) -> RingScores | None:
    """The scores of the first condition with trials.

    None unless it has each key twice, for a whole cycle.
    """
    if not (recorded := recording.trials("trials")):
        return None
    name, trials = next(iter(recorded.items()))
    codebook, columns = trials[0].codebook, worth_decoding(recording.source.channels)
    keys = [
        [in_bands(t.with_channels(columns), [BAND])[0] for t in trials if t.key == key]
        for key in range(len(codebook))
    ]
    cycle, blocks = round(codebook.cycle * grid_rate(codebook)), min(map(len, keys))
    if blocks < 2 or not (cycles := min(len(part) for own in keys for part in own) // cycle):
        return None
    eeg = np.array([[part[: cycles * cycle] for part in own[:blocks]] for own in keys])
    templates, weights = _fitted(eeg, cycle)
    repeated = np.tile(templates.swapaxes(1, 2), cycles)[:, None]
    activations = (_unit(eeg.swapaxes(2, 3)) * _unit(repeated)).sum(axis=3).mean(axis=1)
    settings = recording.preset(name).settings
    scene = Keyboard(settings.layout, settings.language).calibration_scene()
    places = np.array([scene.patches_of(key)[0].rect.centre for key in range(len(keys))]) - 0.5
    return RingScores(
        codebook.cycle,
        _cross_validated(eeg, cycle),
        activations,
        np.abs(weights) / np.abs(weights).max(axis=1, keepdims=True).clip(1e-300),
        tuple(recording.source.channels[n] for n in columns),
        places * (1, -1) / np.abs(places).max(axis=0).clip(1e-9),
    )


def _table(people: list[RingScores], most: int) -> Table:
    rows = [
        [
            name,
            *(spread((p.accuracy(n, keys) for p in people), ".1%") for n in (1, most)),
            published,
        ]
        for name, (keys, published) in GROUPS.items()
        if all(max(keys) < len(person.places) for person in people)
    ]
    return Table(
        "Targets in the ring",
        ("Targets", "One cycle", f"{most} cycles", "The paper, six cycles"),
        rows,
        "Accuracy with a template and a filter for each target, and each block left out in turn. "
        "With one cycle, the paper's people reached 62 % on all 25.",
    )


def section(digests: Mapping[str, RingScores], groups: Mapping[str, str]) -> Section:
    """The table of the groups of targets, plots by the number of cycles, and scalp maps."""
    people = list(digests.values())
    first, most = people[0], min(max(person.correlations) for person in people)
    right = [
        {float(n): p.accuracy(n, range(len(p.places))) for n in range(1, most + 1)} for p in people
    ]
    rates = [
        {
            n: metrics.itr(len(p.places), share, n * p.cycle_seconds + GAZE_SHIFT_SECONDS)
            for n, share in curve.items()
        }
        for p, curve in zip(people, right, strict=True)
    ]
    pictures = {
        "All targets: accuracy": plots.lines({"": right}, "Cycles", "Accuracy", from_zero=True),
        "All targets: ITR": plots.lines({"": rates}, "Cycles", "ITR, bit/min", from_zero=True),
    }
    alike = [
        p for p in people if (p.channels, len(p.places)) == (first.channels, len(first.places))
    ]
    whose = f", mean of {len(alike)}" if len(people) > 1 else ""
    for caption, part, colours in (
        ("Each channel's correlation with its template, darker for more", "activations", "Reds"),
        ("The size of each channel's weight, darker for more", "weights", "Blues"),
    ):
        values = np.mean([getattr(person, part) for person in alike], axis=0)
        pictures[caption + whose] = plots.heads(values, first.places, first.channels, colours)
    return Section([_table(people, most)], pictures)
