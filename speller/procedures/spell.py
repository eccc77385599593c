"""Free spelling, copy spelling, and the cued task of the test matrices."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any

import numpy as np

from speller.analysis import metrics
from speller.errors import RunError
from speller.keyboard import labels
from speller.keyboard.planning import next_key
from speller.keyboard.text import same, unspoken
from speller.procedures.personal import Desk
from speller.procedures.select import Request, Selector
from speller.procedures.sleep import sleep
from speller.procedures.system import System
from speller.procedures.writer import Writer
from speller.rig.events import (
    Act,
    Alarm,
    Copied,
    Figures,
    Notice,
    Progress,
    Selected,
    Speak,
    Written,
)
from speller.rig.rig import Rig
from speller.settings.layout import Box
from speller.stimulus.scene import Scene

MENDING = ("undo", "back", "delete", "delete-word")
PATIENCE = 120.0
"""Seconds without a selection after which a copy task that nobody attends is given up."""
SELECTIONS_A_CHARACTER = 20
"""The same for selections."""
CONFIRMATION_SHARE, SHORTEST_CONFIRMATION = 0.7, 0.3
"""The chosen key is marked for this share of the pause, or for all of a short one, in seconds."""


@dataclass
class Tally:
    """A task so far. `seconds` counts each selection with its pause, and no interruption."""

    keys: int
    goal: str | None = None
    text: str = ""
    seconds: float = 0
    limit: float = math.inf
    reached: bool | None = None
    """Whether a maze's end was reached."""
    guided: bool = False
    """Whether the key that is needed next is framed."""
    carried: int = 0
    """Characters of the text that are from an earlier session."""
    overlooks: Callable[[], bool] = lambda: False
    """Whether a simulated copyist misses the new suggestions, and so wants the next letter."""
    wanted: list[int] = field(default_factory=list)
    selected: list[int] = field(default_factory=list)

    @property
    def completed(self) -> bool:
        return self.goal is not None and same(self.text, self.goal)

    def note(self, key: int, cue: int | None, text: str) -> None:
        self.text, self.carried = text, min(self.carried, len(text))
        self.selected.append(key)
        self.wanted += [] if cue is None else [cue]

    def figures(self) -> dict[str, Any]:
        """Free spelling has no known goal, and so no accuracy."""
        text = self.text.rstrip(" ")
        values: dict[str, Any] = {
            "text": text,
            "selections": len(self.selected),
            "seconds": self.seconds,
            "characters_per_minute": metrics.characters_per_minute(
                len(text[self.carried :]), self.seconds
            ),
            **dict.fromkeys(("accuracy", "itr", "correct_letters_per_minute")),
        }
        if self.goal is not None:
            values["completed"] = self.completed
        if self.reached is not None:
            errors = sum(a != b for a, b in zip(self.wanted, self.selected, strict=True))
            values |= {"completed": self.reached, "errors": errors}
        if self.wanted:
            accuracy = metrics.accuracy(self.wanted, self.selected)
            each = self.seconds / len(self.selected)
            values["accuracy"] = accuracy
            values["itr"] = metrics.itr(self.keys, accuracy, each)
            values["correct_letters_per_minute"] = metrics.correct_letters_per_minute(
                accuracy, each
            )
        return values


