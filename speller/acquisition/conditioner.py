"""Turns what an amplifier sends into what decoders expect: named EEG channels on an even clock."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from speller.acquisition.channels import is_eeg, standard_names
from speller.acquisition.counter import PacketCounter
from speller.acquisition.timebase import Chunk, Timebase
from speller.catalogue import _
from speller.errors import InputError
from speller.signals import MAX_CHANNELS, MAX_SRATE, MIN_SRATE, Array, Block, Source

WARM_UP = 1.5
"""Seconds over which a new stream's rate and channels are judged."""
LONGEST_GAP = 0.5
"""The longest gap, in seconds, whose lost samples are filled in as NaN."""
RATE_TOLERANCE = 0.02
"""The share by which the measured rate may differ from the declared one, which then holds.

The rate cannot be measured better during the warm-up.
"""


@dataclass(frozen=True)
class StreamNotice:
    """Something to tell the operator. If it `breaks` the EEG, a selection must start again.

    `drifts` is set when it tells that the stream's clock drifts.
    """

    text: str
    breaks: bool = False
    drifts: bool = False
    about_rate: bool = False


@dataclass(frozen=True)
class KnownHeadset:
    """What earlier sessions found out about a person's headset."""

    delay: float = 0
    """The usual time from a sample to its arrival, or 0 if that is unknown."""
    drifting: str = ""
    """The name of a stream whose stamps drift."""
    pins: Mapping[str, str] = field(default_factory=dict)
    """For channels that have only numbers, the electrode on each. The others are not in use."""


