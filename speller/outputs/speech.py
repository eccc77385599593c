"""The voice that speaks for the person: the system's own, or one of Piper's."""

import importlib.util
import json
import math
import re
import shutil
import sys
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from speller.catalogue import N_, _, translate
from speller.errors import InputError
from speller.outputs.siren import LONGEST_SECONDS
from speller.outputs.sound import ALARM, as_wave
from speller.outputs.sounder import Sounder, SoundFailed

_WINDOWS = (
    "[Console]::InputEncoding = [Text.Encoding]::UTF8; Add-Type -AssemblyName System.Speech; "
    "$voice = New-Object System.Speech.Synthesis.SpeechSynthesizer; "
    "$voice.GetInstalledVoices() | "
    "Where-Object {{ $_.VoiceInfo.Culture.Name -like '{language}-*' }} | "
    "Select-Object -First 1 | ForEach-Object {{ $voice.SelectVoice($_.VoiceInfo.Name) }}; "
    "$voice.Volume = {volume}; $voice.Rate = {rate}; $voice.Speak([Console]::In.ReadToEnd())"
)
NO_VOICE = N_("Nothing can be spoken: {cause}. Spelling goes on without speech.")
# Translators: the name of a macOS voice for your language, as `say -v ?` lists them.
_MAC_VOICE = N_("default voice")
USUAL_VOLUME, _WORDS_A_MINUTE = 0.7, 175
"""The volume and the speed at which espeak speaks unasked."""


def voice_command(language: str, volume: float = USUAL_VOLUME, rate: float = 1) -> list[str] | None:
    """A program that speaks its standard input, so that text is never taken for a command."""
    mac_voice = translate(_MAC_VOICE, language)
    words = str(round(_WORDS_A_MINUTE * rate))
    steps = round(10 * math.log(rate, 3))  # Ten of Windows' steps triple the rate.
    script = _WINDOWS.format(language=language, volume=round(100 * volume), rate=steps)
    espeak = ["-v", language, "-a", str(round(100 * volume / USUAL_VOLUME)), "-s", words, "--stdin"]
    commands = {
        "win32": [["powershell", "-NoProfile", "-Command", script]],
        "darwin": [["say", "-r", words, *(() if mac_voice == _MAC_VOICE else ("-v", mac_voice))]],
    }.get(sys.platform, [[name, *espeak] for name in ("espeak-ng", "espeak")])
    return next((command for command in commands if shutil.which(command[0])), None)


def check_piper(model: Path) -> None:
    """Raise InputError unless Piper is installed, and both of the voice's files are there."""
    if importlib.util.find_spec("piper") is None:
        raise InputError(_('outputs.voice needs Piper. Install it with `pip install ".[piper]"`.'))
    for path in (model, Path(f"{model}.json")):
        if not path.is_file():
            raise InputError(
                _("outputs.voice needs {path}, which is missing. Download it there.").format(
                    path=path
                )
            )


class _Prompt(str):
    """A choice that has come up. It is soft, so that no listener takes it for the person's word."""

    SOFTNESS = 0.5


class Voice(Sounder):
    """The system's voice, or with `model`, that Piper voice. It needs no room on the disk.

    It complains of its first failure only, and keeps trying.
    """

    def __init__(
        self, language: str, complain: Callable[[str], None], model: Path | None = None
    ) -> None:
        self._language, self._model = language, model
        self._complain: Callable[[str], None] | None = complain
        self.volume, self.rate = USUAL_VOLUME, 1.0
        self._reading = False
        super().__init__()

    def say(self, text: str) -> None:
        is_prompting = any(isinstance(each, _Prompt) for each in self._in_hand)
        if text.strip() and (self._reading or is_prompting):
            self.hush()
        super().say(text)

    def prompt(self, text: str) -> None:
        """Name a choice, in place of the one before. It never cuts into anything else."""
        if all(isinstance(each, _Prompt) for each in self._in_hand):
            self.say(_Prompt(f"{text}?"))

    def read(self, text: str) -> None:
        """Say something so long that whatever comes next must not wait for its end."""
        self.say(text)
        self._reading = True

    def hush(self) -> None:
        """Stop speaking."""
        self._reading = False
        self.stop()

    def _ended(self, cause: str | None) -> None:
        if cause and self._complain:
            self._complain(_(NO_VOICE).format(cause=cause))
            self._complain = None

    def _sound(self, text: str) -> None:
        volume = self.volume * (_Prompt.SOFTNESS if isinstance(text, _Prompt) else 1)
        # [[ and control characters would start commands to the voice.
        text = re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", " ", re.sub(r"\[(?=\[)", "[ ", text))
        seconds = 5 + len(text) / 5 / self.rate
        if self._model is None:
            self._by_system(text, seconds, volume)
            return
        try:
            self._by_piper(self._model, text, seconds, volume)
        except (SoundFailed, OSError, LookupError, ValueError) as error:
            if self._stopped or self._closed:
                return
            self._by_system(text, seconds, volume)  # Another voice is better than none.
            if self._complain:
                told = _("The system's voice speaks, since the chosen one does not: {cause}.")
                self._complain(told.format(cause=error))
                self._complain = None

    def _by_piper(self, model: Path, text: str, seconds: float, volume: float) -> None:
        rate = json.loads(Path(f"{model}.json").read_bytes())["audio"]["sample_rate"]
        piper = [sys.executable, "-m", "piper", f"--model={model}", "--output-raw"]
        piper += [f"--volume={volume}", f"--length-scale={1 / self.rate:.2f}"]
        self._play(as_wave(self._call(piper, text.encode(), 30 + seconds), rate), seconds)

    def _by_system(self, text: str, seconds: float, volume: float) -> None:
        if (command := voice_command(self._language, volume, self.rate)) is None:
            package = " (espeak-ng)" if sys.platform == "linux" else ""
            raise SoundFailed(_("no voice is installed") + package)
        loudness = f"[[volm {volume}]] " if sys.platform == "darwin" else ""
        self._call(command, (loudness + text).encode(), seconds)


class SoundTest(Voice):
    """A voice that plays the alarm before whatever it says."""

    def _sound(self, text: str) -> None:
        try:
            self._play(ALARM, LONGEST_SECONDS)
        finally:
            if not self._closed:
                super()._sound(text)


def voice_fails(language: str) -> str | None:
    """Say a word, and return why that failed, if it did."""
    with closing(Voice(language, lambda text: None)) as voice:
        return voice.attempt("Test")
