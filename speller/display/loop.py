"""The stimulus thread: the main thread of its own process, with the PsychoPy window."""

import sys
import time
from multiprocessing.connection import Connection

import pyglet
from psychopy import logging, visual

from speller.acquisition.lsl import now
from speller.display.awake import nudge
from speller.display.composition import compose
from speller.display.messages import (
    Feedback,
    Flip,
    Halt,
    Order,
    Pointed,
    Pressed,
    Ready,
    Setup,
    Show,
    Snapshot,
    Still,
)
from speller.display.painter import Painter
from speller.display.timing import FramePacer, measure_refresh
from speller.stimulus.codebook import Codebook
from speller.stimulus.scene import Scene

UNWATCHED = 2.0
"""Seconds without a word from the engine after which the flicker stops by itself."""
_IDLE_REDRAW = 0.2


class StimulusLoop:
    def __init__(self, setup: Setup, connection: Connection) -> None:
        logging.console.setLevel(logging.ERROR)
        self._setup = setup
        self._connection = connection
        display = setup.display
        self._window = visual.Window(
            size=setup.size,
            color="black",
            fullscr=display.fullscreen,
            screen=display.screen,
            allowGUI=not display.fullscreen,
            winType="pyglet",
            title="Speller keyboard",
            checkTiming=False,
            autoLog=False,
            gammaErrorPolicy="ignore",
            useRetina=True,
            depthBits=0,
            stencilBits=0,
        )
        self._window.winHandle.push_handlers(on_key_press=self._on_key, on_close=self._on_close)
        if setup.pointer:
            self._follow_pointer()
        self._size = (int(self._window.frameBufferSize[0]), int(self._window.frameBufferSize[1]))
        self._painter = Painter(self._size, display, self._window.winHandle.screen.width)
        measured = measure_refresh(self._window.flip)
        self._vsync, self._rate = measured is not None, measured or setup.paced_rate
        self._pacer = FramePacer(self._rate, self._vsync)
        self._shown = Show(Scene())
        self._codebook: Codebook | None = None
        self._lit: int | None = None
        self._halted = self._wants_picture = False
        self._heard = self._drawn = 0.0
        self._nudged = 0.0
        screen, renderer = self._window.winHandle.screen, pyglet.gl.gl_info.get_renderer()
        monitor = f"monitor {display.screen + 1}, {screen.width} × {screen.height}"
        embeds = sys.platform == "linux" and not display.fullscreen
        handle = int(self._window.winHandle._window) if embeds else None
        connection.send(Ready(handle, self._size, self._rate, self._vsync, monitor, renderer))

    def _follow_pointer(self) -> None:
        handle = self._window.winHandle

        def moved(x: int, y: int, *_: int) -> None:
            self._connection.send(Pointed(now(), (x / handle.width, 1 - y / handle.height)))

        self._window.mouseVisible = True
        handle.push_handlers(
            on_mouse_enter=moved,
            on_mouse_motion=moved,
            on_mouse_drag=moved,
            on_mouse_leave=lambda x, y: self._connection.send(Pointed(now(), None)),
        )

    def run(self) -> None:
        while self._obey():
            self._window.winHandle.dispatch_events()
            if now() - self._nudged > 1:
                self._nudged = now()
                nudge(self._window.winHandle)
            if self._codebook is not None and now() - self._heard > UNWATCHED:
                self._load(Show(self._shown.scene))
            if self._codebook is not None:
                self._flicker_frame(self._codebook)
            elif self._vsync or now() - self._drawn > _IDLE_REDRAW:
                self._still_frame()
            else:
                self._connection.poll(0.01)
        self._window.close()

    def _obey(self) -> bool:
        while self._connection.poll():
            order: Order = self._connection.recv()
            self._heard = now()
            match order:
                case None:
                    return False
                case Show():
                    self._load(order)
                case Feedback(progress) if progress is not None and self._codebook is not None:
                    self._painter.feedback(progress)
                case Halt(halted):
                    self._halt(halted)
                case Snapshot():
                    self._wants_picture, self._drawn = True, 0
        return True

    def _load(self, show: Show) -> None:
        self._shown, self._drawn = show, 0
        self._codebook = None if self._halted else show.codebook
        flicker = self._codebook is not None
        look = self._painter.settings = show.scene.look or self._setup.display
        self._painter.load(compose(show.scene, self._size, flicker, look))
        self._pacer.restart()

    def _halt(self, halted: bool) -> None:
        self._halted = halted
        if halted and self._codebook is not None:
            self._load(Show(self._shown.scene))

    def _flicker_frame(self, codebook: Codebook) -> None:
        started = time.thread_time()
        refresh = self._pacer.next_refresh(now())
        frame = int(refresh * codebook.frame_rate / self._rate + 1e-3)
        self._painter.draw(codebook.shown[:, frame % codebook.frames], refresh / self._rate)
        spent = time.thread_time() - started
        pixels = self._painter.probe() if self._setup.probe else None
        if not self._vsync:
            self._painter.finish()
        self._pacer.wait_for(refresh)
        shown = self._flip()
        self._lit = self._shown.serial
        missed = self._pacer.flipped(refresh, shown)
        self._connection.send(Flip(self._lit, shown, frame, missed, spent, pixels))

    def _still_frame(self) -> None:
        self._painter.draw(None)
        self._drawn = self._flip()
        if self._lit is not None:
            self._connection.send(Still(self._lit, self._drawn))
            self._lit = None

    def _flip(self) -> float:
        if self._wants_picture:
            self._wants_picture = False
            self._connection.send(Snapshot(self._painter.picture()))
        before = now()
        self._window.flip()
        # With vsync the light comes as flip() returns, and without it as flip() starts.
        return now() if self._vsync else before

    def _on_key(self, symbol: int, modifiers: int) -> bool:
        if symbol == pyglet.window.key.ESCAPE:
            self._halt(True)
            self._connection.send(Pressed("escape"))
        elif (name := pyglet.window.key.symbol_string(symbol).lower()) in ("space", "up", "down"):
            self._connection.send(Pressed(name))
        return True

    def _on_close(self) -> bool:
        self._halt(True)
        self._connection.send(Pressed("close"))
        return True
