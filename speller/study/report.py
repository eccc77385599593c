"""One self-contained HTML report, for a participant or a group."""

import base64
import logging
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
from joblib import Parallel, delayed

from speller.analysis import figures, group, plots
from speller.analysis.tables import Row
from speller.errors import InputError
from speller.files import write_text
from speller.folders import folder_name, shipped
from speller.keyboard.keyboard import Keyboard
from speller.settings.schema import Settings
from speller.study.digest import Digest, digest
from speller.study.papers import Table, analysis
from speller.study.pooling import cautions


def _errors_by_page(
    name: str, people: Sequence[Digest], keyboard: Keyboard
) -> dict[str, figures.PageErrors]:
    """The cued keys, the selected keys and the scene of each page, in the condition `name`.

    Only participants who had the first one's layout count.
    """
    layouts = [person.header["settings"][name]["layout"] for person in people]
    made = [
        row
        for person, layout in zip(people, layouts, strict=True)
        for row in person.selections
        if layout == layouts[0] and row["condition"] == name and row["correct"] is not None
    ]
    return {
        page: ([r["cue"] for r in rows], [r["key"] for r in rows], keyboard.whole_scene(page))
        for page in keyboard.views
        if (rows := [row for row in made if row["page"] == page])
    }


def _condition_figures(name: str, people: Sequence[Digest]) -> dict[str, str]:
    people = [person for person in people if name in person.header["settings"]]
    settings, drawn = Settings.model_validate(people[0].header["settings"][name]), {}
    if pages := _errors_by_page(name, people, Keyboard(settings.layout, settings.language)):
        drawn[f"{name}: errors"] = figures.errors(pages)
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
        whose = f", mean of {len(alike)}" if len(people) > 1 else ""
        drawn[f"{name}: response{whose}"] = figures.response(x, waves, sizes, channels, caption)
    if alike_in := [p.similarities[name] for p in people if name in p.similarities]:
        drawn[f"{name}: similarity index"] = plots.lines(
            {"": alike_in}, "Channels", "Similarity of held-out trials to their template, dB"
        )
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


def _item_name(answer: Row) -> str:
    again = f", time {answer['time']}" if answer["time"] > 1 else ""
    return f"{answer['questionnaire']}: {answer['item'].name}{again}"


def _with_questions(answers: list[Row]) -> list[Row]:
    """The answers, each with its question's wording.

    Items that share their wording, such as one before and one after, are told apart.
    """
    items = Counter(q for q, _ in {(row["item"].question, _item_name(row)) for row in answers})
    return [
        row | {"question": f"{question} ({_item_name(row)})" if items[question] > 1 else question}
        for row in answers
        for question in [row["item"].question]
    ]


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
    scales: list[Row] = [row | {"name": _item_name(row)} for row in answers if row["item"].likert]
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
    tests += group.paired(rated, "Answer", ranks=True)
    return drawn, {
        "summaries": group.summaries(tasks),
        "tests": tests,
        **_other_answers(answers),
    }


def _other_answers(answers: list[Row]) -> dict[str, Any]:
    """The answers that are no rating: choices counted, numbers summed up, and texts as they are."""
    given = [row for row in _with_questions(answers) if row["answer"] is not None]
    picks = Counter(
        (r["condition"], r["question"], r["answer"]) for r in given if r["item"].choices
    )
    typed = [r for r in given if r["item"].answer == "number"]
    numbers = [
        {"condition": condition, "question": question, "least": min(values), "most": max(values)}
        | {"spread": group.spread(values)}
        for (condition, question), each in group.by_participant(typed, "question", "answer").items()
        for values in [list(each.values())]
    ]
    comments = [row for row in given if row["item"].answer == "text"]
    return {"choices": sorted(picks.items()), "numbers": numbers, "comments": comments}


def _memberships(people: Sequence[Digest], question: str | None) -> dict[str, str]:
    """The group of each participant who answered the question."""
    asked = {r["item"].name for p in people for r in p.answers if r["item"].choices}
    if question and question not in asked:
        raise InputError(
            f"--groups is {question!r}, and no question with choices has that name. "
            f"These have: {', '.join(sorted(asked)) or 'none'}."
        )
    question = question or people[0].header["protocol"].get("groups")
    return {p.code: answer for p in people if (answer := p.answer(question))}


def _paper_parts(
    people: Sequence[Digest], groups: dict[str, str]
) -> tuple[list[Table], dict[str, str]]:
    found: list[Table] = []
    drawn: dict[str, str] = {}
    for name in dict.fromkeys(name for person in people for name in person.papers):
        if digests := {p.code: p.papers[name] for p in people if p.papers.get(name)}:
            section = analysis(name).section(digests, groups)
            found, drawn = found + section.tables, drawn | section.pictures
    return found, drawn


def write_report(
    paths: Sequence[Path], output: Path, groups: str | None = None, pool: bool = False
) -> Path:
    """Write the report, and its figures as SVG in a folder beside it.

    `groups` names the question whose answers are compared, in place of the protocol's. With
    `pool`, the recordings may be of different protocols.
    """
    people: list[Digest] = Parallel(-1 if len(paths) > 2 else 1)(
        delayed(digest)(path) for path in paths
    )
    differences = cautions([person.header for person in people], pool)
    for difference in differences:
        logging.getLogger("speller").warning(difference)
    codes = Counter(person.header["participant"] for person in people)
    if twice := [code for code, count in codes.items() if count > 1]:
        raise InputError(f"{twice[0]} has several of these recordings. Give one a participant.")
    tasks, answers = (
        [row for p in people for row in getattr(p, part)] for part in ("tasks", "answers")
    )
    members = _memberships(people, groups)
    with figures.styled():
        paper_tables, paper_pictures = _paper_parts(people, members)
        drawn, parts = _group_parts(tasks, answers) if len(people) > 1 else ({}, {})
        drawn |= paper_pictures
        parts |= {"paper_tables": paper_tables, "paper_pictures": paper_pictures}
        parts |= {"between": group.between(tasks, members), "differences": differences}
        parts |= {"group_sizes": Counter(members.values()) if len(people) > 1 else {}}
        parts |= {"title": " + ".join(dict.fromkeys(p.header["protocol"]["title"] for p in people))}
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
