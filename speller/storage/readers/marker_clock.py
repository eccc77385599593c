"""Events put on the mended clock of the EEG, or the reason why one cannot be."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from speller.acquisition.timebase import JUMP_SECONDS, LATEST_ARRIVAL
from speller.signals import Array
from speller.storage.readers.mending import MendedFile
from speller.storage.readers.raw import FileEvent

_WRITING_SECONDS = 0.5
"""LabRecorder writes each stream this often, so a marker's place in the file tells its time."""
_FEWEST_ASTRAY = 2
"""How many markers must be out of place to show that their clock was set.

One marker may have been sent late, with the right stamp.
"""
_LOST_BEFORE = 3
"""After a gap of more samples than this, a level that is held may have begun in the gap."""


@dataclass(frozen=True)
class Placed:
    """An event with its time on the EEG's mended clock.

    With a `fault`, the `time` is not to be believed.
    """

    event: FileEvent
    time: float
    fault: str = ""


def placed(file: MendedFile, events: Sequence[FileEvent]) -> list[Placed]:
    """Put each event on the file's mended clock, by its sample or by its stamp."""
    origins: dict[str, list[FileEvent]] = {}
    for event in events:
        origins.setdefault(event.origin, []).append(event)
    return [
        one
        for some in origins.values()
        for one in (_stamped(file, some) if some[0].sample is None else _on_samples(file, some))
    ]


def _on_samples(file: MendedFile, events: Sequence[FileEvent]) -> list[Placed]:
    starts, found = {part.start for part in file.stretches}, []
    for event in events:
        sample = min(event.sample or 0, len(file.times) - 1)
        after_gap = (
            sample in starts or file.numbers[sample] - file.numbers[sample - 1] > _LOST_BEFORE
        )
        fault = "it may have come while the EEG was lost" if event.held and after_gap else ""
        found.append(Placed(event, float(file.times[sample]), fault))
    return found


def _stamped(file: MendedFile, events: Sequence[FileEvent]) -> list[Placed]:
    times = np.array([event.time for event in events])
    streamed = events[0].streamed
    if not streamed and file.raw.stamps is None:
        # They count the samples in the file, so they move with any that were lost.
        samples = (times * file.source.srate).round().clip(0, len(file.times) - 1)
        known = np.nan_to_num(samples).astype(int)
        times = times + file.times[known] - known / file.source.srate
    for before, after in pairwise(file.stretches):
        if streamed and (step := after.correction - before.correction):
            times = _with_step(file, events, times, float(file.times[after.start]), step)
    found = [
        Placed(event, time, "" if np.isfinite(time) else "it has no time")
        for event, time in zip(events, times.tolist(), strict=True)
    ]
    if not streamed:
        return found
    start = _first_after_own_step(file, events, times)
    fault = "the markers' clock was set, and the file does not say by how much"
    return found[:start] + [replace(one, fault=fault) for one in found[start:]]


def _astray(file: MendedFile, events: Sequence[FileEvent], times: Array) -> dict[int, bool]:
    """For each marker whose place in the file tells its time, whether its stamp is far off."""
    last = len(file.times) - 1
    return {
        number: not (
            file.times[min(event.written[0], last)] - _WRITING_SECONDS
            <= times[number]
            <= file.times[min(event.written[1], last)] + LATEST_ARRIVAL
        )
        for number, event in enumerate(events)
        if event.written and np.isfinite(times[number])
    }


def _with_step(
    file: MendedFile, events: Sequence[FileEvent], times: Array, moment: float, step: float
) -> Array:
    """The times, with `step` added from `moment` on, if the markers' clock was set with the EEG's.

    That shows in the markers' places in the file, in their order, or in their rhythm.
    """
    intervals = np.diff(times)
    best, fewest = times, (sum(_astray(file, events, times).values()), 0)
    may_be_first = (times[:-1] <= moment + JUMP_SECONDS) & (
        times[1:] + step >= moment - JUMP_SECONDS
    )
    for first in np.flatnonzero(may_be_first) + 1:
        moved = times + step * (np.arange(len(times)) >= first)
        others, own = np.delete(intervals, first - 1), intervals[first - 1]
        in_rhythm = [
            np.abs(others - x).min(initial=np.inf) < JUMP_SECONDS for x in (own, own + step)
        ]
        shows = own < -JUMP_SECONDS or in_rhythm == [False, True]
        if (faults := (sum(_astray(file, events, moved).values()), -int(shows))) < fewest:
            best, fewest = moved, faults
    return best


def _first_after_own_step(file: MendedFile, events: Sequence[FileEvent], times: Array) -> int:
    """The index of the first marker after the markers' clock alone was set.

    If it never was, the count of markers.
    """
    start = len(times)
    # A marker that is sent late is out of order too, but those after it are not.
    for back in np.flatnonzero(np.diff(times) < -JUMP_SECONDS)[::-1] + 1:
        following = times[back + 1 : back + 2]
        usual = np.nanmedian(np.diff(times))
        if not len(following) or following[0] - times[back] < usual + (
            times[back - 1] - times[back]
        ):
            start = int(back)
    astray = _astray(file, events, times)
    in_place = [number for number, far in astray.items() if not far]
    if in_place and sum(number > in_place[-1] for number in astray) >= _FEWEST_ASTRAY:
        start = min(start, in_place[-1] + 1)
    return start


def lag_in_file(file: MendedFile, cues: Sequence[Placed]) -> float:
    """About how many seconds after their stamps the cues were written to the file.

    It is 0 if any was written near its stamp, or too few tell. It is negative if they were written
    first, which one clock cannot explain.
    """
    events, times = [cue.event for cue in cues], np.array([cue.time for cue in cues])
    astray = _astray(file, events, times)
    places = {number: events[number].written or (0, 0) for number in astray}
    if len(set(places.values())) <= _FEWEST_ASTRAY or not all(astray.values()):
        return 0.0
    last = len(file.times) - 1
    lags = [file.times[min(sum(place) // 2, last)] - times[n] for n, place in places.items()]
    return float(np.median(lags))
