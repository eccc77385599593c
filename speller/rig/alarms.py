"""The alarms that are ringing, and the calls for help that nobody has seen yet."""

import time

from speller.catalogue import _
from speller.rig.events import Acknowledged, Alarm, Event, Withdrawn

MOST_LINES = 2
"""The most lines of reasons to show. More would be too small to read."""


class Alarms:
    """Keeps the unanswered calls and faults, by following the events.

    Each reason keeps the time of day at which it was first given.
    """

    def __init__(self) -> None:
        self._calls: list[tuple[str, str]] = []
        self._faults: dict[str, str] = {}
        self._withdrawn = ""

    def follow(self, event: Event) -> None:
        match event:
            case Alarm(text, True):
                self._calls.append((text, time.strftime("%H:%M")))
            case Alarm(text):
                self._faults.setdefault(text, time.strftime("%H:%M"))
            case Withdrawn() if self._calls:  # An earlier call may have been meant.
                self._withdrawn = self._calls.pop()[1]
            case Acknowledged():
                self._calls, self._faults, self._withdrawn = [], {}, ""

    @property
    def help_called(self) -> bool:
        """Whether the person has called, and has neither been answered nor withdrawn that."""
        return bool(self._calls)

    @property
    def ringing(self) -> bool:
        return bool(self._calls or self._faults)

    @property
    def text(self) -> str:
        """The reasons to show. Calls come first, and neither a fault nor a later call hides one."""
        lines = [f"{when}  {text}" for text, when in self._faults.items()]
        if self._calls:
            lines.insert(0, f"{self._calls[0][1]}  {'  ·  '.join(dict(self._calls))}")
        return "\n".join(lines[:1] + lines[1:][1 - MOST_LINES :])

    @property
    def withdrawn(self) -> str:
        """What to tell of a call that was withdrawn before anyone came, if there was one."""
        told = _("{time}  There was a call for help, which the person has withdrawn.")
        return told.format(time=self._withdrawn) if self._withdrawn else ""
