"""Free spelling and copy spelling."""

import math
from dataclasses import replace

from speller.catalogue import _
from speller.errors import InputError, RunError
from speller.keyboard import labels
from speller.keyboard.planning import next_key
from speller.keyboard.state import State
from speller.rig.events import Adjusted, Figures, Notice, Progress, Selected, Speak
from speller.rig.rig import Rig
from speller.selection.request import Selection, Selector
from speller.selection.system import System
from speller.settings.layout import Box
from speller.stimulus.scene import Scene
from speller.writing.autosave import Autosave
from speller.writing.dials import Dial
from speller.writing.effects import SPEAKING, act, tell_typist
from speller.writing.sleep import sleep
from speller.writing.state import WritingState
from speller.writing.tally import Tally

MENDING = ("undo", "back", "delete", "delete-word")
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
        own = autosave.belongings if autosave else tally.text
        self._keyboard = system.keyboard
        self._state = WritingState(system, own, copying=tally.goal is not None)
        self._free = tally.goal is None and tally.limit == math.inf
        self._gives_up = tally.goal is not None and not rig.attended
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
            self._rig.emit(Selected(None, cue, seconds, "", self._keyboard.transcript))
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
        rig, keyboard, state = self._rig, self._keyboard, self._state
        started, pause, before = rig.now(), state.pace.pause, keyboard.state
        box, label = keyboard.keys()[key], keyboard.spoken(key)
        if self._system.settings.outputs.echo and box.do not in SPEAKING:
            rig.emit(Speak(label))
        values, undoes = [dial.value for dial in state.dials], box.do == "undo" and keyboard.last
        state.press(key, selection.doubt)
        rig.emit(Selected(key, cue, selection.seconds + pause, label, keyboard.transcript))
        self._tally.note(key, cue, keyboard.transcript, _is_other_text(before, keyboard.state))
        rig.show(state.confirmation(page, self._page()))
        rig.emit(Figures(self._tally.figures()))
        if self._tally.goal is None:
            act(rig, box, keyboard, self._system.settings.language)
        tell_typist(rig, before, keyboard.state)
        if keyboard.text != before.text:
            self._sees_suggestions = not self._tally.overlooks()
        turned = [d for d, value in zip(state.dials, values, strict=True) if d.value != value]
        self._adjust(turned)
        self._keep(before, box, bool(undoes), turned)
        self._sit_out(pause, started)
        if box.do == "sleep" and self._free:
            self._sleep()

    def _adjust(self, dials: list[Dial]) -> None:
        for dial in dials:
            self._rig.emit(Adjusted(dial.setting, dial.value))
            if dial.setting.startswith("outputs."):
                self._rig.emit(Speak(labels.name("voice-sample", self._system.settings.language)))

    def _keep(self, before: State, box: Box, undoes: bool, dials: list[Dial]) -> None:
        try:
            if self._autosave:
                self._autosave.keep(before, undoes)
                for dial in dials:
                    self._autosave.keep_setting(dial.setting, dial.value)
            self._selector.taken(mends=box.do in MENDING)
        except (InputError, RunError) as error:
            told = _("{error} Spelling goes on.").format(error=error)
            self._rig.emit(Notice(told, lasting=True))

    def _sit_out(self, pause: float, started: float) -> None:
        """The chosen key stays marked at first. Then comes the next page, if there is time."""
        confirming = min(pause, max(SHORTEST_CONFIRMATION, CONFIRMATION_SHARE * pause))
        self._rig.wait(max(0, started + confirming - self._rig.now()))
        if pause > confirming:
            self._rig.show(self._page())
            self._rig.wait(pause - confirming)


def _is_other_text(before: State, after: State) -> bool:
    """Whether the transcript has changed by more than what was written or erased."""
    spoken = len(after.ended) != len(before.ended) and after.turn != before.turn
    return not spoken and (after.turn, after.ended) != (before.turn, before.ended)
