"""Accuracy by the checks' size and the window's length. Waytowich 2015, 5.3."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from speller.acquisition.channels import worth_decoding
from speller.analysis import metrics, plots, tables
from speller.decoding.registry import make_decoder
from speller.decoding.tuning import HeldOutTrial
from speller.settings.presets import load_preset
from speller.storage.recording import Recording
from speller.study.papers import Section, Table, spread

STEP, FIRST_STEP = 0.5, 2
"""Windows grow by half seconds, from one second on."""
PUBLISHED = (
    "The paper's 11 people reached 97.7 % and 35.7 bit/min on solid keys, and 85.1 % and 45.3 "
    "bit/min at 2.4 cycles a degree."
)
_HEAD = (
    "Cycles a degree", "Best accuracy", "Best ITR, bit/min", "Maze, s", "Finished it", "Irritation"
)  # fmt: skip

Figures = dict[float, dict[str, Any]]
"""One person's figures for each spatial frequency, which is 0 for solid keys."""


def digest(recording: Recording) -> Figures:
    """One participant's accuracy and ITR by window, maze and rating, for each size of check."""
    decoder, found = make_decoder(load_preset("checks-4").settings.decoder), {}
    columns, answers = worth_decoding(recording.source.channels), tables.answer_rows(recording)
    for name, trials in recording.trials("trials").items():
        traces = [
            HeldOutTrial(decoder, t.with_channels(columns)).evidence(STEP, [np.inf]) for t in trials
        ]
        best = np.array([trace[FIRST_STEP - 1 : min(map(len, traces)), 0] for trace in traces])
        right = ([trial.key for trial in trials] == best.argmax(axis=2).T).mean(axis=1)
        keys, windows = len(trials[0].codebook), STEP * (FIRST_STEP + np.arange(len(right)))
        mazes = [r for r in tables.tasks(recording) if (r.condition, r.step.do) == (name, "maze")]
        rated = [r["answer"] for r in answers if r["condition"] == name and r["item"].likert]
        found[trials[0].codebook.cycles_per_degree or 0] = {
            "accuracy": right,
            "itr": np.array(
                [metrics.itr(keys, *pair) for pair in zip(right, windows, strict=True)]
            ),
            "maze": sum(e["seconds"] for e in mazes[0].of("selection")) if mazes else None,
            "finished": (mazes[0].done or {})["completed"] if mazes else None,
            "rating": rated[0] if rated else None,
        }
    return found


def section(digests: Mapping[str, Figures], groups: Mapping[str, str]) -> Section:
    """The table of the checks' sizes, and heat maps by size and window."""
    sizes = sorted({size for person in digests.values() for size in person})
    each = [[person[size] for person in digests.values() if size in person] for size in sizes]
    forms = {"accuracy": ".1%", "itr": ".1f", "maze": ".0f", "finished": ".0%", "rating": ".1f"}

    def cell(people: list[dict[str, Any]], part: str) -> str:
        if part not in ("accuracy", "itr"):
            return spread((person[part] for person in people), forms[part])
        best = means(people, part).argmax()
        return spread((person[part][best] for person in people), forms[part])

    def means(people: list[dict[str, Any]], part: str) -> Any:
        return np.mean([person[part][:windows] for person in people], axis=0)

    windows = min(len(person["itr"]) for people in each for person in people)
    names = [f"{size:g}" if size else "Solid" for size in sizes]
    rows = [[names[n], *(cell(people, part) for part in forms)] for n, people in enumerate(each)]
    maps = {
        "Accuracy, %": 100 * np.array([means(people, "accuracy") for people in each]),
        "ITR, bit/min": np.array([means(people, "itr") for people in each]),
    }
    seconds = [f"{STEP * (FIRST_STEP + n):g}" for n in range(windows)]
    note = (
        "CCA with two harmonics, at the window that is best for the group, which flatters it. As "
        f"in the paper, ITR counts no pause. {PUBLISHED}"
    )
    picture = plots.heat_maps(maps, seconds, names, "Window, s", "Cycles a degree")
    return Section(
        [Table("The size of the checks", _HEAD, rows, note)], {"Checks and windows": picture}
    )
