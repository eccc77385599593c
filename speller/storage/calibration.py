"""A calibration's file. It keeps trials, not a model, so that any later decoder can fit them."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any

import numpy as np

from speller.catalogue import _
from speller.decoding.trial import Trial
from speller.errors import InputError
from speller.files import read_arrays, write_arrays
from speller.settings.flickers import Flicker, FlickerStyle
from speller.settings.presets import Preset, without_secrets
from speller.signals import Array, Block
from speller.stimulus.codebook import Codebook, Flips

VERSION = 2
"""The file's version. Version 1 has no `look_start` for its trials, and its preset is from before
the dwell."""


@dataclass(frozen=True)
class Calibration:
    """A person's cued trials, with the preset and the channels that they were recorded with."""

    preset: Preset
    channels: tuple[str, ...]
    trials: Sequence[Trial]
    stopping: Mapping[str, Any] = field(default_factory=dict)
    """The stopping settings that were chosen for the person, for the preset's own decoder."""
    setup: Mapping[str, Any] = field(default_factory=dict)
    """The screen and the stream's transport delay, as they were."""
    version: int = VERSION
    """The version of the file which it was read from."""

    @property
    def style(self) -> FlickerStyle:
        return Flicker.of(self.preset.settings).style

    def with_contrast(self) -> "Calibration":
        """The calibration, with the preset's contrast on trials that do not say their own."""
        contrast = self.preset.settings.display.contrast
        unknown = {t.codebook for t in self.trials if t.codebook.contrast is None}
        known = {codebook: replace(codebook, contrast=contrast) for codebook in unknown}
        trials = [replace(t, codebook=known.get(t.codebook, t.codebook)) for t in self.trials]
        return replace(self, trials=trials)


def write_calibration(path: Path, calibration: Calibration) -> None:
    write_arrays(path, _packed(calibration))


def codebook_arrays(codebook: Codebook, prefix: str = "") -> dict[str, Any]:
    """A codebook's fields as the arrays of an `.npz`, each with `prefix` before its name."""
    return {prefix + name: value for name, value in vars(codebook).items() if value is not None}


def codebook_from(arrays: Mapping[str, Array], prefix: str = "") -> Codebook:
    """The codebook that `codebook_arrays` has stored."""
    names = (field.name for field in fields(Codebook) if prefix + field.name in arrays)
    found = {name: arrays[prefix + name] for name in names}
    return Codebook(**{name: v if v.ndim else v.item() for name, v in found.items()})  # type: ignore[arg-type]


def _packed(calibration: Calibration) -> dict[str, Any]:
    codebooks = list(dict.fromkeys(trial.codebook for trial in calibration.trials))
    arrays: dict[str, Any] = {"version": VERSION}
    for number, codebook in enumerate(codebooks):
        arrays |= codebook_arrays(codebook, f"codebook{number}_")
    for number, trial in enumerate(calibration.trials):
        arrays[f"trial{number}_times"] = trial.block.times
        arrays[f"trial{number}_eeg"] = trial.block.eeg.astype(np.float32)
        arrays[f"trial{number}_flips"] = np.stack([trial.flips.times, trial.flips.frames])
    arrays["about"] = json.dumps(
        {
            "preset": calibration.preset.name,
            "settings": without_secrets(calibration.preset.document),
            "channels": calibration.channels,
            "stopping": calibration.stopping,
            "setup": calibration.setup,
            "codebooks": len(codebooks),
            "trials": [
                {
                    "key": t.key,
                    "srate": t.srate,
                    "codebook": codebooks.index(t.codebook),
                    "look_start": t.look_start,
                }
                for t in calibration.trials
            ],
        }
    )
    return arrays


def read_calibration(path: Path) -> Calibration:
    """Read a calibration's file. Raises InputError if it is damaged, or from a newer Speller."""
    arrays = read_arrays(path)
    try:
        if arrays["version"] <= VERSION:
            return _unpacked(arrays)
    except (LookupError, TypeError, ValueError):
        raise InputError(
            _("{path} is damaged, and was left untouched. Calibrate under another name.").format(
                path=path
            )
        ) from None
    raise InputError(
        _("{path} comes from a newer Speller. Update Speller to open it.").format(path=path)
    )


def _unpacked(arrays: dict[str, Array]) -> Calibration:
    about = json.loads(str(arrays["about"]))
    codebooks = [codebook_from(arrays, f"codebook{n}_") for n in range(about["codebooks"])]
    trials = []
    for number, entry in enumerate(about["trials"]):
        block = Block(arrays[f"trial{number}_times"], arrays[f"trial{number}_eeg"])
        times, frames = arrays[f"trial{number}_flips"]
        codebook, key = codebooks[entry["codebook"]], entry["key"]
        if block.eeg.shape != (len(block), len(about["channels"])) or (key or 0) >= len(codebook):
            raise ValueError("a trial does not fit its description")
        flips = Flips(times, frames.astype(int))
        look_start = float(entry.get("look_start", 0))
        trials.append(Trial(block, float(entry["srate"]), codebook, flips, key, look_start))
    preset = Preset(str(about["preset"]), dict(about["settings"]))
    if not trials:
        raise ValueError("it has no trial")
    stopping, setup = (dict(about.get(name, {})) for name in ("stopping", "setup"))
    channels, version = tuple(about["channels"]), int(arrays["version"])
    return Calibration(preset, channels, trials, stopping, setup, version)
