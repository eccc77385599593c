"""Free spelling, copy spelling, and the cued task of the test matrices."""

import math
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any

import numpy as np

from speller.analysis import metrics
from speller.keyboard.planning import next_key
from speller.keyboard.text import same
from speller.procedures.calibrate import INSTRUCTION
from speller.procedures.select import Selector
from speller.procedures.system import System
from speller.rig.events import Figures, Progress, Speak
from speller.rig.rig import Rig
from speller.stimulus.scene import Scene

PATIENCE = 120.0
"""Seconds without a selection after which a copy task that nobody attends is given up."""
SELECTIONS_A_CHARACTER = 20
"""The same for selections."""


@dataclass
class Tally:
    """A task so far. `seconds` counts each selection with its pause, and no interruption."""

    keys: int
    goal: str | None = None
    text: str = ""
    seconds: float = 0
    wanted: list[int] = field(default_factory=list)
    selected: list[int] = field(default_factory=list)

    @property
    def completed(self) -> bool:
        return self.goal is not None and same(self.text, self.goal)

    def figures(self) -> dict[str, Any]:
        """Free spelling has no known goal, and so no accuracy."""
        text = self.text.rstrip(" ")
        values: dict[str, Any] = {
            "text": text,
            "selections": len(self.selected),
            "seconds": self.seconds,
            "characters_per_minute": metrics.characters_per_minute(len(text), self.seconds),
            **dict.fromkeys(("accuracy", "itr", "correct_letters_per_minute")),
        }
        if self.goal is not None:
            values["completed"] = self.completed
        if self.wanted:
            accuracy = metrics.accuracy(self.wanted, self.selected)
            each = self.seconds / len(self.selected)
            values["accuracy"] = accuracy
            values["itr"] = metrics.itr(self.keys, accuracy, each)
            values["correct_letters_per_minute"] = metrics.correct_letters_per_minute(
                accuracy, each
            )
        return values


def spell(rig: Rig, system: System, selector: Selector, tally: Tally) -> None:
    """Spell until the text is the tally's goal, or without one, until stopped.

    Errors must be undone. The tally is up to date however this ends.
    """
    keyboard, goal, pause = system.keyboard, tally.goal, system.settings.keyboard.pause
    gives_up = goal is not None and not rig.attended
    most = SELECTIONS_A_CHARACTER * (len(goal or "") + 2) if gives_up else math.inf

    def page() -> Scene:
        return replace(keyboard.scene(), goal=goal or "")

    keyboard.start(tally.text)
    rig.emit(Progress("Spelling"))
    rig.show(page())
    rig.wait(pause + 1)
    while not tally.completed and len(tally.selected) < most:
        before, cue = page(), next_key(keyboard, goal) if goal else None
        if goal and cue is None:
            return  # The layout has no way to mend the error.
        selection = selector.select(rig, before, cue, PATIENCE if gives_up else math.inf)
        tally.seconds += selection.seconds + pause
        if (key := selection.key) is None:
            return
        rig.emit(Speak(keyboard.spoken(key)))
        keyboard.press(key)
        tally.text = keyboard.text
        tally.selected.append(key)
        tally.wanted += [] if cue is None else [cue]
        rig.emit(Figures(tally.figures()))
        _acknowledge(rig, before, key, page(), keyboard.state.suggestions, pause)


def select_cued(rig: Rig, system: System, selector: Selector, tally: Tally, seed: int = 0) -> None:
    """Cue every key in random order, each until it is selected. Dissertation 4.5."""
    scene, pause = (
        replace(system.keyboard.scene(), status=INSTRUCTION),
        system.settings.keyboard.pause,
    )
    order = np.random.default_rng(seed).permutation(scene.keys).tolist()
    for number, cue in enumerate(order):
        rig.emit(Progress("Cued keys", number, len(order)))
        for _ in count() if rig.attended else range(SELECTIONS_A_CHARACTER):
            rig.show(replace(scene, cue=cue))
            rig.wait(pause)
            limit = math.inf if rig.attended else PATIENCE
            selection = selector.select(rig, replace(scene, cue=cue), cue, limit)
            tally.seconds += selection.seconds + pause
            if selection.key is None:
                break
            tally.wanted.append(cue)
            tally.selected.append(selection.key)
            rig.emit(Figures(tally.figures()))
            if selection.key == cue:
                break
    rig.show(scene)


def _acknowledge(
    rig: Rig, before: Scene, key: int, after: Scene, suggestions: tuple[str, ...], pause: float
) -> None:
    """Grow the chosen key for the first part of the pause, then clear the view of the next."""
    boxes = [patch for patch in before.patches if patch.code == key and patch.selectable]
    hints = suggestions if after.text != before.text else ()
    rig.show(replace(after, chosen=boxes[0], hints=hints) if len(boxes) == 1 else after)
    rig.wait(0.7 * pause)
    rig.show(after)
    rig.wait(0.3 * pause)
