"""The application's end of the stimulus process: starts it, talks to it, and ends it.

Python work in the application would make a mere thread miss frames, and Windows and macOS tie a
window's events to a main thread.
"""

import contextlib
import ctypes
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from multiprocessing.connection import Connection

from speller.acquisition import lsl
from speller.catalogue import _
from speller.crashes import give_silent_streams, log
from speller.display.messages import Ended, Order, Report, Setup


class StimulusProcess:
    """`report` is called on a thread of this class. `send` may be called from any thread."""

    def __init__(self, setup: Setup, report: Callable[[Report], None]) -> None:
        context = multiprocessing.get_context("spawn")
        self._connection, theirs = context.Pipe()
        self._process = context.Process(target=_main, args=(setup, theirs), daemon=True)
        self._process.start()
        theirs.close()
        self._lock = threading.Lock()
        self._listener = threading.Thread(target=self._listen, args=(report,), daemon=True)
        self._listener.start()

    @property
    def pid(self) -> int | None:
        return self._process.pid

    def send(self, order: Order) -> None:
        # If the process is gone, the listener says so.
        with self._lock, contextlib.suppress(OSError):
            self._connection.send(order)

    def _listen(self, report: Callable[[Report], None]) -> None:
        while True:
            try:
                message = self._connection.recv()
            except (EOFError, OSError):
                message = Ended(_("it closed unexpectedly"))
            report(message)
            if isinstance(message, Ended):
                return

    def close(self) -> None:
        self.send(None)
        self._process.join(2)
        self._process.kill()
        self._process.join()
        self._listener.join()
        with self._lock:
            self._connection.close()


def _main(setup: Setup, connection: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The application decides when to end.
    give_silent_streams()
    with contextlib.suppress(OSError):  # Without a console there is neither.
        os.dup2(2, 1)  # PsychoPy prints, and standard output is kept for results.
    os.environ["PSYCHOPYNOPACKAGES"] = "1"
    lsl.set_scope("loopback")  # Only its clock is used here.
    if sys.platform == "win32":
        # Otherwise Windows stretches a smaller picture over a scaled screen.
        with contextlib.suppress(OSError, AttributeError):
            ctypes.windll.shcore.SetProcessDpiAwareness(2)
    try:
        import pyglet

        pyglet.options["debug_gl"] = False
        from wakepy import keep

        from speller.display.loop import StimulusLoop

        with keep.presenting(on_fail="pass"):  # Nobody touches a key for hours.
            StimulusLoop(setup, connection).run()
    except (EOFError, ConnectionError):
        pass  # The application is gone.
    except Exception as error:
        log(error)
        with contextlib.suppress(OSError):
            connection.send(Ended(f"{type(error).__name__}: {error}"))
    os._exit(0)
