"""One self-contained HTML report, for a participant or a group."""

import base64
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
from joblib import Parallel, delayed

from speller.acquisition.quality import assess
from speller.analysis import curves, figures, group, tables
from speller.analysis.tables import Row
from speller.errors import InputError
from speller.files import write_text
from speller.folders import folder_name, shipped
from speller.keyboard.keyboard import Keyboard
from speller.settings.schema import Settings
from speller.signals import RECENT, Array
from speller.storage.recording import Recording, read_recording


@dataclass(frozen=True)
class Digest:
    """What a report needs of a recording, without its EEG."""

    header: Row
    tasks: list[Row]
    selections: list[Row]
    answers: list[Row]
    health: Row
    notes: list[Row]
    curves: dict[str, curves.Curves]
    responses: dict[str, Sequence[Any]]
    """For each condition: x, the waves, each channel's size, and the caption of x."""
    noises: dict[str, tuple[Array, Array]]


def _health(recording: Recording) -> Row:
    eeg, source, size = (
        recording.block.eeg,
        recording.source,
        round(RECENT * recording.source.srate),
    )
    starts = np.linspace(0, max(0, len(eeg) - size), min(100, 1 + len(eeg) // size)).astype(int)
    checks = [assess(eeg[start : start + size], source.srate, source.channels) for start in starts]
    bad = Counter(
        (n, s) for c in checks for n, s in zip(c.channels, c.states, strict=True) if s != "good"
    )
    within = np.diff(recording.flips.frames) >= 0
    gaps = np.diff(recording.flips.times)[within & (recording.flips.frames[1:] > 0)]
    refreshes = np.round(gaps * recording.header["refresh_rate"]).clip(1)
    return {
        "lost": float(np.isnan(eeg).all(axis=1).mean()) if len(eeg) else None,
        "good": 1 - bad.total() / len(checks) / len(source.channels),
        "bad": ", ".join(
            f"{n} {s} {count / len(checks):.0%}" for (n, s), count in bad.most_common(6)
        ),
        "flips": len(recording.flips),
        "late": float(1 - len(gaps) / refreshes.sum()) if len(gaps) else None,
        "jitter": 1000 * float(gaps[refreshes == 1].std()) if (refreshes == 1).any() else None,
        "finished": recording.entries[-1]["event"] == "end",
    }


def digest(path: Path) -> Digest:
    recording, offline, noises = read_recording(path), {}, {}
    responses: dict[str, Sequence[Any]] = {}
    for name, calibration in recording.calibrations().items():
        trials = calibration.trials
        if noise := curves.noise_and_jitter(trials, recording.header["refresh_rate"]):
            noises[name] = noise
        if len(trials) > 1:
            offline[name] = curves.curves(calibration)
        if (frequencies := trials[0].codebook.frequencies) is None:
            x, waves = curves.evoked(trials)
            responses[name] = x, waves, waves.std(axis=0), "Seconds after the light comes on"
        else:
            (x, waves), own = curves.spectrum(trials), frequencies[trials[0].key]
            responses[name] = (
                x,
                waves,
                waves[np.abs(x - own).argmin()],
                f"Hz, while looking at {own:.4g} Hz",
            )
    start = recording.header["time"]
    notes = [e | {"time": e["time"] - start} for e in recording.entries if e["event"] == "note"]
    rows = (
        make(recording) for make in (tables.task_rows, tables.selection_rows, tables.answer_rows)
    )
    tasks, selections, answers = rows
    header = recording.header | {"profile": None}
    return Digest(
        header, tasks, selections, answers, _health(recording), notes, offline, responses, noises
    )


def _condition_figures(name: str, people: Sequence[Digest]) -> dict[str, str]:
    people = [person for person in people if name in person.header["settings"]]
    settings, drawn = Settings.model_validate(people[0].header["settings"][name]), {}
    made = [
        r
        for p in people
        for r in p.selections
        if r["condition"] == name and r["correct"] is not None
    ]
    if made:
        scene = Keyboard(settings.layout, settings.language).calibration_scene()
        drawn[f"{name}: errors"] = figures.errors(
            [r["cue"] for r in made], [r["key"] for r in made], scene
        )
    if found := [person.curves[name] for person in people if name in person.curves]:
        drawn[f"{name}: cross-validated calibration"] = figures.accuracy_curves(
            found, settings.keyboard.pause
        )
    if found_in := [person for person in people if name in person.responses]:
        x, _, _, caption = found_in[0].responses[name]
        channels = found_in[0].header["channels"]
        alike = [
            p.responses[name]
            for p in found_in
            if p.header["channels"] == channels and p.responses[name][3] == caption
        ]
        waves, sizes = (np.mean([response[part] for response in alike], axis=0) for part in (1, 2))
        whose = f", mean of {len(alike)}" * (len(people) > 1)
        drawn[f"{name}: response{whose}"] = figures.response(x, waves, sizes, channels, caption)
    channels = people[0].header["channels"]
    if noises := [
        p.noises[name] for p in people if name in p.noises and p.header["channels"] == channels
    ]:
        ratios, jitter = (
            np.mean([n[0] for n in noises], axis=0),
            np.concatenate([n[1] for n in noises]),
        )
        drawn[f"{name}: noise and jitter"] = figures.noise_and_jitter(ratios, channels, jitter)
    return drawn


def _group_parts(tasks: list[Row], answers: list[Row]) -> tuple[dict[str, str], dict[str, Any]]:
    scored = [row for row in tasks if row["completed"] is not None]
    measured = {
        title: group.by_participant(scored, "task", name) for name, title in group.MEASURES.items()
    }
    tests = [row for title, groups in measured.items() for row in group.paired(groups, title)]
    panels = {
        t: {", ".join(g): list(v.values()) for g, v in groups.items()}
        for t, groups in measured.items()
    }
    drawn = {"Tasks": figures.boxes(panels)} if scored else {}
    scales: list[Row] = [
        row | {"name": f"{row['questionnaire']}: {row['item'].name}"}
        for row in answers
        if row["item"].likert
    ]
    rated, items = (
        group.by_participant(scales, "name", "answer"),
        {r["name"]: r["item"] for r in scales},
    )
    bars = [
        (
            f"{name} ({' to '.join(items[name].likert)}), {condition}".rstrip(", "),
            items[name],
            [round(v) for v in rated[condition, name].values()],
        )
        for condition, name in sorted(rated, key=lambda key: key[::-1])
        if rated[condition, name]
    ]
    drawn |= {"Questionnaires": figures.likert(bars)} if bars else {}
    picks = Counter(
        (r["condition"], r["item"].question, r["answer"])
        for r in answers
        if r["item"].choices and r["answer"]
    )
    tests += group.paired(rated, "Answer", ranks=True)
    return drawn, {
        "summaries": group.summaries(tasks),
        "tests": tests,
        "choices": sorted(picks.items()),
    }


def write_report(paths: Sequence[Path], output: Path) -> Path:
    """Write the report, and its figures as SVG in a folder beside it."""
    people: list[Digest] = Parallel(-1 if len(paths) > 2 else 1)(
        delayed(digest)(path) for path in paths
    )
    codes = Counter(person.header["participant"] for person in people)
    if twice := [code for code, count in codes.items() if count > 1]:
        raise InputError(f"{twice[0]} has several of these recordings. Give one a participant.")
    tasks, answers = (
        [row for p in people for row in getattr(p, part)] for part in ("tasks", "answers")
    )
    with figures.styled():
        drawn, parts = _group_parts(tasks, answers) if len(people) > 1 else ({}, {})
        for name in dict.fromkeys(name for person in people for name in person.header["settings"]):
            drawn |= _condition_figures(name, people)
    for caption, svg in drawn.items():
        write_text(output.with_name(f"{output.stem}-figures") / f"{folder_name(caption)}.svg", svg)
    pictures = {caption: base64.b64encode(svg.encode()).decode() for caption, svg in drawn.items()}
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters["shown"] = lambda value, form: "–" if value is None else format(value, form)
    template = environment.from_string((shipped("assets") / "report.html").read_text("utf-8"))
    write_text(
        output,
        template.render(people=people, tasks=tasks, answers=answers, pictures=pictures, **parts),
    )
    return output
