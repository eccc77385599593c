"""A table of text, such as a headset's CSV. It is read in chunks, and only its numbers are kept."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime, time
from itertools import islice
from pathlib import Path

import numpy as np

from speller.errors import InputError
from speller.files import open_text
from speller.signals import MIN_SRATE, Array
from speller.storage.readers.columns import Columns, Row, find_columns, is_comment, is_number, split
from speller.storage.readers.raw import FileEvent, RawFile, seconds_per_tick
from speller.storage.readers.triggers import Trigger, is_trigger_name

_JUDGED_LINES = 600
_CHUNK_CELLS = 20_000
"""How many cells are read at a time. As Python's strings, they take about a megabyte."""
_NO_EVENTS = ("MarkerIndex", "MarkerType", "Event Date", "Event Duration")
"""Emotiv's and OpenViBE's columns that only describe another's events."""
_LONGEST_LINE = 2**16
_BUNCHED_SHARE = 0.15
"""Samples that come in bunches make one second's count differ from the next by up to this."""


def read(path: Path) -> RawFile:
    """Read a table's EEG, times, packet counter and events."""
    columns = find_columns(list(islice(_lines(path), _JUDGED_LINES)))
    if columns is None or not columns.eeg or max(columns.eeg) >= len(columns.names):
        raise InputError(
            f"{path} is not OpenBCI text, nor any other table with a line of numbers for each "
            "sample of EEG. Check the path."
        )
    most = sum(1 for _ in _lines(path))
    values, stamps = np.empty((most, len(columns.eeg)), np.float32), np.full(most, np.nan)
    counts, blank = np.zeros(most, np.float32), np.zeros(most, bool)
    triggers = {
        n: Trigger(name)
        for n, name in enumerate(columns.names)
        if n != columns.time and name not in _NO_EVENTS
    }
    done = 0
    for rows in _chunks(path, columns):
        cells, part = list(zip(*rows, strict=True)), slice(done, done := done + len(rows))
        for place, column in enumerate(columns.eeg):
            values[part, place] = _numbers(cells[column])
        if columns.time is not None:
            stamps[part] = _times(cells[columns.time])
        if columns.counter is not None:
            counts[part] = _numbers(cells[columns.counter])
        for column, trigger in triggers.items():
            if trigger.possible:
                trigger.add(np.array(cells[column], object))
        blank[part] = [not cell.strip() for cell in cells[columns.eeg[0]]]
    found = {column: trigger.events() for column, trigger in triggers.items()}
    # Beside a column that is named as one, others that change seldom are contact quality or such.
    named = [some for n, some in found.items() if some and is_trigger_name(columns.names[n])]
    events = [event for some in named or found.values() for event in some]
    kept = _samples(values[:done], blank[:done], events)
    numbers = np.cumsum(kept, dtype=np.int32) - kept
    rows_kept = slice(done) if kept.all() else np.flatnonzero(kept)
    stamps, notices = _between_whole_seconds(stamps[rows_kept], columns)
    return RawFile(
        path.stem,
        columns.labels,
        columns.declared,
        _closed_up(values[:done], kept),
        _in_seconds(stamps, columns),
        [replace(event, sample=int(numbers[event.sample])) for event in events],
        None if columns.counter is None else counts[rows_kept],
        columns.volts,
        tuple(place for place, column in enumerate(columns.eeg) if found[column]),
        notices=notices,
    )


def _lines(path: Path) -> Iterator[str]:
    """The file's lines that are not blank, with `-` for a Nordic spreadsheet's true minus sign."""
    with open_text(path) as file:
        while line := file.readline(_LONGEST_LINE):
            if line.strip(" \t\n,;\x1a"):
                yield line.rstrip("\n").replace("\N{MINUS SIGN}", "-")


