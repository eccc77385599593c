"""Hearing keys and clicks in any program, by the RECORD extension. Nothing is kept of them."""

import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from Xlib import X, display, error
from Xlib.ext import record

_EVENT_BYTES = 32
_START_SECONDS = 5


class InputRecorder:
    """Calls `heard` with each KeyPress or ButtonPress, and its keycode or button, on a thread."""

    def __init__(self, heard: Callable[[int, int], None]) -> None:
        self._heard, self._started = heard, threading.Event()
        self._control, self._listener = display.Display(), display.Display()
        self.works = bool(self._control.has_extension("RECORD"))
        if not self.works:
            return
        nothing: dict[str, object] = dict.fromkeys(
            ("core_requests", "core_replies", "delivered_events", "errors"), (0, 0)
        )
        nothing |= dict.fromkeys(("ext_requests", "ext_replies"), (0, 0, 0, 0))
        nothing |= {"client_started": False, "client_died": False}
        wanted = nothing | {"device_events": (X.KeyPress, X.ButtonPress)}
        self._context = self._control.record_create_context(0, [record.AllClients], [wanted])
        self._control.sync()
        self._thread = threading.Thread(target=self._run, name="input", daemon=True)
        self._thread.start()
        self.works = self._started.wait(_START_SECONDS)

    def _run(self) -> None:
        with suppress(error.ConnectionClosedError):
            self._listener.record_enable_context(self._context, self._take)

    def _take(self, reply: Any) -> None:
        self._started.set()
        if reply.category == record.FromServer:
            for start in range(0, len(reply.data), _EVENT_BYTES):
                kind, detail = reply.data[start : start + 2]
                if kind in (X.KeyPress, X.ButtonPress):
                    self._heard(kind, detail)

    def close(self) -> None:
        if self.works:
            self._control.record_disable_context(self._context)
            self._control.sync()
            self._thread.join(_START_SECONDS)
        self._control.close()
        self._listener.close()
