"""The alarm's sound."""

import threading
from collections.abc import Callable

from speller.catalogue import N_, _
from speller.outputs.sound import ALARM
from speller.outputs.sounder import Sounder

NO_ALARM = N_("The alarm cannot sound: {cause}. Stay within sight of the screen.")
REST_SECONDS = 5.0
"""The gap between the alarm's sounds, in which the voice can be heard."""
RETRY_SECONDS = 1.0
"""The wait after a failure. Speakers that are plugged in later must still ring."""
LONGEST_SECONDS = 15.0


class Siren(Sounder):
    """Rings again and again until it is silenced. `say` sounds it just once.

    `report` is told at once why it cannot sound, and an empty text when it has sounded after all.
    """

    def __init__(self, report: Callable[[str], None]) -> None:
        self._report = report
        self._failure: str | None = ""
        self._ringing, self._silenced = False, threading.Event()
        super().__init__()

    def ring(self) -> None:
        if not self._ringing:
            self._ringing = True
            if self._failure:  # Whether that has passed or not, the next outcome is told.
                self._failure = None
            self._silenced.clear()
            self.say("alarm")

    def silence(self) -> None:
        self._ringing = False
        self._silenced.set()
        self.stop()

    def _sound(self, text: str) -> None:
        self._play(ALARM, LONGEST_SECONDS)

    def _ended(self, cause: str | None) -> None:
        failure = _(NO_ALARM).format(cause=cause) if cause else ""
        if failure != self._failure:
            self._failure = failure
            self._report(failure)
        if self._ringing and not self._silenced.wait(RETRY_SECONDS if cause else REST_SECONDS):
            self._texts.append("alarm")

    def close(self) -> None:
        self.silence()
        super().close()
