"""The thread that reads a tracker's or a switch's stream, and finds it again when it is lost."""

import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal

from speller.acquisition import lsl
from speller.acquisition.reader import TIMEOUT
from speller.acquisition.streams import Stream, channels_in, list_streams
from speller.acquisition.switches import SwitchChannels, Switched
from speller.acquisition.trackers import GazeChannels, Gazed
from speller.catalogue import _
from speller.crashes import unexpected
from speller.errors import InputError, SpellerError

Device = Literal["tracker", "switch"]
STALL_SECONDS = 1.0
"""The silence after which a stream with a steady rate has stopped."""


@dataclass(frozen=True)
class Connected:
    """A device's stream can be read, or no longer can. `problem` may say why not."""

    device: Device
    connected: bool
    problem: str = ""


FromDevice = Gazed | Switched | Connected


def is_gaze(stream: Stream) -> bool:
    """Whether a stream says that it is a tracker's. Tobii's connector says Eyetracker."""
    return stream.numeric and stream.kind.lower() in ("gaze", "eyetracker", "eye_tracker")


class DeviceReader(threading.Thread):
    """Hands `deliver` the points or presses of the stream whose name or source id is `name`."""

    def __init__(self, device: Device, name: str, deliver: Callable[[FromDevice], None]) -> None:
        super().__init__(name=device, daemon=True)
        self._device, self.wanted, self._deliver = device, name, deliver
        self._closing, self._state = threading.Event(), Connected(device, False)

    def run(self) -> None:
        while not self._closing.is_set():
            problem = ""
            try:
                self._find_and_read()
            except SpellerError as error:
                problem = str(error)
            except Exception as error:  # A device that is mended must still be found.
                problem = str(unexpected(error))
            self._report(False, problem)
            self._closing.wait(TIMEOUT if problem else 0)

    def _report(self, connected: bool, problem: str = "") -> None:
        if (state := Connected(self._device, connected, problem)) != self._state:
            self._state = state
            self._deliver(state)

    def _find_and_read(self) -> None:
        named = [
            stream for stream in list_streams() if self.wanted in (stream.name, stream.identity)
        ]
        if self._device == "tracker":
            named = list(filter(is_gaze, named)) or named
        if len(named) > 1:
            told = _('Several streams are called "{name}". Stop all but one.')
            raise InputError(told.format(name=self.wanted))
        errors = lsl.library().util
        with suppress(errors.LostError, errors.TimeoutError):
            for stream in named:
                self._read(stream)

    def _read(self, stream: Stream) -> None:
        inlet = lsl.library().StreamInlet(stream.info, max_buflen=2, recover=False)
        parse: Callable[[Any], Sequence[FromDevice]] = SwitchChannels(stream.srate)
        if self._device == "tracker":
            parse = GazeChannels(
                stream.name, channels_in(inlet.info(TIMEOUT)) if stream.numeric else []
            )
        inlet.open_stream(TIMEOUT)
        self._report(not stream.srate)
        heard = lsl.now()
        while not self._closing.is_set() and (not stream.srate or lsl.now() - heard < TIMEOUT):
            if samples := inlet.pull_chunk(0.1, 1024, min_samples=1)[0]:
                heard = lsl.now()
                self._report(True)
                for item in parse(samples):
                    self._deliver(item)
            elif stream.srate and lsl.now() - heard > STALL_SECONDS:
                self._report(False)

    def close(self) -> None:
        self._closing.set()
        if self.is_alive():
            self.join(2 * TIMEOUT)
