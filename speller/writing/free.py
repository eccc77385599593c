"""Free writing: a person's own day at the keyboard, with dimming, rests, sleep and calls."""

import math
from dataclasses import replace

from speller.catalogue import _
from speller.errors import InputError, RunError
from speller.keyboard import labels
from speller.keyboard.state import State
from speller.profile.personal import choose_flicker
from speller.profile.store import Store
from speller.rig.events import Notice, Progress, Withdrawn
from speller.rig.rig import Rig, ScreenChanged
from speller.selection.request import Request, Selection, Selector
from speller.selection.system import System
from speller.settings.actions import Effect
from speller.settings.flickers import Flicker, is_adjustable
from speller.stimulus.scene import Scene
from speller.writing.effects import call_for_help
from speller.writing.flicker_dial import TRIAL_SECONDS
from speller.writing.flickering import Flickering
from speller.writing.fresh_look import select_afresh
from speller.writing.question import NO, YES, ask
from speller.writing.sleep import sleep
from speller.writing.state import WritingState
from speller.writing.tally import Tally
from speller.writing.turns import Turn, Turns
from speller.writing.vigil import Answer, Vigil

LATEST_REST_SHARE = 1.25
"""The factor by which a rest is overdue when it is offered after a word, not a sentence."""


def write_freely(
    rig: Rig,
    system: System,
    selector: Selector,
    tally: Tally,
    store: Store | None = None,
    fallback: Flicker | None = None,
) -> None:
    """Let a person write until the run is stopped. The tally is up to date however this ends.

    The `fallback` is the flicker that they have agreed to, should the screen fail their carrier.
    """
    _FreeWriting(rig, Flickering(rig, system, selector, fallback), selector, tally, store).run()


