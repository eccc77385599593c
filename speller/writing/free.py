"""Free writing: a person's own day at the keyboard, with dimming, rests and sleep."""

import math
from dataclasses import replace

from speller.catalogue import _
from speller.errors import InputError, RunError
from speller.keyboard import labels
from speller.keyboard.labels import BETWEEN
from speller.keyboard.state import State
from speller.profile.personal import choose_flicker
from speller.profile.store import Store
from speller.rig.events import Notice, Progress, Restyled
from speller.rig.rig import Rig
from speller.selection.request import Request, Selection, Selector
from speller.selection.system import System
from speller.settings.actions import Effect
from speller.settings.flickers import Flicker, is_adjustable
from speller.stimulus.scene import Scene
from speller.writing.flicker_dial import TRIAL_SECONDS, FlickerDial
from speller.writing.question import NO, ask
from speller.writing.sleep import sleep
from speller.writing.state import WritingState
from speller.writing.tally import Tally
from speller.writing.turns import Turn, Turns

LATEST_REST_SHARE = 1.25
"""A rest is offered after a sentence, or once it is overdue by this factor, after a word."""


def write_freely(
    rig: Rig, system: System, selector: Selector, tally: Tally, store: Store | None = None
) -> None:
    """Let a person write until the run is stopped. The tally is up to date however this ends."""
    _FreeWriting(rig, system, selector, tally, store).run()


class _FreeWriting:
    """The steps of `write_freely`, and what they share."""

    def __init__(
        self, rig: Rig, system: System, selector: Selector, tally: Tally, store: Store | None
    ) -> None:
        self._rig, self._system, self._selector, self._store = rig, system, selector, store
        self._flicker = FlickerDial(system, selector, rig.refresh_rate)
        own = store.belongings if store else tally.text
        self._state = WritingState(system, own, flicker=self._flicker)
        self._turns = Turns(rig, system, self._state, tally)
        self._kept_flicker, self._status = Flicker.of(system.settings), ""
        self._rested = rig.now()

    def run(self) -> None:
        self._rig.emit(Progress(_("Spelling")))
        self._turns.arrive(self._page())
        while True:
            selection = self._select(page := self._page())
            if selection.key is not None:
                self._take(selection.key, selection, page)
                continue
            self._turns.miss(selection, None)
            if self._flicker.on_trial:
                self._take_flicker_back()
            else:
                self._sleep()

    def _select(self, page: Scene) -> Selection:
        """Select a key. While nobody looks, the keys dim. The look that ends that is no choice."""
        limit, spent = self._limit(), 0.0
        while True:
            request = self._state.request(page, None, limit - spent)
            selection = self._selector.select(self._rig, replace(request, idle_limit=self._idle()))
            spent += selection.seconds
            if selection.key is not None or spent >= limit or self._idle() == math.inf:
                return replace(selection, seconds=spent)
            dimmed = replace(page, status=self._words("dimmed"))
            look = self._selector.select(
                self._rig, Request(dimmed, None, limit - spent, stirring=True)
            )
            spent += look.seconds
            if look.key is None:
                return replace(look, seconds=spent)
            self._state.look_at(page.patches_of(look.key)[0].rect)
            limit = max(limit, spent + self._idle())  # One who looks gets time to choose.

    def _idle(self) -> float:
        """The seconds without a look after which the keys dim."""
        wanted = self._system.settings.keyboard
        dims = not self._flicker.on_trial and wanted.sleep_after
        return (wanted.dim_after if dims else None) or math.inf

    def _limit(self) -> float:
        """The seconds that the next selection may take."""
        if self._flicker.on_trial:
            return TRIAL_SECONDS
        return self._system.settings.keyboard.sleep_after or math.inf

    def _words(self, label: str) -> str:
        return labels.name(label, self._system.settings.language)

    def _page(self) -> Scene:
        scene = self._state.scene()
        status = self._status or scene.status
        if self._store and not self._store.saved:
            others = [
                part for part in status.split(BETWEEN) if part not in ("", self._words("saved"))
            ]
            status = BETWEEN.join([self._words("not-saved"), *others])
        return replace(scene, status=status)

    def _take(self, key: int, selection: Selection, page: Scene) -> None:
        """Press the key, keep what it did, and sit out the pause."""
        if self._store:
            self._store.prepare(self._system.keyboard, key)
        turn, self._status = self._turns.press(key, selection, None), ""
        self._save(turn)  # Nothing is shown before it is saved, or known not to be.
        self._turns.confirm(page, self._page())
        try:
            self._selector.taken(mends=turn.box.traits.mends)
        except (InputError, RunError) as error:
            self._go_on_despite(error)
        self._show_flicker()
        self._turns.sit_out(turn, self._page())
        if turn.box.traits.effect is Effect.SLEEP:
            self._sleep()
        else:
            self._offer_rest(turn.before)

    def _save(self, turn: Turn) -> None:
        """Hand the store all that the key has changed, and have it saved."""
        if (store := self._store) is None:
            return
        store.follow(self._system.keyboard, turn.box, turn.before, turn.undid)
        settings = {dial.setting: str(dial.value) for dial in turn.dials}
        if (flicker := self._flicker.proven) != self._kept_flicker:
            self._kept_flicker = flicker
            if is_adjustable(self._system.settings):
                store.prefer(lambda preferences: choose_flicker(preferences, flicker))
            else:
                settings["display.contrast"] = str(flicker.contrast)
        if settings:
            store.prefer(lambda preferences: preferences.settings.update(settings))
        store.save()

    def _sleep(self) -> None:
        if self._flicker.on_trial:  # The wake key must be one that works.
            self._flicker.give_up()
            self._show_flicker()
        self._state.look_at(sleep(self._rig, self._system, self._selector, self._state.pace.dwell))
        self._rested, self._status = self._rig.now(), ""
        self._turns.arrive(self._page())

    def _offer_rest(self, before: State) -> None:
        wanted, after = self._system.settings.keyboard, self._system.keyboard.state
        if not (wanted.sleep_after and wanted.rest_after) or len(self._system.codebook) < 2:
            return
        overdue = (self._rig.now() - self._rested) / wanted.rest_after
        written = after.sheet.draft.text if len(after.text) > len(before.text) else ""
        sentence = written.rstrip(" ").endswith((".", "?", "!", "\n"))
        if overdue < (1 if sentence else LATEST_REST_SHARE if written.endswith(" ") else math.inf):
            return
        self._rested = self._rig.now()
        if ask(self._rig, self._system, self._selector, "rest-now", after.text, usual=False):
            self._sleep()
        else:
            self._state.look_at(NO)
            self._turns.arrive(self._page())

    def _show_flicker(self) -> None:
        """Go over to the flicker that the person has stepped to."""
        if (flicker := self._flicker.value) == Flicker.of(self._system.settings):
            return
        is_new = flicker.style not in (*self._selector.styles, self._system.codebook.style)
        try:
            system = self._system.with_flicker(flicker, self._rig.refresh_rate)
            self._selector.use(self._rig, system)
        except InputError as error:
            self._flicker.refuse()
            self._go_on_despite(error)
            return
        self._system, self._status = system, self._words("new-flicker") if is_new else ""
        self._rig.emit(Restyled(system.settings.display))

    def _take_flicker_back(self) -> None:
        self._flicker.give_up()
        self._show_flicker()
        self._status = self._words("unread-flicker")
        self._turns.arrive(self._page())

    def _go_on_despite(self, error: Exception) -> None:
        self._rig.emit(Notice(_("{error} Spelling goes on.").format(error=error), lasting=True))
