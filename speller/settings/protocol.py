"""A study as data: its conditions, and the steps before, within and after them."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, Literal

from pydantic import Field, model_serializer, model_validator

from speller.errors import InputError
from speller.folders import shipped
from speller.lists import read_list
from speller.settings.documents import Section, read_document, validated
from speller.settings.presets import Preset, assignment, load_preset_from, refuse_personal

TASKS = ("familiarisation", "copy", "matrix", "maze", "free", "rest")


class Item(Section):
    """A question, with one of `likert`, `choices` and `answer`."""

    name: str = Field(min_length=1, max_length=60)
    """Its name in tables."""
    question: str = Field(min_length=1, max_length=500)
    """What is asked."""
    likert: tuple[str, str] | None = None
    """The words for 1 and for the highest point."""
    points: int = Field(7, ge=2, le=11)
    """The points of a Likert scale."""
    choices: tuple[str, ...] | None = Field(None, min_length=2, max_length=12)
    """The answers to choose from."""

    answer: Literal["number", "text"] | None = None
    """What is typed in, in place of a choice."""
    between: tuple[float, float] | None = None
    """The least and the most that a number may be."""

    @model_validator(mode="after")
    def _has_answers(self) -> "Item":
        if [self.likert, self.choices, self.answer].count(None) != 2:
            raise ValueError("An item needs exactly one of likert, choices and answer.")
        if self.between and (self.answer != "number" or self.between[0] > self.between[1]):
            raise ValueError("between goes with answer: number, and gives the least first.")
        return self

    @model_serializer(mode="wrap")
    def _without_later_fields(self, dump: Callable[["Item"], dict[str, Any]]) -> dict[str, Any]:
        """Dump an item without `answer` and `between` where they are unset.

        A study that was begun before they existed must still be found by its protocol.
        """
        return {n: v for n, v in dump(self).items() if v or n not in ("answer", "between")}

    @property
    def answers(self) -> tuple[int | str, ...]:
        """The answers to choose from."""
        return self.choices or tuple(range(1, self.points + 1) if self.likert else ())

    def typed(self, text: str) -> float | str | None:
        """The answer that was typed in, or None for none. Raises InputError."""
        if self.answer != "number" or not text.strip():
            return text.strip() or None
        if not re.fullmatch(r"[+-]?\d{1,15}([.,]\d+)?", text.strip()):
            raise InputError("Give a number, such as 34 or 1.5.")
        number = float(text.replace(",", "."))
        if self.between and not self.between[0] <= number <= self.between[1]:
            raise InputError(f"Give a number from {self.between[0]:g} to {self.between[1]:g}.")
        return int(number) if number.is_integer() else number


class Step(Section):
    """One step of a study: a task, a calibration, a break, instructions or questions."""

    do: Literal[
        "instructions", "calibration", "familiarisation", "copy", "matrix", "maze", "free", "rest",
        "break", "questionnaire", "trials", "sweeps",
    ]  # fmt: skip
    """What happens. The last two only record, as often and as long as a calibration would."""
    name: str = Field("", max_length=60)
    """Its name in reports; what it does, if not given."""
    text: str | None = Field(None, max_length=2000)
    """What is shown, or copied. A copy task without it draws from the sentences."""
    suggestions: bool = True
    """Whether words are offered."""
    seconds: float | None = Field(None, gt=0, le=86400)
    """A task's time limit, 900 if not given; how long a rest or a break lasts."""
    items: tuple[Item, ...] = Field((), max_length=50)
    """A questionnaire's questions."""
    only: tuple[str, ...] = ()
    """The conditions in which it takes place; all, if not given."""

    @model_validator(mode="after")
    def _is_whole(self) -> "Step":
        needs = {
            "instructions": "text", "familiarisation": "text", "rest": "seconds", "free": "seconds",
            "questionnaire": "items",
        }.get(self.do)  # fmt: skip
        if needs and not getattr(self, needs):
            raise ValueError(f"A step that does {self.do} needs {needs}.")
        if len({item.name for item in self.items}) < len(self.items):
            raise ValueError("Two items have one name. Give each its own.")
        return self

    @property
    def title(self) -> str:
        return self.name or self.do


class Condition(Section):
    """One of the systems that a study compares."""

    preset: str
    """A preset's name, or a file beside the protocol."""
    set: tuple[str, ...] = ()
    """Overrides, each like keyboard.pause=0.5."""


class Protocol(Section):
    """A study: its conditions, their order, and its steps."""

    title: str = Field(min_length=1, max_length=200)
    """The study's name in reports."""
    conditions: dict[str, Condition] = Field(min_length=1, max_length=50)
    """The systems to compare, by name."""
    order: Literal["counterbalanced", "random", "fixed"] = "counterbalanced"
    """Counterbalanced is a Williams square, by the participant's number in their code."""
    seed: int = Field(0, ge=0)
    """With the participant's code, fixes the random order and the sentences drawn."""
    sentences: tuple[str, ...] = ()
    """The sentences to draw from, or the name of a file with one a line."""
    before: tuple[Step, ...] = Field((), max_length=200)
    """Instructions, breaks and questionnaires at the start."""
    each: tuple[Step, ...] = Field(min_length=1, max_length=200)
    """The steps within each condition."""
    after: tuple[Step, ...] = Field((), max_length=200)
    """Instructions, breaks and questionnaires at the end."""

    groups: str | None = None
    """The name of a question with choices, whose answers sort the participants into groups."""
    analysis: Literal["bit-rates", "wizard", "chirp", "checkerboards", "ring"] | None = None
    """The paper whose own tables and plots the report gets too."""

    @model_validator(mode="after")
    def _fits_together(self) -> "Protocol":
        for step in (*self.before, *self.after):
            if step.do in (*TASKS, "calibration", "trials", "sweeps"):
                raise ValueError(f"{step.do} needs a condition. Move it to each.")
        if unknown := {name for step in self.each for name in step.only} - set(self.conditions):
            raise ValueError(f"only names {min(unknown)!r}. Use {', '.join(self.conditions)}.")
        asked = [item for step in (*self.before, *self.after) for item in step.items]
        if self.groups and self.groups not in [item.name for item in asked if item.choices]:
            raise ValueError(
                f"groups is {self.groups!r}. Name a question with choices in before or after."
            )
        return self


def protocol_names() -> list[str]:
    """The names of the shipped protocols."""
    return sorted(path.stem for path in (shipped("configs") / "studies").glob("*.yaml"))


def load_protocol(name: str, overrides: tuple[str, ...] = ()) -> tuple[Protocol, dict[str, Preset]]:
    """A shipped protocol or a file, and its conditions' presets with `overrides` on top."""
    path = (
        shipped("configs") / "studies" / f"{name}.yaml" if name in protocol_names() else Path(name)
    )
    if not path.is_file():
        raise InputError(
            f"{name!r} is no protocol and no file. Use one of {', '.join(protocol_names())}."
        )
    document: dict[str, Any] = read_document(path)
    if isinstance(listed := document.get("sentences"), str):
        document["sentences"] = read_list(path.parent / listed)
    protocol, presets = validated(Protocol, document, str(path)), {}
    for label, condition in protocol.conditions.items():
        try:
            for override in condition.set:
                refuse_personal(assignment(override), "set")
            preset = load_preset_from(path.parent, condition.preset, condition.set)
            presets[label] = preset.overridden(overrides)
        except InputError as error:
            raise InputError(f"{path}: conditions.{label}: {error}") from None
    return protocol, presets
