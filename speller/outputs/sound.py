"""The system's own players, and how a sound gets to them with no room on the disk."""

import io
import shutil
import sys
import tempfile
import wave
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from speller.folders import shipped

ALARM = shipped("assets") / "alarm.wav"
"""Five seconds of two tones in turn, from `scripts/make_alarm.py`."""
_PIPE = Path("/dev/stdin")
_WINDOWS = (
    "import sys, winsound; winsound.PlaySound(sys.stdin.buffer.read(), winsound.SND_MEMORY) "
    "if sys.argv[1].endswith('stdin') else winsound.PlaySound(sys.argv[1], winsound.SND_FILENAME)"
)


def players(path: Path) -> list[list[str]]:
    """The commands on this computer that can play a WAV file, the best first."""
    commands = {
        "win32": [[sys.executable, "-c", _WINDOWS]],
        "darwin": [["afplay"]],
    }.get(sys.platform, [["paplay"], ["pw-play"], ["aplay", "-q"]])
    return [[*command, str(path)] for command in commands if shutil.which(command[0])]


@contextmanager
def playable(sound: Path | bytes) -> Iterator[tuple[Path, bytes]]:
    """The path to give a player for a WAV file or its bytes, and what to pipe into it.

    Only macOS's player reads no pipe. There, bytes need a file, and so may raise OSError.
    """
    if isinstance(sound, Path):
        yield sound, b""
    elif sys.platform != "darwin":
        yield _PIPE, sound
    else:
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder) / "sound.wav").write_bytes(sound)
            yield path, b""


def as_wave(samples: bytes, rate: int) -> bytes:
    """A WAV file of one channel, from its 16-bit samples."""
    with wave.open(content := io.BytesIO(), "wb") as file:
        file.setparams((1, 2, rate, 0, "NONE", ""))
        file.writeframes(samples)
    return content.getvalue()
