"""The rig with a real window and a real LSL stream behind it."""

import queue
from collections.abc import Callable
from contextlib import ExitStack, closing
from dataclasses import dataclass

import numpy as np

from speller.acquisition import lsl
from speller.acquisition.conditioner import Trouble
from speller.acquisition.quality import assess
from speller.acquisition.reader import Delivery, Reader
from speller.acquisition.streams import NO_STREAM
from speller.display import messages
from speller.errors import RunError, SpellerError
from speller.rig import notices
from speller.rig.events import Alarm, Asking, Command, Embeddable, Event, Notice, Progress
from speller.rig.health import Vitals
from speller.rig.outputs import Outputs
from speller.rig.rig import Interrupted, Stopped
from speller.rig.window import Window
from speller.settings.schema import Settings
from speller.signals import CONTEXT, RECENT, Array, Block, Source
from speller.simulation.gaze import PointerGaze
from speller.simulation.participant import Participant
from speller.simulation.performer import Performer
from speller.stimulus.codebook import Codebook, Flips
from speller.stimulus.scene import Scene

STALL = 1.0
"""Seconds without EEG after which the flicker stops."""
MUTE_FOR = 30.0
"""Seconds without EEG until the alarm, and between alarms."""
MARKER_LEAD = 3.0
"""Seconds that other programs get to connect to the markers before the first flicker."""
_WINDOW_TIMEOUT = 90.0


@dataclass(frozen=True)
class LiveOptions:
    """`stream` is a name, or None for the only one. A `participant` is published and read back.

    For a person who has `consented` to flicker, the warning waits for no key. `delay` and `keep`
    are the conditioner's.
    """

    settings: Settings
    stream: str | None = None
    attended: bool = True
    paced_rate: float = 60
    participant: Participant | None = None
    consented: bool = False
    delay: float = 0
    keep: str = ""