def _chunks(path: Path, columns: Columns) -> Iterator[list[Row]]:
    """The table in chunks of rows that all have every column.

    In a row that was cut short, the last cell is not believed.
    """
    lines, width, needed = _lines(path), len(columns.names), max(columns.eeg) + 1
    above = set(islice(lines, columns.skip))  # Some programs write the header again on each save.
    while chunk := list(islice(lines, 1 + _CHUNK_CELLS // width)):
        wanted = [line for line in chunk if line not in above and not is_comment(line)]
        if rows := split(wanted, columns.delimiter):
            yield [
                row
                if len(row) == width
                else (row[: -1 if len(row) < needed else width] + [""] * width)[:width]
                for row in rows
            ]


def _numbers(cells: Sequence[str]) -> Array:
    """The cells as numbers, with NaN for what is no number."""
    try:
        return np.array(cells, float)
    except ValueError:
        return np.array([float(c.replace(",", ".")) if is_number(c) else np.nan for c in cells])


def _times(cells: Sequence[str]) -> Array:
    if not any(":" in cell for cell in cells[:3]):
        return _numbers(cells)
    return np.array([_clock_time(cell.strip()) for cell in cells])


def _clock_time(text: str) -> float:
    """A date and time, or a time of day, in seconds since 1970."""
    whole, _, fraction = text.removesuffix("Z").replace(",", ".").partition(".")
    try:
        dated = " " in whole or "T" in whole
        moment = (
            datetime.fromisoformat(whole)
            if dated
            else datetime.combine(datetime(2020, 1, 1), time.fromisoformat(whole))
        )
        seconds = (moment.replace(tzinfo=None) - datetime(1970, 1, 1)).total_seconds()
        return seconds + float("0." + fraction.split("+")[0].split("-")[0])
    except ValueError:
        return np.nan


def _samples(values: Array, blank: Array, events: Sequence[FileEvent]) -> Array:
    """Which rows are samples. Some programs give an event a row of its own."""
    kept = np.ones(len(values), bool)
    marked = [event.sample or 0 for event in events]
    kept[marked] = ~blank[marked]
    # Version 5 of OpenBCI's GUI starts with a row of zeros.
    kept[:1] &= values[:1].any(axis=1)
    return kept


def _closed_up(values: Array, kept: Array) -> Array:
    """The kept rows, without a copy of all."""
    if not kept.all():
        for column in values.T:
            column[: kept.sum()] = column[kept]
    return values[: kept.sum()]


def _between_whole_seconds(stamps: Array, columns: Columns) -> tuple[Array, tuple[str, ...]]:
    """Refine stamps that are whole seconds, and return them with a notice if they were.

    Each sample is counted on from the first of its second.
    """
    firsts = np.flatnonzero(stamps[1:] != stamps[:-1]) + 1
    if len(firsts) < 3 or columns.tick or np.median(np.diff(stamps[firsts])) != 1:
        return stamps, ()
    lengths = np.diff(firsts)
    if (usual := np.median(lengths)) < MIN_SRATE / 2:  # They are milliseconds, or count packets.
        return stamps, ()
    # The mean is the exact rate. Seconds that lost many samples would spoil it.
    srate = lengths[np.abs(lengths / usual - 1) < _BUNCHED_SHARE].mean()
    starts = np.repeat([firsts[0] - srate, *firsts], np.diff([0, *firsts, len(stamps)]))
    notice = "Its times are whole seconds, so a gap in the EEG can be placed only to within one."
    return stamps + (np.arange(len(stamps)) - starts) / srate, (notice,)


def _in_seconds(stamps: Array, columns: Columns) -> Array | None:
    """The stamps in seconds. None where there are none, or where they only number the samples."""
    stamps[np.isinf(stamps)] = np.nan
    steps = np.diff(stamps[np.isfinite(stamps)][:100_000])
    if not (steps > 0).any():
        return None
    step = float(steps[(steps >= 0) & (steps <= np.percentile(steps[steps > 0], 99))].mean())
    if (latest := np.nanmax(stamps)) > 1e9 and not columns.tick:
        return np.asarray(stamps * 1e-3 ** round(np.log10(latest / 1.5e9) / 3))  # Since 1970.
    if step == 1 and not columns.tick:
        return None
    return np.asarray(stamps * (columns.tick or seconds_per_tick(step)))
