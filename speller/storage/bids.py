"""A recording as EEG-BIDS, through MNE-BIDS."""

import json
import re
import unicodedata
import warnings
from bisect import bisect
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from speller.acquisition.units import likely_volts
from speller.errors import InputError, RunError
from speller.files import as_cell, write_text
from speller.folders import folder_name
from speller.storage.extras import extra
from speller.storage.recording import Entry, Recording

_JUDGED_SAMPLES = 100_000
"""How many samples the unit is judged by: minutes, in case the first seconds were all lost."""
_COLUMNS = {
    "condition": "The protocol's condition.",
    "step": "The number of the step in this participant's run, from 1.",
    "step_name": "Its name in the protocol.",
    "step_kind": "What it does, such as calibration or copy.",
    "counts": "1, or 0 if the step was repeated, skipped or cut off.",
}


def label(text: str) -> str:
    """A participant's code as a BIDS label, which allows letters and digits only.

    A code with other characters keeps its letters and digits, and gets a checksum.
    """
    return text if text.isascii() and text.isalnum() else folder_name(text).replace("-", "")


def events_of(recording: Recording) -> list[tuple[int, str]]:
    """The sample and the name of each flicker's start and end, and of each selection."""
    return _events(recording, recording.entries)


def _events(recording: Recording, entries: Sequence[Entry]) -> list[tuple[int, str]]:
    events = []
    for entry in entries:
        if entry["event"] == "pause":
            cue = "none" if entry["cue"] is None else entry["cue"]
            events += [(entry["onset"], f"flicker/{cue}"), (entry["time"], "pause")]
        elif entry["event"] == "selection" and entry["key"] is not None:
            events.append((entry["time"], f"selection/{entry['key']}"))
    return [(_sample_at(recording, time), name) for time, name in events]


def _sample_at(recording: Recording, time: float) -> int:
    times = recording.block.times
    return min(int(times.searchsorted(time - 0.5 / recording.source.srate)), len(times) - 1)


def task_label(title: str, root: Path) -> str:
    """A study's BIDS task label: the letters and digits of its title.

    A dataset that has the label in the older spelling keeps that.
    """
    older = "".join(w.capitalize() for w in title.split() if w.isascii() and w.isalnum())[:40]
    if older and any(root.glob(f"sub-*/eeg/*_task-{older}_eeg.json")):
        return older
    plain = (
        unicodedata.normalize("NFKD", title.replace("ß", "ss")).encode("ascii", "ignore").decode()
    )
    first, *others = [re.sub("[^A-Za-z0-9]", "", word) for word in plain.split()] or [""]
    return (first + "".join(word[:1].upper() + word[1:] for word in others))[:40] or "speller"


def channel_names(channels: Sequence[str]) -> list[str]:
    """Distinct names for the channels, safe to export.

    They lack whatever would break a table or a BrainVision header, or start a formula.
    """
    names = [re.sub(r"[^\w .#+-]|^[+-]", "_", name).strip() or "_" for name in channels]
    return [f"{name}_{n}" if names.count(name) > 1 else name for n, name in enumerate(names, 1)]


def _as_raw(recording: Recording, mains: float | None) -> Any:
    mne, eeg, srate = extra("mne"), recording.block.eeg, recording.source.srate
    volts = likely_volts(eeg[:_JUDGED_SAMPLES], recording.source.volts)
    info = mne.create_info(channel_names(recording.source.channels), srate, "eeg")
    info["line_freq"] = mains
    raw = mne.io.RawArray(np.nan_to_num(eeg.T.astype(float)) * volts, info, verbose="error")
    marks = [(sample / srate, 0.0, name) for sample, name in events_of(recording)]
    edges = np.flatnonzero(np.diff(np.isnan(eeg).any(axis=1), prepend=False, append=False))
    marks += [(a / srate, (b - a) / srate, "BAD_lost") for a, b in edges.reshape(-1, 2)]
    joins = np.flatnonzero(np.diff(recording.block.times) > 3 / srate) + 1
    marks += [(join / srate, 0.0, "BAD_join") for join in joins]
    if marks:
        raw.set_annotations(mne.Annotations(*map(list, zip(*marks, strict=True))), verbose="error")
    return raw


def write_bids(recording: Recording, root: Path, mains: float | None = None) -> Path:
    """Add a recording to the EEG-BIDS dataset at `root`, and return the path of its EEG file."""
    mne_bids, header = extra("mne_bids"), recording.header
    extra("pybv")
    if len(recording.block) < 2:
        raise InputError(f"{recording.path} holds no EEG.")
    if in_the_way := [path for path in (root, *root.parents) if path.is_file()]:
        raise InputError(f"{in_the_way[0]} is a file. Give --bids a folder.")
    title, about = header["protocol"]["title"], root / "dataset_description.json"
    task, fresh = task_label(title, root), not about.exists()
    path = mne_bids.BIDSPath(label(header["participant"]), task=task, datatype="eeg", root=root)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            raw = _as_raw(recording, mains)
            written = mne_bids.write_raw_bids(
                raw, path, allow_preload=True, format="BrainVision", verbose="error"
            )
    except FileExistsError:
        raise InputError(
            f"{root} holds this participant's study already. Use another folder."
        ) from None
    except OSError as error:
        raise RunError(f"{root} could not be written: {error.strerror}.") from None
    if fresh:
        _amend(about, {"Name": f"{title} (simulated)" if header["simulated"] else title})
    # MNE-BIDS takes the maker of the file's format for that of the amplifier.
    _amend(written.fpath.with_suffix(".json"), {"Manufacturer": "n/a", "TaskDescription": title})
    events = written.copy().update(suffix="events", extension=".tsv").fpath
    if events.exists():
        _add_steps(events, recording)
    return Path(written.fpath)


def _amend(path: Path, fields: dict[str, Any]) -> None:
    known = json.loads(path.read_text("utf-8-sig")) if path.exists() else {}
    _rewrite(path, json.dumps(known | fields, indent=4))


def _rewrite(path: Path, text: str) -> None:
    """Replace a file's text, and keep its permissions, which are those of the dataset's others."""
    mode = path.stat().st_mode if path.exists() else None
    write_text(path, text)
    if mode:
        path.chmod(mode)


def _add_steps(path: Path, recording: Recording) -> None:
    """Add columns to `events.tsv` that say in which condition and step each event came."""
    head, *lines = path.read_text("utf-8-sig").splitlines()
    column, rows = head.split("\t").index("sample"), ["\t".join([head, *_COLUMNS])]
    runs = {_sample_at(recording, run.time): run for run in recording.runs}
    # An event that ends a step may share its sample with the start of the next.
    own = {
        (sample, name): run
        for run in recording.runs
        for sample, name in _events(recording, run.entries)
    }
    starts, named = sorted(runs), head.split("\t").index("trial_type")
    for line in lines:
        sample, name = int(line.split("\t")[column]), line.split("\t")[named]
        run = own.get((sample, name)) or runs[starts[max(0, bisect(starts, sample) - 1)]]
        cells = (
            run.condition,
            run.index + 1,
            run.step.title,
            run.step.do,
            int(run in recording.finished),
        )
        rows.append("\t".join([line, *map(_cell, cells)]))
    _rewrite(path, "\n".join(rows) + "\n")
    _amend(
        path.with_suffix(".json"), {name: {"Description": told} for name, told in _COLUMNS.items()}
    )


def _cell(value: object) -> str:
    return as_cell(" ".join(str(value).replace('"', "'").split())) or "n/a"
