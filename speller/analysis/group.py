"""Figures across participants, with the tests that the papers use."""

import warnings
from collections.abc import Mapping, Sequence
from itertools import combinations

import numpy as np
from scipy import stats

from speller.analysis.tables import Row

MEASURES = {
    "accuracy": "Accuracy",
    "selection_seconds": "Selection time, s",
    "itr": "ITR, bit/min",
    "characters": "Characters a minute",
}
Group = tuple[str, str]


def by_participant(rows: Sequence[Row], task: str, measure: str) -> dict[Group, dict[str, float]]:
    """For each condition and task, each participant's mean. `task` names the rows' field."""
    values: dict[Group, dict[str, list[float]]] = {}
    for row in rows:
        people = values.setdefault((row["condition"], row[task]), {})
        if row[measure] is not None:
            people.setdefault(row["participant"], []).append(row[measure])
    return {
        group: {who: float(np.mean(v)) for who, v in people.items()}
        for group, people in sorted(values.items())
    }


def summaries(tasks: Sequence[Row]) -> list[Row]:
    """Each task's literacy rate, and the `spread` of each measure over those who have it."""
    scored = [row for row in tasks if row["completed"] is not None]
    measured = {name: by_participant(scored, "task", name) for name in (*MEASURES, "literate")}
    rows = []
    for group, literate in measured["literate"].items():
        row: Row = {"condition": group[0], "task": group[1], "participants": len(literate)}
        row["literacy"] = np.mean([share == 1 for share in literate.values()])
        for name in MEASURES:
            row[name] = spread(list(measured[name][group].values()))
        rows.append(row)
    return rows


def spread(values: Sequence[float]) -> Row:
    """The `mean` of the values, their standard deviation `sd`, and their number `n`."""
    return {
        "mean": np.mean(values) if values else None,
        "sd": np.std(values, ddof=1) if len(values) > 1 else None,
        "n": len(values),
    }


def paired(groups: dict[Group, dict[str, float]], measure: str, ranks: bool = False) -> list[Row]:
    """Two-tailed paired tests: t-tests, or with `ranks`, Wilcoxon's.

    They compare groups that share a task, and t-tests also those that share a condition.
    """
    rows = []
    for first, second in combinations(groups, 2):
        people = sorted(groups[first].keys() & groups[second].keys())
        if len(people) < 2 or not (first[1] == second[1] or (first[0] == second[0] and not ranks)):
            continue
        a, b = (np.array([groups[group][who] for who in people]) for group in (first, second))
        statistic = p = None
        if (a != b).any() and (ranks or np.ptp(a - b) > 1e-12):
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                statistic, p = (stats.wilcoxon if ranks else stats.ttest_rel)(a, b)[:2]
        names = {"first": ", ".join(filter(None, first)), "second": ", ".join(filter(None, second))}
        test = {"test": "Wilcoxon W" if ranks else "Paired t", "statistic": statistic, "p": p}
        rows.append(
            {
                "measure": measure,
                **names,
                "n": len(people),
                "difference": float(np.mean(a - b)),
                **test,
            }
        )
    return rows


def between(tasks: Sequence[Row], members: Mapping[str, str]) -> list[Row]:
    """Welch's two-tailed test of each task and measure, between each two groups of participants."""
    scored, rows = [row for row in tasks if row["completed"] is not None], []
    for name, measure in MEASURES.items():
        for task, values in by_participant(scored, "task", name).items():
            for first, second in combinations(sorted(set(members.values())), 2):
                a, b = (
                    [value for who, value in values.items() if members.get(who) == wanted]
                    for wanted in (first, second)
                )
                if min(len(a), len(b)) >= 2:
                    names = {"first": first, "second": second, "task": ", ".join(task)}
                    rows.append({"measure": measure, **names, **_welch(a, b)})
    return rows


def _welch(a: list[float], b: list[float]) -> Row:
    row: Row = {"n": (len(a), len(b)), "means": (np.mean(a), np.mean(b))}
    if max(np.ptp(a), np.ptp(b)) < 1e-12:
        return row | dict.fromkeys(("statistic", "freedom", "p"))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # One group alone may not vary.
        test = stats.ttest_ind(a, b, equal_var=False)
    return row | {"statistic": test.statistic, "freedom": test.df, "p": test.pvalue}
