"""Finding the recording that a study goes on with, also if it was begun with other settings."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Any

from speller.errors import InputError
from speller.folders import folder_name, home
from speller.settings.presets import Preset
from speller.settings.revisions import LATEST, revision_of
from speller.settings.schema import DecoderSettings
from speller.storage.recording import Recording, read_recording

_LISTED = 6
OF_THE_DESK = {"display": ("screen", "fullscreen", "width"), "stream": None, "outputs": None}
"""The settings, or whole sections, that say where a study runs, and not what it measures."""


def differences(one: Any, other: Any, place: str) -> Iterator[str]:
    """The places where two sets of settings differ.

    The desk's settings are left out, and so are those that just one version has.
    """
    if isinstance(one, dict) and isinstance(other, dict) and not place.endswith(".layout"):
        for name in (name for name in one if name in other):
            yield from differences(one[name], other[name], f"{place}.{name}")
    elif one != other:
        *_, section, name = place.split(".")
        if section not in OF_THE_DESK or name not in (OF_THE_DESK[section] or [name]):
            yield place


def listed(places: Sequence[str]) -> str:
    """The first few places, as a list for a message."""
    return ", ".join(places[:_LISTED]) + (", …" if len(places) > _LISTED else "")


def _changes(earlier: Recording, protocol: dict[str, Any], presets: dict[str, Preset]) -> str:
    """The parts of the protocol that differ from the recording's, or else the settings that do."""
    begun, now = earlier.header["protocol"], json.loads(json.dumps(protocol))
    if parts := [part for part in begun | now if begun.get(part) != now.get(part)]:
        return f"the protocol's {listed(parts)}"
    places: list[str] = []
    for name, preset in presets.items():
        both = (each.settings.model_dump() for each in (earlier.preset(name), preset))
        places += differences(next(both), next(both), name)
    return listed(places)


def _on_desk(preset: Preset, desk: Preset) -> Preset:
    """The preset with the other one's settings of the desk."""
    document = dict(preset.document)
    for section, names in OF_THE_DESK.items():
        own, theirs = (each.document.get(section, {}) for each in (preset, desk))
        kept = {name: value for name, value in own.items() if names and name not in names}
        document[section] = kept | {n: v for n, v in theirs.items() if not names or n in names}
    return Preset(preset.name, document)


def presets_to_resume(
    earlier: Recording, protocol: dict[str, Any], presets: dict[str, Preset]
) -> dict[str, Preset] | None:
    """The recording's own presets on today's desk, or None if it is not to be resumed.

    It is resumed if only the desk differs, or if Speller has since been upgraded.
    """
    header = earlier.header
    if header["protocol"] != json.loads(json.dumps(protocol)):
        return None
    begun = {name: _on_desk(earlier.preset(name), preset) for name, preset in presets.items()}
    known = next(iter(header["settings"].values()))["decoder"]
    upgraded = set(known) != set(DecoderSettings.model_fields) or revision_of(known) < LATEST
    same = all(begun[name].settings == preset.settings for name, preset in presets.items())
    return begun if upgraded or same else None


@dataclass(frozen=True)
class Found:
    """The file to write, with what it holds `earlier`, and the presets to go on with.

    The `notice` says why an unfinished one is not resumed, or not with today's settings.
    """

    path: Path
    presets: dict[str, Preset]
    earlier: Recording | None = None
    notice: str = ""


def find_recording(described: dict[str, Any], identity: str, presets: dict[str, Preset]) -> Found:
    """Find the unfinished recording to resume, or else name a new one.

    `described` is what a recording's header would say of the study.
    """
    names = described["protocol"]["title"], described["participant"]
    folder = home().joinpath("recordings", *map(folder_name, names))
    stem = "simulated" if described["simulated"] else "run"
    number = next(n for n in count(1) if not (folder / f"{stem}-{n}.xdf").exists())
    protocol, notice = described["protocol"], ""
    for path in (folder / f"{stem}-{n}.xdf" for n in range(number - 1, 0, -1)):
        try:
            earlier = read_recording(path)
        except InputError:
            continue
        if earlier.entries[-1]["event"] == "end":
            continue
        if earlier.header["identity"] == identity:
            return Found(
                path, {n: earlier.in_own_revision(n, p) for n, p in presets.items()}, earlier
            )
        changes = _changes(earlier, protocol, presets)
        if begun := presets_to_resume(earlier, protocol, presets):
            kept = f"An earlier Speller began {path}, so it keeps its own {changes}."
            return Found(path, begun, earlier, kept if changes else "")
        notice = notice or f"{path} is not resumed, since it differs in {changes}."
    return Found(folder / f"{stem}-{number}.xdf", presets, notice=notice)
