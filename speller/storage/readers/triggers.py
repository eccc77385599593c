"""Events in a trigger channel, or in a column of markers."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from speller.signals import Array
from speller.storage.readers.raw import FileEvent, plain_name

_NAMED = re.compile(
    r"trig|trg|stim|^sti\b|mark|event|status|annot|label|target|class|cue|condition|^digital|"
    r"^elements$|^din?[ _]?\d*$|^ttl",
    re.IGNORECASE,
)
_NOTHING = ("", "nan", "NaN", "NA", "n/a", "None", "inf")
_JUDGED_SAMPLES = 200
"""An unnamed trigger stands still for most of so many samples, and no EEG does."""
_CODE_BITS = 0xFF
"""The bits of a parallel port's code. Response buttons set the bits above them."""
_MOST_CHANGES, _MOST_NAMED_CHANGES = 0.1, 0.6
"""The greatest share of samples at which a trigger changes, if it is unnamed or named as one.

A named one may pulse on every frame of the screen.
"""


def is_trigger_name(label: str) -> bool:
    return bool(_NAMED.search(label))


def changes_seldom(values: Array) -> bool:
    """Whether a channel changes seldom enough to be a trigger that is not named as one."""
    return bool((values[1:] != values[:-1]).mean() < _MOST_CHANGES)


class _Run(NamedTuple):
    """Samples in a row that have one level."""

    level: str
    start: int
    length: int


class Trigger:
    """Finds the events in one channel, chunk by chunk.

    It gives up once the channel has changed too often to be a trigger.
    """

    def __init__(self, label: str) -> None:
        self.label, self.possible = label, True
        self._most = _MOST_NAMED_CHANGES if is_trigger_name(label) else _MOST_CHANGES
        self._starts: list[int] = []
        self._levels: list[str] = []
        self._count = 0

    def add(self, cells: Array) -> None:
        """Take in the next samples, as numbers or as text."""
        if not self.possible or not len(cells):
            return
        cells = np.where(np.isnan(cells), np.inf, cells) if cells.dtype.kind == "f" else cells
        changes = np.flatnonzero(cells[1:] != cells[:-1]) + 1
        if len(self._starts) + len(changes) > self._most * max(
            self._count + len(cells), _JUDGED_SAMPLES
        ):
            self.possible = False
            return
        for place in (0, *changes):
            level = plain_name(cells[place])
            level = "" if level in _NOTHING else level
            if level != (self._levels[-1] if self._levels else None):
                self._starts.append(self._count + int(place))
                self._levels.append(level)
        self._count += len(cells)

    def events(self) -> list[FileEvent]:
        """An event for each change to a level that is not the idle one."""
        if not self.possible or len(self._levels) < 2:
            return []
        if not is_trigger_name(self.label) and any(map(_is_fraction, set(self._levels))):
            return []  # A slow sensor.
        lengths = np.diff([*self._starts, self._count]).tolist()
        runs = list(map(_Run, self._levels, self._starts, lengths))
        idle = _idle_level(runs)
        runs = _joined([run for run in runs if run.level or not idle])  # Else it is a lost row.
        return [
            FileEvent(run.level, self.label, sample=run.start, held=run.length > 1)
            for number, run in enumerate(runs)
            if run.level != idle
            and (number or run.length == 1)
            and not _is_stray(runs, number, idle)
        ]


def _joined(runs: Sequence[_Run]) -> list[_Run]:
    groups = (list(same) for _, same in groupby(runs, lambda run: run.level))
    return [same[0]._replace(length=sum(run.length for run in same)) for same in groups]


def _idle_level(runs: Sequence[_Run]) -> str:
    """The level that stands between trials. Where it is an empty cell or −1, 0 can name a key."""
    spent = Counter[str]()
    for run in runs:
        spent[run.level] += run.length
    if (usual := spent.most_common(1)[0][0]) in ("", "-1") or (len(spent) == 2 and "" in spent):
        return usual if usual == "-1" else ""
    parting = Counter(
        run.level
        for before, run, after in zip(runs, runs[1:], runs[2:], strict=False)
        if before.level != after.level
    )
    return max(("0", "-1", ""), key=parting.__getitem__)


def _is_stray(runs: Sequence[_Run], number: int, idle: str) -> bool:
    """Whether the run at `number` is a side effect of the port, and no event.

    A port's lines change a sample apart, and a released button leaves the code as it was.
    """
    run, neighbours = runs[number], runs[max(0, number - 1) : number + 2]
    if not run.level.isdecimal():
        return False
    bits = int(run.level)
    wider = [
        other
        for other in neighbours
        if other.level.isdecimal()
        and other.level not in (run.level, idle)
        and int(other.level) & bits == bits
    ]
    if run.length == 1 and any(other.length > 1 for other in wider):
        return True
    after_button = runs[number - 1] in wider and int(runs[number - 1].level) & _CODE_BITS == bits
    return number > 1 and after_button and runs[number - 2].level == run.level


def _is_fraction(text: str) -> bool:
    return bool(re.fullmatch(r"-?\d*[.,]\d+(e-?\d+)?", text))


def triggers_among(labels: Sequence[str], values: Array) -> tuple[list[FileEvent], tuple[int, ...]]:
    """The events in any of these channels, and which channels hold them."""
    events, columns = [], []
    for column, label in enumerate(labels):
        trigger = Trigger(label or str(column + 1))
        for start in range(0, len(values), 50_000):  # Most are ruled out by their first chunk.
            trigger.add(values[start : start + 50_000, column])
        if found := trigger.events():
            events += found
            columns.append(column)
    return events, tuple(columns)
