"""What a caregiver must know, on the person's own screen: it may be the only one."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace

from speller.catalogue import _
from speller.display.messages import Button, Signs
from speller.rig.advice import slow_computer, weak_radio
from speller.rig.alarms import Alarms
from speller.rig.events import (
    Acknowledged,
    AwaitingSpace,
    Event,
    InputUsed,
    Losses,
    Notice,
    Unheard,
    Unsaved,
)
from speller.rig.health import WORRYING_LOSS
from speller.settings.schema import KEYS_AND_CLICKS

NOTICE_SECONDS = 10.0
"""How long a notice shows, unless it is a lasting one."""
LOSSES_AGAIN_SECONDS = 120.0


class Signboard:
    """Turns events into the signs above the keys: alarms, notices and buttons.

    It takes events from any thread, and calls `show` whenever its signs change. `controls` are for
    full screen, where nothing else shows how to pause or end. Without `notices`, it shows only what
    concerns an alarm, and that the text is not saved.
    """

    def __init__(self, show: Callable[[Signs], None], controls: bool, notices: bool) -> None:
        self._show, self._controls, self._shows_notices = show, controls, notices
        self.alarms = Alarms()
        self._lasting = self._passing = self._unsaved = ""
        self._unheard: dict[str, str] = {}
        self._passed = self._losses_told = -float("inf")
        self._waiting = self._has_switch = False
        self._lock = threading.Lock()
        self.signs = self._signs()

    def dispatch(self, event: Event) -> None:
        """Bring the signs up to date with an event."""
        with self._lock:
            self.alarms.follow(event)
            self._note(event)
            if (signs := self._signs()) != self.signs:
                self.signs = signs
                self._show(signs)

    def _note(self, event: Event) -> None:
        match event:
            case Notice(text, True):
                self._lasting, self._passing = text, ""
            case Notice(text):
                self._pass(text)
            case Unsaved(text):
                self._unsaved = text
            case Unheard(way, text):
                self._unheard[way] = text
            case Losses(lost, late) if max(lost, late) > WORRYING_LOSS:
                if time.monotonic() - self._losses_told > LOSSES_AGAIN_SECONDS:
                    self._losses_told = time.monotonic()
                    self._pass(slow_computer() if late > lost else weak_radio())
            case InputUsed(way):
                self._has_switch = way.kind == "switch" and way.switch == KEYS_AND_CLICKS
            case AwaitingSpace(waiting):
                self._waiting = waiting
            case Acknowledged():
                self._lasting = ""
                # Whoever has come in answer should still learn what did not work.
                if failures := self._failures():
                    self._pass(failures)
                self._unheard = {}

    def _pass(self, text: str) -> None:
        self._passing, self._passed = text, time.monotonic() + NOTICE_SECONDS

    def _failures(self) -> str:
        return " ".join(filter(None, self._unheard.values()))

    def _signs(self) -> Signs:
        return replace(self._words(), clicks_switch=self._has_switch)

    def _words(self) -> Signs:
        controls: tuple[Button, ...] = ()
        if self._controls and self._waiting:
            controls = Button("space", _("Go on (space bar)")), Button("close", _("End"))
        elif self._controls:
            controls = Button("escape", _("Pause (Esc)")), Button("close", _("End"))
        if alarm := self.alarms.text:
            here = Button(
                "seen", _("I am here") if self._has_switch else _("I am here (space bar)")
            )
            return Signs(
                alarm, f"{self.alarms.withdrawn} {self._failures()}".strip(), here, controls
            )
        seen = Button("seen", _("OK") if self._has_switch else _("OK (space bar)"))
        notice = self._unsaved
        if withdrawn := self.alarms.withdrawn:
            return Signs("", f"{withdrawn} {notice}".strip(), seen, controls)
        if self._shows_notices and self._passing and time.monotonic() < self._passed:
            return Signs("", self._passing, None, controls)
        if self._shows_notices and self._lasting and not notice:
            return Signs("", self._lasting, seen, controls)
        return Signs("", notice, None, controls)