class Conditioner:
    """Turns one stream's chunks into blocks of named EEG channels on an even clock.

    `keep` names a channel to hand on although it is no EEG, such as a photodiode's. `volts` is the
    size of the stream's unit, if it states one. A stream below `slowest` Hz is refused.
    """

    def __init__(
        self,
        name: str,
        labels: Sequence[str],
        declared: float,
        known: KnownHeadset | None = None,
        keep: str = "",
        volts: float | None = None,
        slowest: float = (1 - RATE_TOLERANCE) * MIN_SRATE,
    ) -> None:
        if len(labels) > MAX_CHANNELS:
            raise InputError(
                _('"{name}" has {labels} channels. The limit is {max_channels}.').format(
                    name=name, labels=len(labels), max_channels=MAX_CHANNELS
                )
            )
        self._name, self._names, self._declared = name, standard_names(labels), declared
        self.known = known or KnownHeadset()
        """What is known of the headset. It is kept up to date, for when the stream comes back."""
        self._keep, self._volts, self._slowest = keep.casefold(), volts, slowest
        self._first: list[Chunk] = []
        self._timebase: Timebase | None = None
        self.counter_column: int | None = None
        self.columns: list[int] = []
        """Which of the stream's channels are handed on."""

    def take(self, chunk: Chunk) -> list[Source | Block | StreamNotice]:
        """Take in a chunk, and return what is ready to hand on.

        That is nothing during the warm-up, then a Source, and from then on blocks and notices.
        """
        if self._timebase:
            return self._blocks(self._timebase, chunk)
        self._first.append(chunk)
        if chunk.arrival - self._first[0].arrival < WARM_UP or len(self._first) < 3:
            return []
        chunks, self._first = self._first, []
        timebase, source, notices = self.settle(chunks)
        blocks = [item for first in chunks for item in self._blocks(timebase, first)]
        return [source, *notices, *blocks]

    def settle(self, chunks: Sequence[Chunk]) -> tuple[Timebase, Source, list[StreamNotice]]:
        """Judge the rate and the channels by the first chunks, which are not taken in."""
        values = np.concatenate([first.values for first in chunks])
        counters = (n for n, column in enumerate(values.T) if PacketCounter.found_in(column))
        self.counter_column = next(counters, None)
        self._timebase = timebase = Timebase(
            [self._counted(first) for first in chunks],
            self.known.delay,
            self.known.drifting == self._name,
        )
        self.known = replace(self.known, delay=timebase.delay)
        srate, about_rate = self._rate(timebase)
        channels, about_channels = self._choose_channels(values)
        source = Source(self._name, self._on_pins(channels), srate, timebase.delay, self._volts)
        return timebase, source, [*about_rate, *about_channels]

    def _counted(self, chunk: Chunk) -> Chunk:
        column = self.counter_column
        return chunk if column is None else replace(chunk, counts=chunk.values[:, column])

    def _on_pins(self, channels: tuple[str, ...]) -> tuple[str, ...]:
        """Name numbered channels after their electrodes, and leave out the unused ones."""
        pins = self.known.pins
        if not all(map(str.isdigit, channels)) or not pins or not set(pins) <= set(channels):
            return channels
        self.columns = [n for n, pin in zip(self.columns, channels, strict=True) if pin in pins]
        return tuple(pins[pin] for pin in channels if pin in pins)

    def _rate(self, timebase: Timebase) -> tuple[float, list[StreamNotice]]:
        srate, name, troubles = 1 / timebase.period, self._name, []
        if abs(srate - self._declared) < RATE_TOLERANCE * srate:
            srate = self._declared
        else:
            troubles.append(
                StreamNotice(
                    _(
                        '"{name}" declares {declared:g} Hz and sends {srate:.0f} Hz. The measured '
                        "rate is used."
                    ).format(name=name, declared=self._declared, srate=srate),
                    about_rate=True,
                )
            )
        if not self._slowest <= srate <= MAX_SRATE:
            raise InputError(
                _(
                    '"{name}" sends {srate:.0f} samples a second, and EEG needs {min_srate:g} to '
                    "{max_srate:g}. Choose another stream, or change the amplifier's rate."
                ).format(name=name, srate=srate, min_srate=MIN_SRATE, max_srate=MAX_SRATE)
            )
        return srate, troubles

    def _choose_channels(self, values: Array) -> tuple[tuple[str, ...], list[StreamNotice]]:
        name, troubles = self._name, []
        self.columns = [
            n
            for n, label in enumerate(self._names)
            if label.casefold() == self._keep
            or (is_eeg(label) and n != self.counter_column and not _counts(values[:, n]))
        ]
        if others := [label for n, label in enumerate(self._names) if n not in self.columns]:
            troubles.append(
                StreamNotice(
                    _("Left out, as they are no EEG: {others}.").format(others=", ".join(others))
                )
            )
        if not self.columns:
            raise InputError(
                _('"{name}" has no EEG, only {others}. Choose another.').format(
                    name=name, others=", ".join(others)
                )
            )
        # Unlabelled channels are numbered again, so that a counter among them shifts none.
        kept = [self._names[n] for n in self.columns]
        channels = standard_names([""] * len(kept)) if all(map(str.isdigit, kept)) else tuple(kept)
        return channels, troubles

    def _blocks(self, timebase: Timebase, chunk: Chunk) -> list[Source | Block | StreamNotice]:
        times, steps = timebase.take(self._counted(chunk))
        eeg = chunk.values[:, self.columns].astype(float)
        eeg[~(np.abs(eeg) < 1e30)] = np.nan
        items: list[Source | Block | StreamNotice] = []
        if timebase.drift.drifts and self.known.drifting != self._name:
            self.known = replace(self.known, delay=timebase.delay, drifting=self._name)
            told = _('The clock of "{name}" runs a little fast or slow. That is mended.')
            items.append(StreamNotice(told.format(name=self._name), timebase.jumped, drifts=True))
            timebase.jumped = False
        if timebase.jumped:
            timebase.jumped = False
            items.append(
                StreamNotice(
                    _('The clock of "{name}" jumped. That is mended.').format(name=self._name), True
                )
            )
        if len(long := np.flatnonzero(steps * timebase.period > LONGEST_GAP)):
            items.append(
                StreamNotice(
                    _('Some of the EEG from "{name}" was lost.').format(name=self._name), True
                )
            )
            times, steps, eeg = times[long[-1] :], steps[long[-1] :], eeg[long[-1] :]
            steps[0] = 1
        if steps.max() > 1:
            return [*items, _with_lost_samples(Block(times, eeg), steps, timebase.period)]
        return [*items, Block(times, eeg)]


def _with_lost_samples(block: Block, steps: Array, period: float) -> Block:
    """The block with a row of NaN for each period that its `steps` skip."""
    places = steps.cumsum() - 1
    filled = np.full((places[-1] + 1, block.eeg.shape[1]), np.nan)
    filled[places] = block.eeg
    start = block.times[0] - steps[0] * period
    return Block(np.interp(np.arange(len(filled)), [-1, *places], [start, *block.times]), filled)


def _counts(values: Array) -> bool:
    """Whether a channel hardly ever falls, as with a counter or a clock."""
    steps = np.diff(values[np.isfinite(values)])
    if not len(steps) or not (steps > 0).any():
        return False
    even = np.median(steps) > 0 and (steps == np.median(steps)).mean() > 0.8
    return bool(even or ((steps >= 0).all() and (steps > 0).sum() > 5))
