"""A person's profile: their calibration trials, and the preset that they were made with.

The trials are kept instead of a model, so that any decoder of any release can be fitted on them.
"""

import hashlib
import json
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from speller.decoding.trial import Trial
from speller.errors import InputError
from speller.files import home, read_arrays, write_arrays, write_text
from speller.settings.presets import Preset
from speller.signals import Array, Block
from speller.stimulus.codebook import Codebook, Flips

VERSION = 1
MAX_NAME = 100


@dataclass(frozen=True)
class Calibration:
    preset: Preset
    channels: tuple[str, ...]
    trials: Sequence[Trial]
    stopping: Mapping[str, Any] = field(default_factory=dict)
    """The stopping settings that were chosen for the person, for the preset's own decoder."""


class Profile:
    """A folder under the home folder. The name is the person's to choose, and is never a path."""

    def __init__(self, name: str) -> None:
        self.name = unicodedata.normalize("NFC", name.strip())
        if not 0 < len(self.name) <= MAX_NAME or not self.name.isprintable():
            raise InputError(f"A profile's name needs 1 to {MAX_NAME} printable characters.")
        key = self.name.casefold()
        readable = re.sub("[^a-z0-9]+", "-", key).strip("-")[:30]
        self.folder = _folder() / f"{readable}-{hashlib.sha256(key.encode()).hexdigest()[:8]}"
        self._calibration = self.folder / "calibration.npz"

    @property
    def calibrated(self) -> bool:
        return self._calibration.exists()

    def create(self) -> None:
        if not (self.folder / "name.txt").exists():
            write_text(self.folder / "name.txt", self.name)

    def calibration(self) -> Calibration:
        if not self.calibrated:
            known = f" The profiles are {', '.join(profile_names())}." if profile_names() else ""
            raise InputError(f'"{self.name}" has no calibration yet. Calibrate first.{known}')
        return read_calibration(self._calibration)

    def preset_name(self) -> str | None:
        """The preset of the calibration, if there is one that can be read."""
        try:
            about = read_arrays(self._calibration, frozenset({"about"}))["about"]
            return str(json.loads(str(about))["preset"])
        except (LookupError, TypeError, ValueError):
            return None

    def save(self, calibration: Calibration) -> None:
        self.create()
        write_arrays(self._calibration, _packed(calibration))


def _folder() -> Path:
    return home() / "profiles"


def profile_names() -> list[str]:
    names = (path.read_text("utf-8", "replace") for path in _folder().glob("*/name.txt"))
    return sorted(filter(None, names), key=str.casefold)


def _packed(calibration: Calibration) -> dict[str, Any]:
    codebooks = list(dict.fromkeys(trial.codebook for trial in calibration.trials))
    arrays: dict[str, Any] = {"version": VERSION}
    for number, codebook in enumerate(codebooks):
        fields = {name: value for name, value in vars(codebook).items() if value is not None}
        arrays |= {f"codebook{number}_{name}": value for name, value in fields.items()}
    for number, trial in enumerate(calibration.trials):
        arrays[f"trial{number}_times"] = trial.block.times
        arrays[f"trial{number}_eeg"] = trial.block.eeg.astype(np.float32)
        arrays[f"trial{number}_flips"] = np.stack([trial.flips.times, trial.flips.frames])
    arrays["about"] = json.dumps(
        {
            "preset": calibration.preset.name,
            "settings": calibration.preset.document,
            "channels": calibration.channels,
            "stopping": calibration.stopping,
            "codebooks": len(codebooks),
            "trials": [
                {"key": t.key, "srate": t.srate, "codebook": codebooks.index(t.codebook)}
                for t in calibration.trials
            ],
        }
    )
    return arrays


def read_calibration(path: Path) -> Calibration:
    arrays = read_arrays(path)
    try:
        if arrays["version"] <= VERSION:
            return _unpacked(arrays)
    except (LookupError, TypeError, ValueError):
        raise InputError(
            f"{path} is damaged, and was left untouched. Calibrate under another name."
        ) from None
    raise InputError(f"{path} comes from a newer Speller. Update Speller to open it.")


def _unpacked(arrays: dict[str, Array]) -> Calibration:
    about = json.loads(str(arrays["about"]))
    codebooks = [
        Codebook(
            arrays[f"codebook{number}_light"],
            float(arrays[f"codebook{number}_frame_rate"]),
            *(
                arrays.get(f"codebook{number}_{name}")
                for name in ("frequencies", "phases", "delays")
            ),
        )
        for number in range(about["codebooks"])
    ]
    trials = []
    for number, entry in enumerate(about["trials"]):
        block = Block(arrays[f"trial{number}_times"], arrays[f"trial{number}_eeg"])
        times, frames = arrays[f"trial{number}_flips"]
        codebook, key = codebooks[entry["codebook"]], entry["key"]
        if block.eeg.shape != (len(block), len(about["channels"])) or (key or 0) >= len(codebook):
            raise ValueError("a trial does not fit its description")
        flips = Flips(times, frames.astype(int))
        trials.append(Trial(block, float(entry["srate"]), codebook, flips, key))
    preset = Preset(str(about["preset"]), dict(about["settings"]))
    return Calibration(preset, tuple(about["channels"]), trials, dict(about.get("stopping", {})))