class LiveRig:
    """The reader and the window post to one inbox, which the engine thread alone works through.

    `press` may be called from any thread.
    """

    source: Source
    refresh_rate: float
    monitor, onset = "", 0.0

    def __init__(
        self, options: LiveOptions, size: tuple[int, int], listener: Callable[[Event], None]
    ) -> None:
        self.attended = options.attended
        self._options, self._size, self._listener = options, size, listener
        self._inbox: queue.Queue[messages.Report | Delivery] = queue.Queue()
        self._parts = ExitStack()
        self._window: Window | None = None
        self._outputs: Outputs | None = None
        self._ready: messages.Ready | None = None
        self._flickering = self._escaped = self._agreed = self._broken = False
        self._scene = Scene()
        self._blocks: list[Block] = []
        self._recent: Block | None = None
        self._flips: list[messages.Flip] = []
        self._vitals = Vitals()
        self._heard = self._reported = -np.inf

    def open(self) -> None:
        """Open the window, find the stream, and give the warning that precedes any flicker."""
        options, settings, keep = self._options, self._options.settings, self._parts.enter_context
        self.emit(Progress("Opening the keyboard"))
        self._outputs = keep(closing(Outputs(settings, lambda text: self.emit(Notice(text)))))
        performer = keep(closing(Performer(options.participant))) if options.participant else None
        pointer = bool(options.participant and isinstance(options.participant.gaze, PointerGaze))
        setup = messages.Setup(settings.display, self._size, options.paced_rate, pointer=pointer)
        self._window = keep(closing(Window(setup, self._inbox.put, performer)))
        keep(closing(Reader(options.stream, self._inbox.put, options.delay, options.keep))).start()
        ready = self._await_window()
        named = f' called "{options.stream}"' if options.stream else ""
        self._await_eeg("Looking for the headset", NO_STREAM.format(named=named))
        if problem := notices.screen_problem(ready.refresh_rate, ready.vsync):
            self.emit(Notice(problem.message))
            if not options.consented:
                self.confirm(problem)
        self.emit(Progress("Please read the warning"))
        (self.show if options.consented else self.confirm)(notices.FLICKER)
        unread = options.consented or not self.attended
        self.wait(max(2 * unread, self._window.markers.opened + MARKER_LEAD - self.now()))

    def close(self) -> None:
        self._parts.close()

    def press(self, key: str) -> None:
        if key != "space":
            self._send(messages.Halt(True))
            self.emit(Command("stop"))
        self._inbox.put(messages.Pressed(key))

    def now(self) -> float:
        return lsl.now()

    def recent(self) -> Block:
        self._recover()
        assert self._recent is not None
        return self._recent

    def show(self, scene: Scene) -> None:
        self._scene, self._flickering = scene, False
        self.emit(Command("stop"))
        self._send(messages.Show(notices.translated(scene, self._options.settings.language)))
        self.emit(scene)

    def flicker(self, scene: Scene, codebook: Codebook, cue: int | None) -> None:
        assert self._window is not None
        self._scene, recent = scene, self.recent()
        self._flickering, self._broken, self._flips = True, False, []
        self._blocks = [recent.split(recent.times[-1] - CONTEXT)[1]]
        self._window.start(scene, codebook, cue)
        self.emit(scene)

    def read(self) -> tuple[Block, Flips]:
        assert self._window is not None
        self._send(messages.Feedback())
        while True:
            self._work(0.02)
            if self._recover():
                raise Interrupted
            if (onset := self._window.flicker.onset) is not None and (self._blocks or self._flips):
                break
        assert self._recent is not None
        self.onset = onset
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
        if self._outputs:
            self._outputs.take(event)
        self._listener(event)

    def _send(self, order: messages.Order) -> None:
        if self._window:
            self._window.send(order)

    def _work(self, timeout: float) -> None:
        """Take in all that has been posted, waiting up to `timeout` for the first."""
        try:
            self._take(self._inbox.get(timeout=timeout))
            while True:
                self._take(self._inbox.get_nowait())
        except queue.Empty:
            pass

    def _take(self, item: messages.Report | Delivery) -> None:
        assert self._window is not None
        current = self._flickering and getattr(item, "serial", 0) == self._window.flicker.serial
        match item:
            case Block():
                self._take_eeg(item)
            case messages.Flip() if current:
                self._flips.append(item)
                self._vitals.note(item)
            case messages.Still() if current:
                self._broken = True  # The window stopped by itself, as this thread was silent.
            case Source():
                self.source, self._recent, self._broken = item, None, True
                self.emit(item)
            case Trouble(text, breaks):
                self._broken |= breaks
                self.emit(Notice(text))
            case messages.Ready():
                self._ready, self.refresh_rate, self.monitor = item, item.refresh_rate, item.monitor
                self._send(messages.Show(self._scene))
                if item.handle is not None:
                    self.emit(Embeddable(item.handle, item.size))
            case messages.Pressed("space"):
                self._agreed = True
            case messages.Pressed("escape") if self.attended:
                self._escaped = True
            case messages.Pressed("escape" | "close"):
                raise Stopped
            case messages.Ended(cause):
                if not self.monitor:
                    raise RunError(notices.NO_WINDOW.format(cause=cause))
                self._ready, self._broken = None, True
                self.emit(Notice("The keyboard's window closed, and is being opened again."))
                self._window.reopen(cause)
            case SpellerError():
                raise item

    def _take_eeg(self, block: Block) -> None:
        self._heard = self.now()
        recent = Block.join([self._recent, block]) if self._recent else block
        self._recent = recent.split(block.times[-1] - RECENT)[1]
        if self._flickering and not self._broken:
            self._blocks.append(block)
        self._vitals.note(block)
        self.emit(block)
        if self._heard - self._reported > 1:
            self._reported = self._heard
            self.emit(assess(self._recent.eeg, self.source.srate, self.source.channels))
            self.emit(self._vitals.report())

    def _until(self, done: Callable[[], bool], timeout: float = np.inf) -> bool:
        end = self.now() + timeout
        while not done() and self.now() < end:
            self._work(0.05)
        return done()

    def _flowing(self) -> bool:
        return self._recent is not None and bool(self.now() - self._heard < STALL)

    def _recover(self) -> bool:
        """Sit out a pause, a silent stream or a new window, and say whether there was one."""
        self._work(0)
        scene, interrupted = self._scene, False
        while (
            self._escaped
            or not (self._flowing() and self._ready)
            or (self._broken and self._flickering)
        ):
            if self._escaped:
                self._pause()
            elif not self._flowing():
                self._await_eeg("Waiting for EEG", notices.NO_EEG.format(name=self.source.name))
                self.emit(Notice("The EEG is back." if self._flowing() else "Paused."))
            self._await_window()
            self.show(scene)
            self.wait(CONTEXT + 0.5)
            interrupted = True
        return interrupted

    def _pause(self) -> None:
        if not self.attended:
            raise Stopped
        scene = self._scene
        self.confirm(scene.saying("Paused", notices.PAUSED))
        self.show(scene)

    def _await_window(self) -> messages.Ready:
        self._until(lambda: self._ready is not None, _WINDOW_TIMEOUT)
        if self._ready is None:
            raise RunError(notices.NO_WINDOW.format(cause="it did not open in time"))
        return self._ready

    def _await_eeg(self, title: str, message: str) -> None:
        settings, lost = self._options.settings, hasattr(self, "source")
        self.show(self._scene.saying(title, ""))
        if self._until(self._flowing, 0 if lost else 5):
            return
        self.show(self._scene.saying(title, message + notices.RESUMES))
        self.emit(Notice(message + notices.RESUMES))
        patience = MUTE_FOR if self.attended else settings.stream.patience
        while not self._until(lambda: self._flowing() or self._escaped, patience):
            if not self.attended:
                raise RunError(message)
            if lost and settings.outputs.alarm:
                self.emit(Alarm(message))
        if not self._flowing() and not lost:
            raise Stopped
