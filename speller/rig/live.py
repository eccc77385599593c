"""The rig with a real window and a real LSL stream behind it."""

import queue
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass

import numpy as np

from speller.acquisition import lsl
from speller.acquisition.outlets import MarkerOutlet
from speller.acquisition.reader import Reader
from speller.acquisition.streams import NO_STREAM
from speller.display import messages
from speller.display.screen import Screen
from speller.errors import RunError, SpellerError
from speller.outputs.speech import Voice
from speller.rig import notices
from speller.rig.events import Asking, Embeddable, Event, Notice, Progress, Speak
from speller.rig.rig import Interrupted, Stopped
from speller.settings.schema import Settings
from speller.signals import CONTEXT, Array, Block, Source
from speller.simulation.participant import Participant
from speller.simulation.performer import Performer
from speller.stimulus.codebook import Codebook, Flips
from speller.stimulus.scene import Scene

STALL = 1.0
"""Seconds without EEG after which the flicker stops."""
MARKER_LEAD = 3.0
"""Seconds that other programs get to connect to the markers before the first flicker."""
_WINDOW_TIMEOUT = 90.0


@dataclass(frozen=True)
class LiveOptions:
    """`stream` is a name, or None for the only one. A `participant` is published and read back."""

    settings: Settings
    stream: str | None = None
    attended: bool = True
    paced_rate: float = 60
    participant: Participant | None = None


@dataclass
class _Flicker:
    serial: int
    codebook: Codebook
    cue: int | None
    onset: float | None = None


