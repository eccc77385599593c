"""The application's end of the stimulus process: starts it, talks to it, and ends it.

Python work in the application would make a mere thread miss frames, and Windows and macOS tie a
window's events to a main thread.
"""

import contextlib
import ctypes
import multiprocessing
import os
import queue
import signal
import sys
import threading
from collections.abc import Callable
from multiprocessing.connection import Connection

from speller.acquisition import lsl
from speller.catalogue import _
from speller.crashes import give_silent_streams, log
from speller.display.messages import Alive, Ended, Order, Pointed, Pressed, Report, Setup


class StimulusProcess:
    """Starts the stimulus process, and passes on orders and reports. No method waits for it.

    `report` is called on a thread of this class. A window that has opened, and is then silent for
    `frozen_after` seconds, is killed and reported as ended.
    """

    def __init__(
        self, setup: Setup, report: Callable[[Report], None], frozen_after: float | None = None
    ) -> None:
        context = multiprocessing.get_context("spawn")
        self._connection, theirs = context.Pipe()
        self._process = context.Process(target=_main, args=(setup, theirs), daemon=True)
        self._process.start()
        theirs.close()
        self._orders: queue.SimpleQueue[Order] = queue.SimpleQueue()
        self._sender = threading.Thread(target=self._send_orders, daemon=True)
        self._listener = threading.Thread(
            target=self._listen, args=(report, frozen_after), daemon=True
        )
        self._sender.start()
        self._listener.start()

    @property
    def pid(self) -> int | None:
        return self._process.pid

    def send(self, order: Order) -> None:
        """Pass an order on, from any thread. A frozen window's full pipe holds up nobody."""
        self._orders.put(order)

    def _send_orders(self) -> None:
        while True:
            order = self._orders.get()
            with contextlib.suppress(OSError):  # If the process is gone, the listener says so.
                self._connection.send(order)
            if order is None:
                return

    def _listen(self, report: Callable[[Report], None], frozen_after: float | None) -> None:
        patience = None
        while True:
            try:
                if self._connection.poll(patience):
                    message = self._connection.recv()
                else:
                    self._process.kill()
                    message = Ended(_("it stopped answering"))
            except (EOFError, OSError):
                message = Ended(_("it closed unexpectedly"))
            if not isinstance(message, Pointed | Pressed):  # Those may come while it still opens.
                patience = frozen_after
            if not isinstance(message, Alive):
                report(message)
            if isinstance(message, Ended):
                return

    def close(self) -> None:
        """End the process, by force if it does not obey."""
        self.send(None)
        self._process.join(2)
        self._process.kill()
        self._process.join()
        self._sender.join()
        self._listener.join()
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
