"""Free spelling and copy spelling."""

import math
from dataclasses import replace

from speller.catalogue import _
from speller.errors import RunError
from speller.keyboard.planning import next_key
from speller.keyboard.text import unspoken
from speller.rig.events import (
    Act,
    Copied,
    Figures,
    Notice,
    Progress,
    Selected,
    Speak,
    Written,
)
from speller.rig.rig import Rig
from speller.selection.request import Selection, Selector
from speller.selection.system import System
from speller.settings.layout import Box
from speller.stimulus.scene import Scene
from speller.writing.autosave import Autosave
from speller.writing.sleep import call_for_help, sleep
from speller.writing.state import WritingState
from speller.writing.tally import Tally

MENDING = ("undo", "back", "delete", "delete-word")
SPEAKING = ("speak", "phrase", "help")
FIRST_LOOK_SECONDS = 1.0
"""To take in a keyboard that has just appeared, before it flickers."""
PATIENCE = 120.0
"""Seconds without a selection after which a copy task that nobody attends is given up."""
SELECTIONS_A_CHARACTER = 20
"""The same for selections."""
CONFIRMATION_SHARE, SHORTEST_CONFIRMATION = 0.7, 0.3
"""The chosen key is marked for this share of the pause, or for all of a short one, in seconds."""


def spell(
    rig: Rig, system: System, selector: Selector, tally: Tally, autosave: Autosave | None = None
) -> None:
    """Spell until the text is the tally's goal, or without one, until stopped.

    Errors must be undone. The tally is up to date however this ends.
    """
    _Spelling(rig, system, selector, tally, autosave).run()


class _Spelling:
    """The steps of `spell`, and what they share."""

    def __init__(
        self, rig: Rig, system: System, selector: Selector, tally: Tally, autosave: Autosave | None
    ) -> None:
        self._rig, self._system, self._selector = rig, system, selector
        self._tally, self._autosave = tally, autosave
        self._keyboard, self._state = system.keyboard, WritingState(system, tally.text)
        self._free = tally.goal is None and tally.limit == math.inf
        self._gives_up = tally.goal is not None and not rig.attended
        self._spoken = len(tally.text)
        self._sees_suggestions = not tally.overlooks()

    def run(self) -> None:
        self._rig.emit(Progress(_("Spelling")))
        self._arrive()
        while self._goes_on():
            page, goal = self._page(), self._tally.goal
            cue = next_key(self._keyboard, goal, self._sees_suggestions) if goal else None
            if goal and cue is None:
                return  # The layout has no way to mend the error.
            selection = self._selector.select(
                self._rig, self._state.request(page, cue, self._limit())
            )
            seconds = selection.seconds + self._state.pace.pause
            self._tally.seconds += seconds
            if selection.key is not None:
                self._take(selection.key, selection, cue, page)
                continue
            self._rig.emit(Selected(None, cue, seconds, "", self._keyboard.text))
            if not self._free:
                return
            self._sleep()

    def _goes_on(self) -> bool:
        tally = self._tally
        most = SELECTIONS_A_CHARACTER * (len(tally.goal or "") + 2) if self._gives_up else math.inf
        return not tally.completed and len(tally.selected) < most and tally.seconds < tally.limit

    def _limit(self) -> float:
        """The seconds that the next selection may take."""
        if self._free:
            return self._system.settings.keyboard.sleep_after or math.inf
        return min(
            PATIENCE if self._gives_up else math.inf, self._tally.limit - self._tally.seconds
        )

    def _page(self) -> Scene:
        goal, guided = self._tally.goal, self._tally.guided and not self._tally.completed
        guide = next_key(self._keyboard, goal) if goal and guided else None
        return replace(self._state.scene(), goal=goal or "", cue=guide)

    def _arrive(self) -> None:
        self._rig.show(self._page())
        self._rig.wait(self._state.pace.pause + FIRST_LOOK_SECONDS)

    def _sleep(self) -> None:
        self._state.look_at(sleep(self._rig, self._system, self._selector, self._state.pace.dwell))
        self._arrive()

    def _take(self, key: int, selection: Selection, cue: int | None, page: Scene) -> None:
        """Press the key, show and tell that, and sit out the pause."""
        rig, keyboard, pace = self._rig, self._keyboard, self._state.pace
        started, pause, speed = rig.now(), pace.pause, pace.seconds
        box, label = keyboard.keys()[key], keyboard.spoken(key)
        if self._system.settings.outputs.echo and box.do not in SPEAKING:
            rig.emit(Speak(label))
        cleared = _clearing(box, keyboard.last)
        self._state.press(key, selection.doubt)
        rig.emit(Selected(key, cue, selection.seconds + pause, label, keyboard.text))
        self._tally.note(key, cue, keyboard.text)
        rig.show(self._state.confirmation(page, self._page()))
        rig.emit(Figures(self._tally.figures()))
        if self._tally.goal is None:
            self._spoken = _act(rig, self._system, box, self._spoken)
        if written := keyboard.text != page.text:
            rig.emit(Written(page.text, keyboard.text, cleared))
            self._sees_suggestions = not self._tally.overlooks()
        try:
            if self._autosave and written:
                self._autosave.keep(keyboard.text, learn=not cleared)
            if self._autosave and pace.seconds != speed:
                self._autosave.keep_setting(pace.setting, pace.seconds)
            self._selector.taken(mends=box.do in MENDING)
        except RunError as error:
            rig.emit(Notice(_("{error} Spelling goes on.").format(error=error), lasting=True))
        self._sit_out(pause, started)
        if box.do == "sleep" and self._free:
            self._sleep()

    def _sit_out(self, pause: float, started: float) -> None:
        """The chosen key stays marked at first. Then comes the next page, if there is time."""
        confirming = min(pause, max(SHORTEST_CONFIRMATION, CONFIRMATION_SHARE * pause))
        self._rig.wait(max(0, started + confirming - self._rig.now()))
        if pause > confirming:
            self._rig.show(self._page())
            self._rig.wait(pause - confirming)


def _clearing(box: Box, last: Box | None) -> int:
    """1 for Clear, −1 for its undo, and otherwise 0."""
    if box.do == "undo" and last and last.do == "clear":
        return -1
    return int(box.do == "clear")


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
        call_for_help(rig, system.settings.language)
    elif box.do == "copy":
        rig.emit(Copied(text.rstrip(" ")))
    return min(spoken, len(text.rstrip(" ")))
