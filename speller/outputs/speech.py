"""The system's voice, on a thread of its own so that it never holds up spelling."""

import queue
import shutil
import subprocess
import sys
import threading
from collections.abc import Callable

_WINDOWS = (
    "[Console]::InputEncoding = [Text.Encoding]::UTF8; Add-Type -AssemblyName System.Speech; "
    "(New-Object System.Speech.Synthesis.SpeechSynthesizer).Speak([Console]::In.ReadToEnd())"
)
NO_VOICE = "Nothing can be spoken: {cause}. Spelling goes on without speech."


def voice_command(language: str) -> list[str] | None:
    """A program that speaks its standard input, so that text is never taken for a command."""
    commands = {
        "win32": [["powershell", "-NoProfile", "-Command", _WINDOWS]],
        "darwin": [["say"]],
    }.get(sys.platform, [[name, "-v", language, "--stdin"] for name in ("espeak-ng", "espeak")])
    return next((command for command in commands if shutil.which(command[0])), None)


class Voice:
    """Speaks in order. If it cannot, it calls `complain` once and falls silent."""

    def __init__(self, language: str, complain: Callable[[str], None]) -> None:
        self._command = voice_command(language)
        self._complain = complain
        self._texts: queue.Queue[str | None] = queue.Queue()
        self._process: subprocess.Popen[bytes] | None = None
        self._closed = False
        self._thread = threading.Thread(target=self._run, name="voice", daemon=True)
        self._thread.start()

    def say(self, text: str) -> None:
        if text.strip() and self._thread.is_alive():
            self._texts.put(text)

    def _run(self) -> None:
        while (text := self._texts.get()) is not None and not self._closed:
            if (cause := self._speak(text)) and not self._closed:
                self._complain(NO_VOICE.format(cause=cause))
                return

    def _speak(self, text: str) -> str | None:
        """Returns why it failed, if it did."""
        if self._command is None:
            return "no voice is installed (install espeak-ng)"
        pipe = subprocess.PIPE
        try:
            with subprocess.Popen(
                self._command, stdin=pipe, stdout=subprocess.DEVNULL, stderr=pipe
            ) as process:
                self._process = process
                try:
                    _, errors = process.communicate(text.encode(), timeout=5 + len(text) / 5)
                except subprocess.TimeoutExpired:
                    process.kill()
                    return "the voice does not answer"
        except OSError as error:
            return f"the voice did not start ({error.strerror})"
        # espeak-ng ends with 0 even when it finds no audio device.
        failed = process.returncode or b"error:" in errors
        return "the voice failed (check the speakers)" if failed else None

    def close(self) -> None:
        self._closed = True
        self._texts.put(None)
        while self._thread.is_alive():
            if self._process:
                self._process.kill()
            self._thread.join(0.1)
