"""What a caregiver must know, on the person's own screen: it may be the only one."""

import threading
import time
from collections.abc import Callable

from speller.catalogue import _
from speller.display.messages import Button, Signs
from speller.rig.advice import slow_computer, weak_radio
from speller.rig.events import Acknowledged, Alarm, AwaitingSpace, Event, Losses, Notice
from speller.rig.health import WORRYING_LOSS

NOTICE_SECONDS = 10.0
"""For which a notice shows, unless it is a lasting one."""
MOST_ALARMS = 2
"""More reasons would be too small to read. The first stays, since it may be a call for help."""
LOSSES_AGAIN_SECONDS = 120.0


class Signboard:
    """Follows the events, from any thread, and calls `show` whenever its signs change.

    `controls` are for full screen, where nothing else shows how to pause or end.
    """

    def __init__(self, show: Callable[[Signs], None], controls: bool, notices: bool) -> None:
        self._show, self._controls, self._shows_notices = show, controls, notices
        self._alarms: dict[str, str] = {}
        """Each reason, and the time of day at which it was first given."""
        self._lasting = self._passing = ""
        self._passed = self._losses_told = -float("inf")
        self._waiting = False
        self._lock = threading.Lock()
        self.signs = self._signs()

    def dispatch(self, event: Event) -> None:
        with self._lock:
            self._note(event)
            if (signs := self._signs()) != self.signs:
                self.signs = signs
                self._show(signs)

    def _note(self, event: Event) -> None:
        match event:
            case Alarm(text):
                self._alarms.setdefault(text, time.strftime("%H:%M"))
            case Notice(text, True):
                self._lasting, self._passing = text, ""
            case Notice(text):
                self._pass(text)
            case Losses(lost, late) if max(lost, late) > WORRYING_LOSS:
                if time.monotonic() - self._losses_told > LOSSES_AGAIN_SECONDS:
                    self._losses_told = time.monotonic()
                    self._pass(slow_computer() if late > lost else weak_radio())
            case AwaitingSpace(waiting):
                self._waiting = waiting
            case Acknowledged():
                self._alarms, self._lasting = {}, ""

    def _pass(self, text: str) -> None:
        self._passing, self._passed = text, time.monotonic() + NOTICE_SECONDS

    def _signs(self) -> Signs:
        alarms = [f"{when}  {text}" for text, when in self._alarms.items()]
        alarm = "\n".join(alarms[:1] + alarms[1:][1 - MOST_ALARMS :])
        passing = self._passing if time.monotonic() < self._passed else ""
        notice = (passing or self._lasting) if self._shows_notices else ""
        answer = None
        if alarm or (notice and not passing):
            answer = Button("seen", _("I am here (space bar)") if alarm else _("OK (space bar)"))
        first = Button("escape", _("Pause (Esc)"))
        if self._waiting:
            first = Button("space", _("Go on (space bar)"))
        return Signs(alarm, notice, answer, (first, Button("close", _("End"))) * self._controls)
