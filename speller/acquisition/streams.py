"""Finding an EEG stream."""

import statistics
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from speller.acquisition import lsl
from speller.acquisition.channels import is_eeg
from speller.acquisition.outlets import MARKER_STREAM
from speller.acquisition.units import volts_of
from speller.catalogue import _
from speller.errors import InputError, SpellerError


def no_stream(name: str | None) -> str:
    """The message that no EEG stream was found, with what to do about it."""
    found = _("No EEG stream was found.")
    if name:
        found = _('No EEG stream called "{name}" was found.').format(name=name)
    mend = _(
        "Switch the headset on and start its LSL program, or `speller stream`. "
        "If that runs on another computer, add --set stream.network=true."
    )
    return f"{found} {mend}"


@dataclass(frozen=True)
class Stream:
    """An LSL stream that was found. `identity` is its source id, or else a unique stand-in."""

    name: str
    kind: str
    channels: int
    srate: float
    identity: str
    numeric: bool
    info: Any

    @property
    def is_eeg(self) -> bool:
        return self.numeric and self.kind.upper() in ("EEG", "EXG")

    def __str__(self) -> str:
        return _("{name} ({channels} channels, {rate:g} Hz)").format(
            name=self.name, channels=self.channels, rate=self.srate
        )


def list_streams(seconds: float = 0.6) -> list[Stream]:
    """The LSL streams that answer within `seconds`, sorted by name."""
    pylsl = lsl.library()
    found = {info.uid(): info for info in pylsl.resolve_streams(seconds)}
    streams = [
        Stream(
            info.name(),
            info.type(),
            info.channel_count(),
            info.nominal_srate(),
            info.source_id() or info.uid(),
            info.channel_format() != pylsl.cf_string,
            info,
        )
        for info in found.values()
    ]
    return sorted(streams, key=lambda stream: (stream.name, stream.identity))


def choose(streams: list[Stream], wanted: str | None) -> Stream | None:
    """The stream whose name or source id is `wanted`, or without that, the only EEG stream.

    None if no stream fits. Raises InputError if several do, or if the wanted one carries text.
    """
    named = [stream for stream in streams if wanted in (stream.name, stream.identity)]
    if named and not any(stream.numeric for stream in named):
        raise InputError(
            _('The stream "{wanted}" carries text, not EEG. Choose another stream.').format(
                wanted=wanted
            )
        )
    candidates = [stream for stream in (named if wanted else streams) if stream.is_eeg]
    candidates = candidates or [stream for stream in named if stream.numeric]
    if len(candidates) > 1:
        listed = "; ".join(
            _("{stream} with the id {identity}").format(stream=stream, identity=stream.identity)
            for stream in candidates
        )
        raise InputError(
            _("Several streams match: {listed}. Give --stream a name or an id.").format(
                listed=listed
            )
        )
    return candidates[0] if candidates else None


@dataclass(frozen=True)
class Channel:
    """A channel as its stream describes it. What the stream does not say is empty."""

    label: str
    kind: str
    unit: str


def channels_in(info: Any) -> list[Channel]:
    """The channels that a stream's full description lists."""
    channels, element = [], info.desc().child("channels").child("channel")
    for _number in range(info.channel_count()):
        label = (element.child_value("label") or element.child_value("name")).strip()
        channels.append(Channel(label, element.child_value("type"), element.child_value("unit")))
        element = element.next_sibling("channel")
    return channels


def labels_of(channels: Sequence[Channel]) -> tuple[str, ...]:
    """The label of each channel.

    A type such as Trigger becomes part of the label, so that the channel is left out.
    """
    return tuple(
        f"{c.kind} {c.label or number}" if not is_eeg(c.kind) and is_eeg(c.label) else c.label
        for number, c in enumerate(channels, 1)
    )


def volts_stated(channels: Sequence[Channel]) -> float | None:
    """The size of the unit that most of the EEG channels state, if any does."""
    units = [c.unit for c, name in zip(channels, labels_of(channels), strict=True) if is_eeg(name)]
    stated = [volts for unit in units if (volts := volts_of(unit))]
    return statistics.mode(stated) if stated else None


class MarkerInlet:
    """Receives Speller's own markers, whenever a procedure publishes them."""

    def __init__(self) -> None:
        self._resolver = lsl.library().ContinuousResolver("name", MARKER_STREAM, forget_after=1)
        self._inlet: Any = None

    def pull(self) -> list[tuple[float, str]]:
        """The new markers, each as its time and its JSON. A lost stream gives a pause marker."""
        pylsl = lsl.library()
        try:
            if self._inlet is None and (found := self._resolver.results()):
                self._inlet = pylsl.StreamInlet(found[0], recover=False)
            samples, stamps = self._inlet.pull_chunk(0) if self._inlet else ([], [])
        except pylsl.util.LostError:
            self._inlet = None
            return [(lsl.now(), '{"event": "pause"}')]
        return [(stamp, sample[0]) for stamp, sample in zip(stamps, samples, strict=True)]


class StreamWatcher:
    """Keeps `streams` up to date in the background, or says in `problem` why it cannot."""

    def __init__(self) -> None:
        self.streams: list[Stream] = []
        self.problem = ""
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._run, name="streams", daemon=True)
        self._thread.start()

    def _run(self) -> None:
        try:
            while True:
                self.streams = list_streams()
                if self._closing.wait(1):
                    return
        except SpellerError as error:
            self.problem = str(error)

    def close(self) -> None:
        self._closing.set()
        self._thread.join()
