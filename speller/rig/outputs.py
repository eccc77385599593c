"""Hands events to the voice, the alarm and the typist."""

from collections.abc import Callable

from speller.outputs.speech import Siren, Voice, check_piper
from speller.outputs.typist import Typist
from speller.rig.events import Alarm, Event, Speak, Written
from speller.settings.schema import Settings


class Outputs:
    def __init__(self, settings: Settings, complain: Callable[[str], None]) -> None:
        wanted = settings.outputs
        if wanted.speech and wanted.voice:
            check_piper(wanted.voice)
        self._typist = Typist() if wanted.typing else None
        self._voice = Voice(settings.language, complain, wanted.voice) if wanted.speech else None
        self._siren = Siren(complain)

    def take(self, event: Event) -> None:
        match event:
            case Speak(text) if self._voice:
                self._voice.say(text)
            case Alarm(text):
                self._siren.say(text)
            case Written(before, text, cleared) if self._typist:
                self._typist.follow(before, text, cleared)

    def close(self) -> None:
        for output in (self._typist, self._voice, self._siren):
            if output:
                output.close()
