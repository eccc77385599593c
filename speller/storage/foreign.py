"""EEG files that other programs wrote: XDF, EDF, BDF, BrainVision and OpenBCI text."""

import importlib
import logging
import re
import warnings
from dataclasses import dataclass, field
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from speller.errors import InputError
from speller.files import read_text
from speller.signals import MAX_CHANNELS, MAX_SRATE, MIN_SRATE, Array, Block, Source

MAX_BYTES = 2 * 2**30


@dataclass(frozen=True)
class Foreign:
    """`block` is in the file's own time, as are the `events`, each with its name."""

    source: Source
    block: Block
    events: list[tuple[float, str]] = field(default_factory=list)


def extra(module: str) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ImportError:
        raise InputError(
            f'This needs {module}. Install it with `pip install ".[files]"`.'
        ) from None


def read_foreign(path: Path) -> Foreign:
    readers = {".xdf": _xdf, ".edf": _mne, ".bdf": _mne, ".vhdr": _mne, ".txt": _openbci}
    readers[".csv"] = _openbci
    if path.suffix.lower() in (".eeg", ".vmrk") and path.with_suffix(".vhdr").is_file():
        path = path.with_suffix(".vhdr")
    if not path.is_file():
        raise InputError(f"{path} is not a file. Check the path.")
    if path.suffix.lower() not in readers:
        raise InputError(f"{path} is of no known kind. Use one of {', '.join(readers)}.")
    if path.stat().st_size > MAX_BYTES:
        raise InputError(f"{path} is over the limit of {MAX_BYTES // 2**30} GiB. Split it up.")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            found = readers[path.suffix.lower()](path)
    except InputError:
        raise
    except Exception as error:  # The libraries raise whatever a damaged file leads to.
        cause = str(error).partition("\n")[0][:200] or type(error).__name__
        raise InputError(f"{path} cannot be read ({cause}). It may be damaged.") from None
    source = found.source
    if not 0.98 * MIN_SRATE <= source.srate <= MAX_SRATE:
        raise InputError(
            f"{path} has {source.srate:g} samples a second, and EEG needs {MIN_SRATE:g} to "
            f"{MAX_SRATE:g}. Use another file."
        )
    if len(found.block) < 2 or not 0 < len(source.channels) <= MAX_CHANNELS:
        raise InputError(
            f"{path} has {len(found.block)} samples of {len(source.channels)} EEG channels. It "
            f"needs some samples, of 1 to {MAX_CHANNELS} channels."
        )
    return found


def _even(path: Path, channels: Any, srate: float, eeg: Array) -> Foreign:
    block = Block(np.arange(len(eeg)) / (srate or 1), eeg)
    return Foreign(Source(path.stem, tuple(map(str, channels)), srate), block)


def _mne(path: Path) -> Foreign:
    mne = extra("mne")
    raw = mne.io.read_raw(path, verbose="error")
    kinds, srate = np.array(raw.get_channel_types()), float(raw.info["sfreq"])
    names = np.array(raw.ch_names)[kinds == "eeg"].tolist()
    found = _even(path, names, srate, 1e6 * raw.get_data(names or None).T)
    found.events.extend((float(a["onset"]), str(a["description"])) for a in raw.annotations)
    for trigger in np.flatnonzero(kinds == "stim"):
        # BioSemi keeps its status in the upper bits.
        values = np.nan_to_num(raw.get_data([trigger])[0]).astype(int) & 0xFFFF
        starts = np.flatnonzero((np.diff(values, prepend=values[:1]) != 0) & (values > 0))
        found.events.extend((start / srate, str(values[start])) for start in starts)
    return found


def load_xdf(path: Path, **options: Any) -> list[dict[str, Any]]:
    logging.getLogger("pyxdf").setLevel(logging.CRITICAL)
    logging.getLogger("pyxdf.pyxdf").setLevel(logging.CRITICAL)
    with path.open("rb") as file:
        if file.read(4) != b"XDF:":
            raise InputError(f"{path} is not an XDF file. Check the path.")
    return list(extra("pyxdf").load_xdf(path, **options)[0])


def _xdf(path: Path) -> Foreign:
    streams = [stream for stream in load_xdf(path) if len(stream["time_stamps"])]
    kinds = [str(stream["info"]["type"][0]).upper() for stream in streams]
    texts = [stream["info"]["channel_format"][0] == "string" for stream in streams]
    eegs = [
        s
        for s, kind, text in zip(streams, kinds, texts, strict=True)
        if kind in ("EEG", "EXG") and not text
    ]
    if not eegs:
        names = ", ".join(f'"{stream["info"]["name"][0]}"' for stream in streams) or "none"
        raise InputError(f"{path} holds no EEG stream with samples. Those with samples: {names}.")
    stream = max(eegs, key=lambda stream: stream["time_series"].size)
    times, eeg = stream["time_stamps"], stream["time_series"]
    try:
        labels = [str(c["label"][0]) for c in stream["info"]["desc"][0]["channels"][0]["channel"]]
    except (LookupError, TypeError):
        labels = []
    if len(labels) != eeg.shape[1]:
        labels = [str(number + 1) for number in range(eeg.shape[1])]
    srate = float(stream["info"]["nominal_srate"][0]) or (len(times) - 1) / np.ptp(times)
    events = [
        (float(time), str(sample[0]).removesuffix(".0"))
        for other, kind, text in zip(streams, kinds, texts, strict=True)
        if text or "MARKER" in kind
        for time, sample in zip(other["time_stamps"], other["time_series"], strict=True)
    ]
    return Foreign(Source(path.stem, tuple(labels), srate), Block(times, eeg), events)


def _openbci(path: Path) -> Foreign:
    text = read_text(path, MAX_BYTES)
    channels, srate = (
        re.search(rf"(?m)^%{name} = ([\d.]+)", text[:2000])
        for name in ("Number of channels", "Sample Rate")
    )
    if not channels or not srate:
        raise InputError(f"{path} is not OpenBCI text: its header lacks the channels or the rate.")
    count = int(channels[1])
    rows = [line.split(",", count + 1) for line in text.splitlines() if line[:1].isdigit()]
    eeg = np.array([row[1 : count + 1] for row in rows if len(row) > count + 1], dtype=float)
    # Version 5 of the GUI starts with a row of zeros.
    return _even(path, range(1, count + 1), float(srate[1]), eeg[int(not eeg[:1].any()) :])