class LiveRig:
    """The reader and the window post to one inbox, which the engine thread alone works through.

    `press` may be called from any thread.
    """

    source: Source
    refresh_rate: float

    def __init__(
        self, options: LiveOptions, size: tuple[int, int], listener: Callable[[Event], None]
    ) -> None:
        self.attended = options.attended
        self._options = options
        self._setup = messages.Setup(options.settings.display, size, options.paced_rate)
        self._listener = listener
        self._inbox: queue.Queue[messages.Report | Source | Block | SpellerError] = queue.Queue()
        self._parts = ExitStack()
        self._screen: Screen | None = None
        self._performer: Performer | None = None
        self._voice: Voice | None = None
        self._ready: messages.Ready | None = None
        self._flicker = _Flicker(0, Codebook(np.zeros((1, 1)), 60), None)
        self._flickering = self._escaped = self._agreed = False
        self._scene = Scene()
        self._blocks: list[Block] = []
        self._recent: Block | None = None
        self._flips: list[messages.Flip] = []
        self._heard = -np.inf

    def open(self) -> None:
        """Open the window, find the stream, and give the warning that precedes any flicker."""
        options, settings = self._options, self._options.settings
        self.emit(Progress("Opening the keyboard"))
        self._markers = MarkerOutlet()
        self._parts.callback(self._markers.close)
        if options.participant:
            self._performer = Performer(options.participant)
            self._parts.callback(self._performer.close)
        if settings.outputs.speech:
            self._voice = Voice(settings.language, lambda text: self.emit(Notice(text)))
            self._parts.callback(self._voice.close)
        reader = Reader(options.stream, self._inbox.put)
        reader.start()
        self._parts.callback(reader.close)
        self._screen = Screen(self._setup, self._on_report)
        self._parts.callback(self._screen.close)
        if not self._until(lambda: self._ready is not None, _WINDOW_TIMEOUT):
            raise RunError(notices.NO_WINDOW.format(cause="it did not open in time"))

        named = f' called "{options.stream}"' if options.stream else ""
        self._await_eeg("Looking for the headset", NO_STREAM.format(named=named))
        if self._ready and not self._ready.vsync:
            self.emit(Notice(notices.NO_VSYNC.message))
            self.confirm(notices.NO_VSYNC)
        self.emit(Progress("Please read the warning"))
        self.confirm(notices.FLICKER)
        self.wait(max(2 * (not self.attended), self._markers.opened + MARKER_LEAD - self.now()))

    def close(self) -> None:
        if self._flickering:
            self._markers.push(self.now(), event="pause")
        self._parts.close()

    def press(self, key: str) -> None:
        if key != "space":
            self._send(messages.Halt(True))
        self._inbox.put(messages.Pressed(key))

    def now(self) -> float:
        return lsl.now()

    def show(self, scene: Scene) -> None:
        self._scene, self._flickering = scene, False
        self._send(messages.Show(scene))
        self.emit(scene)

    def flicker(self, scene: Scene, codebook: Codebook, cue: int | None) -> None:
        self._scene = scene
        self._recover()
        self._flicker = _Flicker(self._flicker.serial + 1, codebook, cue)
        self._flickering, self._flips = True, []
        self._blocks = [self._recent] if self._recent else []
        self._send(messages.Show(scene, codebook, self._flicker.serial))
        self.emit(scene)

    def read(self) -> tuple[Block, Flips]:
        self._send(messages.Feedback())
        while True:
            self._work(0.02)
            if self._recover():
                raise Interrupted
            if (onset := self._flicker.onset) is not None and (self._blocks or self._flips):
                break
        assert self._recent is not None
        blocks, flips, self._blocks, self._flips = self._blocks, self._flips, [], []
        times, frames = [flip.time for flip in flips], [flip.frame for flip in flips]
        return (
            Block.join(blocks or [self._recent[:0]]).since(onset),
            Flips(np.array(times) - onset, np.array(frames, dtype=int)),
        )

    def feedback(self, progress: Array) -> None:
        self._send(messages.Feedback(progress))

    def wait(self, seconds: float) -> None:
        end = self.now() + seconds
        while (left := end - self.now()) > 0:
            self._work(min(left, 0.1))
            if self._escaped:
                self._pause()

    def confirm(self, scene: Scene) -> None:
        if not self.attended:
            self.show(scene)
            return
        self.show(notices.asking(scene))
        self._agreed = self._escaped = False
        self.emit(Asking(True))
        self._until(lambda: self._agreed or self._escaped)
        self.emit(Asking(False))
        if self._escaped:
            raise Stopped
        self._send(messages.Halt(False))

    def emit(self, event: Event) -> None:
        if isinstance(event, Speak) and self._voice:
            self._voice.say(event.text)
        self._listener(event)

    def _send(self, order: messages.Order) -> None:
        if self._screen:
            self._screen.send(order)

    def _on_report(self, report: messages.Report) -> None:
        """Runs on the window's listener, so that markers leave however busy the engine is."""
        flicker = self._flicker
        if isinstance(report, messages.Flip) and report.serial == flicker.serial:
            if flicker.onset is None:
                flicker.onset = report.time
                self._markers.push(report.time, event="flicker", cue=flicker.cue)
                if self._performer:
                    self._performer.start(report.time, flicker.codebook, flicker.cue)
            if self._performer:
                self._performer.see(Flips(np.array([report.time]), np.array([report.frame])))
        elif isinstance(report, messages.Still):
            self._markers.push(report.time, event="pause")
            if self._performer:
                self._performer.stop(report.time)
        self._inbox.put(report)

    def _work(self, timeout: float) -> None:
        """Take in all that has been posted, waiting up to `timeout` for the first."""
        try:
            self._take(self._inbox.get(timeout=timeout))
            while True:
                self._take(self._inbox.get_nowait())
        except queue.Empty:
            pass

    def _take(self, item: messages.Report | Source | Block | SpellerError) -> None:
        match item:
            case Block():
                self._heard = self.now()
                recent = Block.join([self._recent, item]) if self._recent else item
                self._recent = recent.split(item.times[-1] - CONTEXT)[1]
                if self._flickering:
                    self._blocks.append(item)
                self.emit(item)
            case messages.Flip() if self._flickering and item.serial == self._flicker.serial:
                self._flips.append(item)
            case Source():
                if getattr(self, "source", item).channels != item.channels:
                    raise RunError(f'"{item.name}" came back with other channels. Start again.')
                self.source, self._recent = item, None
                self.emit(item)
            case messages.Ready():
                self._ready, self.refresh_rate = item, item.refresh_rate
                if item.handle is not None:
                    self.emit(Embeddable(item.handle, item.size))
            case messages.Pressed("space"):
                self._agreed = True
            case messages.Pressed("escape") if self.attended:
                self._escaped = True
            case messages.Pressed():
                raise Stopped
            case messages.Ended(cause):
                raise RunError(notices.NO_WINDOW.format(cause=cause))
            case SpellerError():
                raise item

    def _until(self, done: Callable[[], bool], timeout: float = np.inf) -> bool:
        end = self.now() + timeout
        while not done() and self.now() < end:
            self._work(0.05)
        return done()

    def _flowing(self) -> bool:
        return self._recent is not None and bool(self.now() - self._heard < STALL)

    def _recover(self) -> bool:
        """Sit out a pause or a silent stream, and say whether there was one."""
        self._work(0)
        if self._flowing() and not self._escaped:
            return False
        scene = self._scene
        while self._escaped or not self._flowing():
            if self._escaped:
                self._pause()
            else:
                self._await_eeg("Waiting for EEG", notices.NO_EEG.format(name=self.source.name))
                self.emit(Notice("The EEG is back."))
            self.show(scene)
            self.wait(CONTEXT + 0.5)
        return True

    def _pause(self) -> None:
        if not self.attended:
            raise Stopped
        scene = self._scene
        self.confirm(scene.saying("Paused", notices.PAUSED))
        self.show(scene)

    def _await_eeg(self, title: str, message: str) -> None:
        if self._flowing():
            return
        self.show(self._scene.saying(title, ""))
        if self._until(self._flowing, 0 if hasattr(self, "source") else 3):
            return
        self.show(self._scene.saying(title, message + notices.RESUMES))
        self.emit(Notice(message + notices.RESUMES))
        patience = np.inf if self.attended else self._options.settings.stream.patience
        if not self._until(lambda: self._flowing() or self._escaped, patience):
            raise RunError(message)
        if not self._flowing():
            raise Stopped
