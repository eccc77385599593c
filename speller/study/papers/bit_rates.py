"""Speed by bit rate and by age. Gembler 2020, dissertation 5.2, figures 5.9 to 5.11."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from speller.analysis import plots, tables
from speller.storage.recording import Recording
from speller.study.papers import Section, Table, spread

Figures = dict[float, dict[str, Any]]
"""One person's figures for each bit rate that was really shown. They are None at a rate at which
the person wrote nothing."""
PUBLISHED = (
    "The paper's young people reached 53.1, 64.0 and 72.9 bit/min at 30, 60 and 120 bit/s, and its "
    "elderly ones 42.0, 45.3 and 45.7, all at over 96 %."
)


def digest(recording: Recording) -> Figures:
    """One participant's ITR, accuracy and rating at each bit rate."""
    tasks, answers, found = tables.task_rows(recording), tables.answer_rows(recording), {}
    for run in (run for run in recording.runs if run.done and run.of("pause")):
        name, shown = run.condition, recording.codebooks[run.of("pause")[0]["codebook"]].frame_rate
        figures: dict[str, Any] = dict.fromkeys(("itr", "accuracy", "rating"))
        if own := [row for row in tasks if row["condition"] == name and row["itr"] is not None]:
            rated = [r["answer"] for r in answers if r["condition"] == name and r["item"].likert]
            means = {part: np.mean([row[part] for row in own]) for part in ("itr", "accuracy")}
            figures = means | {"rating": (rated or [None])[0]}
        found[float(round(shown))] = figures
    return found


def section(digests: Mapping[str, Figures], groups: Mapping[str, str]) -> Section:
    """The table and the plot of speed by bit rate, for each group."""
    members: dict[str, list[Figures]] = {}
    for code, figures in digests.items():
        members.setdefault(groups.get(code, "No group"), []).append(figures)
    rows = []
    for group, people in sorted(members.items()):
        for rate in sorted({rate for person in people for rate in person}):
            at_rate = [person[rate] for person in people if rate in person]
            forms = {"itr": ".1f", "accuracy": ".1%", "rating": ".1f"}
            cells = [spread((one[part] for one in at_rate), form) for part, form in forms.items()]
            failed = sum(one["itr"] is None for one in at_rate)
            rows.append([group, f"{rate:g}", *cells, str(failed)])
    head = ("Group", "Bits a second", "ITR, bit/min", "Accuracy", "Annoyance", "Wrote nothing")
    series = {
        group: [
            {rate: one["itr"] for rate, one in person.items() if one["itr"] is not None}
            for person in people
        ]
        for group, people in sorted(members.items())
    }
    return Section(
        [
            Table(
                "Speed by bit rate",
                head,
                rows,
                f"Averaged over the words, for those who wrote. {PUBLISHED}",
            )
        ],
        {"ITR by bit rate": plots.lines(series, "Bits a second", "ITR, bit/min", from_zero=True)},
    )
