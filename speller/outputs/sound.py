"""Sound through the system's own player, and the alarm."""

import shutil
import sys
import wave
from pathlib import Path

import numpy as np

_WINDOWS = "import sys, winsound; winsound.PlaySound(sys.argv[1], winsound.SND_FILENAME)"
_RATE = 22050


def player(path: Path) -> list[str] | None:
    """A command that plays a WAV file."""
    commands = {
        "win32": [[sys.executable, "-c", _WINDOWS]],
        "darwin": [["afplay"]],
    }.get(sys.platform, [["paplay"], ["pw-play"], ["aplay", "-q"]])
    return next(([*command, str(path)] for command in commands if shutil.which(command[0])), None)


def write_alarm(path: Path, seconds: int = 5) -> None:
    """Two tones in turn."""
    times = np.arange(seconds * _RATE) / _RATE
    pitch = np.where(times % 0.5 < 0.25, 880, 660)
    swell = np.minimum(1, 20 * np.abs(np.sin(4 * np.pi * times)))
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, _RATE, 0, "NONE", ""))
        file.writeframes(
            (28000 * swell * np.sin(2 * np.pi * pitch * times)).astype("<i2").tobytes()
        )
