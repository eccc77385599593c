"""What the SSVEP wizard chose. Gembler 2020, dissertation 4.4, figures 4.7 and 4.8."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from speller.analysis import plots, tables
from speller.calibration.frequencies.ranking import candidates_for
from speller.decoding.stopping import WINDOWS
from speller.storage.recording import Recording
from speller.study.papers import Section, Table, spread

PUBLISHED = (
    "The paper's 61 people reached 21.9 bit/min at 97.1 %. Their commonest frequency was 7.5 Hz, "
    "and their commonest window 0.81 s."
)
_ALIKE = 0.005
"""Frequencies this close are one, on screens of 59.94 and 60 Hz."""
_HEAD = (
    "Participant", "Frequencies, Hz", "Thresholds", "Shortest window, s", "Set-up, s", "Accuracy",
    "ITR, bit/min",
)  # fmt: skip


def digest(recording: Recording) -> dict[str, Any]:
    """What the wizard chose in the last calibration, and how the last task went.

    A calibration that found no response has no frequencies.
    """
    if not (runs := [r for r in recording.runs if r.step.do == "calibration" and r.done]):
        return {}
    done, tasks = runs[-1].done or {}, tables.task_rows(recording)
    stopping, preset = (
        done.get("stopping", {}),
        recording.preset(runs[-1].condition, done.get("settings")),
    )
    return {
        "candidates": candidates_for(recording.header["refresh_rate"], 4)[0],
        "frequencies": list(preset.settings.stimulus.frequencies or ()),
        "thresholds": stopping.get("threshold", []),
        "window": stopping.get("shortest"),
        "seconds": done.get("seconds"),
        **{part: tasks[-1][part] if tasks else None for part in ("accuracy", "itr")},
    }


def section(digests: Mapping[str, dict[str, Any]], groups: Mapping[str, str]) -> Section:
    """The table of everyone's choices, and how often each frequency and window was chosen."""
    forms = {"window": ".2f", "seconds": ".0f", "accuracy": ".1%", "itr": ".1f"}
    people = list(digests.values())
    rows = [
        [
            code,
            ", ".join(f"{f:.2f}" for f in one["frequencies"]) or "None found",
            ", ".join(f"{threshold:.2f}" for threshold in one["thresholds"]),
            *(spread([one[part]], form) for part, form in forms.items()),
        ]
        for code, one in digests.items()
    ]
    means = [spread((one[part] for one in people), form) for part, form in forms.items()]
    if len(people) > 1:
        rows.append(["All", "", "", *means])

    def share(value: float, chosen: list[list[float]]) -> float:
        return 100 * float(np.mean([np.isclose(own, value, rtol=_ALIKE).any() for own in chosen]))

    every = sorted({f for one in people for f in one["candidates"]})
    candidates = [
        f for f, below in zip(every, [0, *every], strict=False) if f > (1 + _ALIKE) * below
    ]
    sets, windows = [o["frequencies"] for o in people], [[o["window"] or 0] for o in people]
    by_frequency = {f"{f:.2f}": share(f, sets) for f in candidates}
    by_window = {f"{window:.2f}": share(window, windows) for window in WINDOWS[:-1]}
    return Section(
        [Table("The wizard's choices", _HEAD, rows, f"Frequencies are best first. {PUBLISHED}")],
        {
            "Chosen frequencies": plots.bars(by_frequency, "Hz", "Participants, %"),
            "Chosen windows": plots.bars(by_window, "Seconds", "Participants, %"),
        },
    )