def spell(
    rig: Rig, system: System, selector: Selector, tally: Tally, desk: Desk | None = None
) -> None:
    """Spell until the text is the tally's goal, or without one, until stopped.

    Errors must be undone. The tally is up to date however this ends.
    """
    keyboard, goal, writer = system.keyboard, tally.goal, Writer(system, tally.text)
    gives_up = goal is not None and not rig.attended
    free = goal is None and tally.limit == math.inf
    most = SELECTIONS_A_CHARACTER * (len(goal or "") + 2) if gives_up else math.inf
    patience = PATIENCE if gives_up else system.settings.keyboard.sleep_after if free else None
    spoken, noticed = len(tally.text), not tally.overlooks()

    def page() -> Scene:
        guide = next_key(keyboard, goal) if goal and tally.guided and not tally.completed else None
        return replace(writer.scene(), goal=goal or "", cue=guide)

    def arrive() -> None:
        rig.show(page())
        rig.wait(writer.pace.pause + 1)

    def sleep_and_wake() -> None:
        writer.look_at(sleep(rig, system, selector, writer.pace.dwell))
        arrive()

    rig.emit(Progress("Spelling"))
    arrive()
    while not tally.completed and len(tally.selected) < most and tally.seconds < tally.limit:
        before, cue = page(), next_key(keyboard, goal, noticed) if goal else None
        if goal and cue is None:
            return  # The layout has no way to mend the error.
        limit = min(patience or math.inf, tally.limit - tally.seconds)
        selection, pause = (
            selector.select(rig, writer.request(before, cue, limit)),
            writer.pace.pause,
        )
        tally.seconds += selection.seconds + pause
        if (key := selection.key) is None:
            rig.emit(Selected(None, cue, selection.seconds + pause, "", keyboard.text))
            if not free:
                return
            sleep_and_wake()
            continue
        started, box, label = rig.now(), keyboard.keys()[key], keyboard.spoken(key)
        if system.settings.outputs.echo and box.do not in ("speak", "phrase", "help"):
            rig.emit(Speak(label))
        undone = keyboard.last if box.do == "undo" else None
        cleared = (box.do == "clear") - (undone is not None and undone.do == "clear")
        pace = writer.pace.seconds
        writer.press(key, selection.doubt)
        rig.emit(Selected(key, cue, selection.seconds + pause, label, keyboard.text))
        tally.note(key, cue, keyboard.text)
        rig.show(writer.confirmation(before, page()))
        rig.emit(Figures(tally.figures()))
        if goal is None:
            spoken = _act(rig, system, box, spoken)
        if keyboard.text != before.text:
            rig.emit(Written(before.text, keyboard.text, cleared))
            noticed = not tally.overlooks()
        try:
            if desk and keyboard.text != before.text:
                desk.keep(keyboard.text, learn=not cleared)
            if desk and writer.pace.seconds != pace:
                desk.keep_setting(writer.pace.setting, writer.pace.seconds)
            selector.taken(mends=box.do in MENDING)
        except RunError as error:
            rig.emit(Notice(f"{error} Spelling goes on."))
        confirming = min(pause, max(SHORTEST_CONFIRMATION, CONFIRMATION_SHARE * pause))
        rig.wait(max(0, started + confirming - rig.now()))
        if pause > confirming:
            rig.show(page())
            rig.wait(pause - confirming)
        if box.do == "sleep" and free:
            sleep_and_wake()


def _act(rig: Rig, system: System, box: Box, spoken: int) -> int:
    """Do what a box does beyond the text. Returns how much of the text has been spoken."""
    text = system.keyboard.text
    if box.do == "speak":
        rig.emit(Speak(unspoken(text, spoken)))
        return len(text)
    if box.outward:
        rig.emit(Act(*box.outward))
    elif box.do == "phrase":
        rig.emit(Speak(box.label or ""))
    elif box.do == "help":
        rig.emit(Alarm(call := labels.name("helping", system.settings.language)))
        rig.emit(Speak(call))
    elif box.do == "copy":
        rig.emit(Copied(text.rstrip(" ")))
    return min(spoken, len(text.rstrip(" ")))


def select_cued(rig: Rig, system: System, selector: Selector, tally: Tally, seed: int = 0) -> None:
    """Cue every key in random order, each until it is selected. Dissertation 4.5."""
    scene, pause = (
        replace(system.keyboard.scene(), status=labels.name("cued", system.settings.language)),
        system.settings.keyboard.pause,
    )
    order = np.random.default_rng(seed).permutation(scene.keys).tolist()
    for number, cue in enumerate(order):
        rig.emit(Progress("Cued keys", number, len(order)))
        for _ in count() if rig.attended else range(SELECTIONS_A_CHARACTER):
            if tally.seconds >= tally.limit:
                return
            rig.show(replace(scene, cue=cue))
            rig.wait(pause)
            limit = min(math.inf if rig.attended else PATIENCE, tally.limit - tally.seconds)
            selection = selector.select(rig, Request(replace(scene, cue=cue), cue, limit))
            tally.seconds += selection.seconds + pause
            rig.emit(Selected(selection.key, cue, selection.seconds + pause, "", ""))
            if selection.key is None:
                break
            tally.note(selection.key, cue, "")
            if outward := system.keyboard.keys()[selection.key].outward:
                rig.emit(Act(*outward))
            rig.emit(Figures(tally.figures()))
            if selection.key == cue:
                break
    rig.show(scene)


def rest(rig: Rig, system: System, selector: Selector, tally: Tally) -> None:
    """Flicker for the tally's limit while nobody looks. Every selection is a false one."""
    status, pause = labels.name("resting", system.settings.language), system.settings.keyboard.pause
    system.keyboard.start()
    scene = replace(system.keyboard.scene(), status=status)
    rig.show(scene)
    rig.wait(3)
    while tally.seconds < tally.limit:
        selection = selector.select(rig, Request(scene, limit=tally.limit - tally.seconds))
        seconds = selection.seconds + pause * (selection.key is not None)
        tally.seconds += seconds
        rig.emit(Selected(selection.key, None, seconds, "", ""))
        rig.show(scene)
        rig.wait(pause)
