"""Calling the caregiver: with the alarm's sound, and by every way to another room."""

import threading
from collections.abc import Callable
from contextlib import ExitStack, closing
from functools import partial

from speller.catalogue import _
from speller.outputs import pager
from speller.outputs.devices import DeviceLink
from speller.outputs.siren import NO_ALARM, Siren
from speller.rig.alarms import Alarms
from speller.rig.events import Acknowledged, Alarm, Event, Unheard, Withdrawn
from speller.settings.schema import OutputSettings, Settings

_SOUND = "sound"


class Caller:
    """Sounds the siren and pages other rooms while an alarm is unanswered.

    It takes events from any thread. Whatever fails is told to `emit`, and tried again.
    """

    def __init__(
        self, settings: OutputSettings, link: DeviceLink | None, emit: Callable[[Event], None]
    ) -> None:
        def report(way: str, failure: str) -> None:
            emit(Unheard(way, failure))

        self._alarms, self._lock = Alarms(), threading.Lock()
        self._siren = Siren(partial(report, _SOUND))
        ways = pager.ways_of(settings, link).items()
        self._pagers = [pager.Pager(name, way, partial(report, name)) for name, way in ways]
        self._sent: pager.Message | None = None

    def dispatch(self, event: Event) -> None:
        """Ring, or stop ringing, as an event calls for."""
        if not isinstance(event, Alarm | Withdrawn | Acknowledged):
            return
        with self._lock:
            self._alarms.follow(event)
            if not self._alarms.ringing:
                self._siren.silence()
                if self._sent and self._sent.urgent:
                    self._send(pager.WITHDRAWN if isinstance(event, Withdrawn) else pager.ANSWERED)
                return
            self._siren.ring()
            message = pager.CALL if self._alarms.help_called else pager.FAULT
            if message != self._sent or (isinstance(event, Alarm) and event.call):
                self._send(message)

    def _send(self, message: pager.Message) -> None:
        self._sent = message
        for each in self._pagers:
            each.send(message)

    def close(self) -> None:
        self._siren.close()
        for each in self._pagers:
            each.close()


def alarm_outputs(settings: Settings) -> OutputSettings:
    """The outputs that an alarm may use. A vehicle must get nothing but its five commands."""
    if settings.task == "drive":
        return settings.outputs.model_copy(update={"udp": None, "serial": None})
    return settings.outputs


def quiet_link(settings: OutputSettings) -> DeviceLink:
    """A link for alarms alone, whose failures the caller tells of itself."""
    return DeviceLink(settings, heartbeat=False, complain=lambda text: None, needed=False)


def try_alarm(settings: OutputSettings) -> str:
    """Send a test every way, and sound the alarm once. Returns what to tell of that."""
    with ExitStack() as stack:
        link = None
        if settings.udp or settings.serial:
            link = stack.enter_context(closing(quiet_link(settings)))
        ways = pager.ways_of(settings, link)
        failures = {name: pager.deliver(name, way, pager.TEST) for name, way in ways.items()}
        cause = stack.enter_context(closing(Siren(lambda text: None))).attempt("alarm")
    told = [_(NO_ALARM).format(cause=cause) if cause else _("The alarm has sounded here.")]
    sent = _("A test was sent to {target}. Check that it has arrived.")
    told += [failure or sent.format(target=name) for name, failure in failures.items()]
    return " ".join(told)
