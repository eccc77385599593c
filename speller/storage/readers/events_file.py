"""Events from a table beside the recording, as BIDS keeps them."""

import csv
from pathlib import Path

from speller.errors import InputError
from speller.files import read_text
from speller.storage.readers.columns import is_number
from speller.storage.readers.raw import FileEvent, plain_name

_NAMES = ("trial_type", "value")
"""The columns that name an event, the likeliest first."""


def beside(recording: Path) -> Path | None:
    """The BIDS table of events beside a recording, if there is one.

    The events of `sub-01_task-x_eeg.edf` are in `sub-01_task-x_events.tsv`.
    """
    stem = recording.name.partition(".")[0]
    path = recording.with_name(f"{stem.removesuffix('_eeg')}_events.tsv")
    return path if path.is_file() else None


def read_events(path: Path, start: float) -> list[FileEvent]:
    """Read a table of events.

    Its onsets count in seconds from the first sample, whose time is `start`.
    """
    lines = [
        (n, line) for n, line in enumerate(read_text(path).split("\n"), 1) if line.strip("\t;, ")
    ]
    delimiter = max("\t;,", key=lines[0][1].count) if lines else "\t"
    rows = [(n, next(csv.reader([line], delimiter=delimiter))) for n, line in lines]
    names = [name.strip().lower() for name in rows[0][1]] if rows else []
    if "onset" not in names:
        raise InputError(f"{path} has no column called onset. Name the columns in its first line.")
    others = [name for name in names if name not in ("onset", "duration", "sample")]
    named = next((name for name in (*_NAMES, *others) if name in names), "")
    events = []
    for number, row in rows[1:]:
        fields = dict(zip(names, map(plain_name, row), strict=False))
        onset = fields.pop("onset", "")
        if not is_number(onset) and onset != "n/a":
            raise InputError(f"{path}, line {number}: the onset is {onset!r}. Give it in seconds.")
        fields.pop("sample", None)
        time = start + float(onset.replace(",", ".").replace("n/a", "nan"))
        events.append(FileEvent(fields.get(named, ""), path.name, time, fields=fields))
    return events
