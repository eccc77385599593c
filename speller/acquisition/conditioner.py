"""Turns what an amplifier sends into what decoders expect: named EEG channels on an even clock."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from speller.acquisition.channels import is_eeg, standard_names
from speller.acquisition.timebase import Chunk, Timebase
from speller.errors import InputError
from speller.signals import MAX_CHANNELS, MAX_SRATE, MIN_SRATE, Array, Block, Source

WARM_UP = 1.5
"""Seconds over which a new stream's rate and channels are judged."""
LONGEST_GAP = 0.5
"""Lost samples are filled in as NaN for up to this long."""


@dataclass(frozen=True)
class Trouble:
    """Something to tell the operator. If it `breaks` the EEG, a selection must start again."""

    text: str
    breaks: bool = False


class Conditioner:
    """`keep` names a channel to hand on although it is no EEG, such as a photodiode's."""

    def __init__(
        self, name: str, labels: Sequence[str], declared: float, delay: float = 0, keep: str = ""
    ) -> None:
        if len(labels) > MAX_CHANNELS:
            raise InputError(f'"{name}" has {len(labels)} channels. The limit is {MAX_CHANNELS}.')
        self._name, self._names, self._declared = name, standard_names(labels), declared
        self._delay, self._keep = delay, keep.casefold()
        self._first: list[Chunk] = []
        self._timebase: Timebase | None = None

    def take(self, chunk: Chunk) -> list[Source | Block | Trouble]:
        """Nothing while it warms up, then a Source, and from then on blocks."""
        if self._timebase:
            return self._blocks(self._timebase, chunk)
        self._first.append(chunk)
        if chunk.arrival - self._first[0].arrival < WARM_UP or len(self._first) < 3:
            return []
        self._timebase = timebase = Timebase(self._first, self._delay)
        items = self._describe(timebase, np.concatenate([first.values for first in self._first]))
        for first in self._first:
            items += self._blocks(timebase, first)
        self._first = []
        return items

    def _describe(self, timebase: Timebase, values: Array) -> list[Source | Block | Trouble]:
        srate, name, troubles = 1 / timebase.period, self._name, []
        if abs(srate - self._declared) < 0.02 * srate:
            srate = self._declared
        else:
            declared = f"declares {self._declared:g} Hz and sends {srate:.0f} Hz"
            troubles.append(Trouble(f'"{name}" {declared}. The measured rate is used.'))
        if not 0.98 * MIN_SRATE <= srate <= MAX_SRATE:
            raise InputError(
                f'"{name}" sends {srate:.0f} samples a second, and EEG needs {MIN_SRATE:g} to '
                f"{MAX_SRATE:g}. Choose another stream, or change the amplifier's rate."
            )
        self._columns = [
            n
            for n, label in enumerate(self._names)
            if label.casefold() == self._keep or (is_eeg(label) and not _counts(values[:, n]))
        ]
        if others := [label for n, label in enumerate(self._names) if n not in self._columns]:
            troubles.append(Trouble(f"Left out, as they are no EEG: {', '.join(others)}."))
        if not self._columns:
            raise InputError(f'"{name}" has no EEG, only {", ".join(others)}. Choose another.')
        # Unlabelled channels are numbered again, so that a counter among them shifts none.
        kept = [self._names[n] for n in self._columns]
        channels = standard_names([""] * len(kept)) if all(map(str.isdigit, kept)) else tuple(kept)
        return [Source(name, channels, srate, timebase.delay), *troubles]

    def _blocks(self, timebase: Timebase, chunk: Chunk) -> list[Source | Block | Trouble]:
        times, steps = timebase.take(chunk)
        eeg = chunk.values[:, self._columns].astype(float)
        eeg[~(np.abs(eeg) < 1e30)] = np.nan
        items: list[Source | Block | Trouble] = []
        if timebase.jumped:
            timebase.jumped = False
            items.append(Trouble(f'The clock of "{self._name}" jumped. That is mended.', True))
        if len(long := np.flatnonzero(steps * timebase.period > LONGEST_GAP)):
            items.append(Trouble(f'Some of the EEG from "{self._name}" was lost.', True))
            times, steps, eeg = times[long[-1] :], steps[long[-1] :], eeg[long[-1] :]
            steps[0] = 1
        if steps.max() > 1:
            places = steps.cumsum() - 1
            filled = np.full((places[-1] + 1, eeg.shape[1]), np.nan)
            filled[places] = eeg
            start = times[0] - steps[0] * timebase.period
            times = np.interp(np.arange(len(filled)), [-1, *places], [start, *times])
            eeg = filled
        return [*items, Block(times, eeg)]


def _counts(values: Array) -> bool:
    """Whether a channel hardly ever falls, as with a counter or a clock."""
    steps = np.diff(values[np.isfinite(values)])
    if not len(steps) or not (steps > 0).any():
        return False
    even = np.median(steps) > 0 and (steps == np.median(steps)).mean() > 0.8
    return bool(even or ((steps >= 0).all() and (steps > 0).sum() > 5))