class _FreeWriting:
    """The steps of `write_freely`, and what they share."""

    def __init__(
        self, rig: Rig, flicker: Flickering, selector: Selector, tally: Tally, store: Store | None
    ) -> None:
        self._rig, self._flicker, self._selector, self._store = rig, flicker, selector, store
        system = flicker.system
        self._keyboard, self._wanted = system.keyboard, system.settings.keyboard
        self._language = system.settings.language
        own = store.belongings if store else tally.text
        self._state = WritingState(system, own, flicker=flicker.dial, fresh_looks=True)
        self._turns = Turns(rig, system, self._state, tally)
        self._vigil = Vigil(rig, system, selector)
        self._status, self._rested = "", rig.now()
        self._calls: list[int] = []
        """The keyboard's steps at which the person has called for help."""
        self._sleeps_at = math.inf
        """The vigil's silence at which the keyboard falls asleep."""

    def run(self) -> None:
        self._rig.emit(Progress(_("Spelling")))
        self._state.lose_gaze()
        self._arrive()
        while True:
            try:
                self._take_turn()
            except ScreenChanged as change:
                self._flicker.follow_screen(change, self._page())
                self._state.lose_gaze()
                self._arrive()

    def _arrive(self) -> None:
        """Show the keyboard anew, and give the person the full time before it sleeps."""
        self._sleeps_at = self._vigil.silence + (self._wanted.sleep_after or math.inf)
        self._turns.arrive(self._page())

    def _take_turn(self) -> None:
        selection = self._select(page := self._page())
        if selection.key is not None:
            self._vigil.heard()
            self._sleeps_at = self._wanted.sleep_after or math.inf
            self._take(selection.key, selection, page)
            return
        self._turns.miss(selection, None)
        if self._flicker.dial.on_trial:
            self._flicker.end_trial()
            self._status = self._words("unread-flicker")
            self._arrive()
        elif self._vigil.silence >= self._sleeps_at:
            self._sleep()
        elif self._vigil.attend(selection, "go-on-large") is not Answer.NONE:
            self._state.look_at(self._vigil.gaze)
            self._arrive()
        elif self._vigil.silence < self._sleeps_at:
            self._state.lose_gaze()  # The large key may have been shown meanwhile.
            self._turns.arrive(self._page())

    def _select(self, page: Scene) -> Selection:
        """Select a key. While nobody looks, the keys dim. The look that ends that is no choice."""
        if self._flicker.dial.on_trial:
            request = self._state.request(page, None, TRIAL_SECONDS)
            return select_afresh(self._rig, self._selector, request, self._language)
        idle = (self._wanted.dim_after if self._wanted.sleep_after else None) or math.inf
        dimmed = Request(replace(page, status=self._words("dimmed")), stirring=True)
        before = self._vigil.silence
        while True:
            look = self._watch(replace(self._state.request(page, None), idle_limit=idle))
            if look.is_idle:
                look = self._watch(dimmed)
                if look.key is not None:
                    self._state.look_at(page.patches_of(look.key)[0].rect, fresh=True)
                    # One who looks gets time to choose.
                    self._sleeps_at = max(self._sleeps_at, self._vigil.silence + idle)
                    page = self._page()  # The text may have been saved meanwhile.
                    continue
            return replace(look, seconds=self._vigil.silence - before)

    def _watch(self, request: Request) -> Selection:
        """Make one selection, which ends when it is time to sleep or to ask for a look."""
        vigil = self._vigil
        limit = min(self._sleeps_at - vigil.silence, vigil.time_left)
        if limit <= 0:
            return Selection(None, 0)
        watchful = replace(request, limit=limit, searching=vigil.doubting, comparing=vigil.doubting)
        vigil.waited(look := select_afresh(self._rig, self._selector, watchful, self._language))
        return look

    def _words(self, label: str) -> str:
        return labels.name(label, self._language)

    def _page(self) -> Scene:
        scene = self._state.scene()
        parts = (self._status or scene.status).split(labels.BETWEEN)
        if self._store and not self._store.saved:
            parts = [self._words("not-saved"), *(p for p in parts if p != self._words("saved"))]
        if self._rig.help_called and self._calls[-1:] == [self._keyboard.step]:
            parts = [self._words("called"), *parts]
        return replace(scene, status=labels.BETWEEN.join(filter(None, parts)))

    def _take(self, key: int, selection: Selection, page: Scene) -> None:
        """Press the key, save what it did, and sit out the pause."""
        if self._store:
            self._store.prepare(self._keyboard, key)
        turn, self._status = self._turns.press(key, selection, None), ""
        self._save(turn)  # Nothing is shown before it is saved, or known not to be.
        undid_call = any(step > self._keyboard.step for step in self._calls)
        self._calls = [step for step in self._calls if step <= self._keyboard.step]
        if turn.called:
            self._calls.append(self._keyboard.step)
        self._turns.confirm(page, self._page())
        try:
            self._selector.taken(mends=turn.box.traits.mends)
        except (InputError, RunError) as error:
            self._rig.emit(Notice(_("{error} Spelling goes on.").format(error=error), lasting=True))
        if self._flicker.follow_dial():
            self._status = self._words("new-flicker")
        self._turns.sit_out(turn, self._page())
        if turn.box.traits.effect is Effect.SLEEP:
            self._vigil.rests()
            self._sleep()
        elif undid_call and self._rig.help_called:
            self._offer_to_withdraw()
        else:
            self._offer_rest(turn.before)

    def _save(self, turn: Turn) -> None:
        """Hand the store all that the key has changed, and have it saved."""
        if (store := self._store) is None:
            return
        store.follow(self._keyboard, turn.box, turn.before, turn.undid)
        settings = {dial.setting: str(dial.value) for dial in turn.dials}
        if flicker := self._flicker.newly_chosen():
            if is_adjustable(self._flicker.system.settings):
                store.prefer(lambda preferences: choose_flicker(preferences, flicker))
            else:
                settings["display.contrast"] = str(flicker.contrast)
        if settings:
            store.prefer(lambda preferences: preferences.settings.update(settings))
        store.save()

    def _sleep(self) -> None:
        self._flicker.end_trial()  # The wake key must be one that works.
        system, dwell = self._flicker.system, self._state.pace.dwell
        waking = sleep(self._rig, system, self._selector, dwell, self._vigil)
        if waking.calls:
            call_for_help(self._rig, self._words("helping"))
            self._keyboard.note_call()
            self._calls.append(self._keyboard.step)
        self._state.look_at(waking.gaze)
        self._rested, self._status = self._rig.now(), ""
        self._arrive()

    def _ask(self, question: str) -> bool:
        """Put a question whose Yes needs a fresh look. No answer counts as No."""
        system, text, gaze = self._flicker.system, self._keyboard.text, self._state.gaze
        yes = ask(self._rig, system, self._selector, question, text, usual=False, gaze=gaze)
        if yes is None:
            self._state.lose_gaze()
        else:
            self._state.look_at(YES if yes else NO)
        return bool(yes)

    def _offer_to_withdraw(self) -> None:
        if self._ask("withdraw"):
            self._rig.emit(Withdrawn())
            self._status = self._words("still-calling" if self._rig.help_called else "withdrawn")
        self._arrive()

    def _offer_rest(self, before: State) -> None:
        wanted, after = self._wanted, self._keyboard.state
        can_ask = len(self._flicker.system.codebook) > 1 and not self._rig.help_called
        if not (wanted.sleep_after and wanted.rest_after and can_ask):
            return
        overdue = (self._rig.now() - self._rested) / wanted.rest_after
        written = after.sheet.draft.text if len(after.text) > len(before.text) else ""
        sentence = written.rstrip(" ").endswith((".", "?", "!", "\n"))
        if overdue < (1 if sentence else LATEST_REST_SHARE if written.endswith(" ") else math.inf):
            return
        self._rested = self._rig.now()
        if self._ask("rest-now"):
            self._vigil.rests()
            self._sleep()
        else:
            self._arrive()
