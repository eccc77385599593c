"""The papers' own tables and plots. A protocol names one as its `analysis`.

Each module has `digest(recording)`, for what it needs of one participant, and
`section(digests, groups)`, which takes those and the groups by the participants' codes.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from types import ModuleType

import numpy as np

from speller.errors import InputError
from speller.plugins import part_names
from speller.storage.recording import Recording

GAZE_SHIFT_SECONDS = 0.3
"""The pause that offline ITRs count. Waytowich 2015, 4.2.3 and 7.2.3."""


@dataclass(frozen=True)
class Table:
    """A table of the report, with its cells as text."""

    caption: str
    head: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str


@dataclass(frozen=True)
class Section:
    """What one paper's analysis adds to the report. `pictures` are SVG, by their captions."""

    tables: list[Table]
    pictures: dict[str, str] = field(default_factory=dict)


def analysis(name: str) -> ModuleType:
    """The module of the analysis with this name."""
    if name not in part_names(import_module(__name__)):
        raise InputError(f"The recording asks for the analysis {name!r}. Update Speller.")
    return import_module(f"{__name__}.{name.replace('-', '_')}")


def analyses_of(recording: Recording) -> list[str]:
    """The names of the analyses to run on a recording.

    They are the one that its protocol names, and for any study with a carrier, Schlör's.
    """
    named, conditions = recording.header["protocol"].get("analysis"), recording.header["settings"]
    names = [named] if named else []
    if any(settings["stimulus"]["kind"] == "carrier" for settings in conditions.values()):
        names.append("carrier")
    return names


def spread(values: Iterable[float | None], form: str) -> str:
    """A table's cell with the mean of the values that are not None.

    Of several, it also gives their standard deviation and number.
    """
    values = list(values)
    if not (known := [value for value in values if value is not None]):
        return "–"
    mean = format(np.mean(known), form)
    if len(known) > 1:
        return f"{mean} ± {np.std(known, ddof=1):{form}} (n = {len(known)})"
    return f"{mean} (n = 1)" if len(values) > 1 else mean
