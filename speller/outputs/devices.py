"""Commands for a device, over UDP or a serial port."""

import json
import math
import queue
import socket
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import serial

from speller.catalogue import _
from speller.errors import InputError
from speller.settings.schema import OutputSettings

HEARTBEAT = 0.1
SILENCE = 0.35
"""Seconds without a sign of life after which a held command becomes stop."""
BOOT_SECONDS = 2.0
"""Opening its port resets an Arduino, which then hears nothing for about this long."""


class DeviceLink:
    """Sends on a thread of its own. With `heartbeat`, it repeats the command that is held."""

    def __init__(
        self, settings: OutputSettings, heartbeat: bool, complain: Callable[[str], None]
    ) -> None:
        self._settings, self._heartbeat, self._complain = settings, heartbeat, complain
        self._socket: socket.socket | None = None
        self._port: serial.Serial | None = None
        self._booted = 0.0
        if settings.udp:
            host, _, port = settings.udp.rpartition(":")
            try:
                if not 0 < int(port) < 2**16:
                    raise OSError("no such port")
                found = socket.getaddrinfo(host.strip("[]"), int(port), type=socket.SOCK_DGRAM)
            except (OSError, UnicodeError) as error:
                raise InputError(
                    f"outputs.udp is {settings.udp!r} ({error}). Write it like 127.0.0.1:5005."
                ) from None
            family, _, _, _, address = min(found, key=lambda entry: entry[0])
            self._address: Any = address
            self._socket = socket.socket(family, socket.SOCK_DGRAM)
            self._socket.setblocking(False)
        self._held, self._alive = "stop", -math.inf
        self._failing: set[str] = set()
        self._queue: queue.Queue[str | None] = queue.Queue()
        self._thread = threading.Thread(target=self._run, name="link", daemon=True)
        self._thread.start()

    def send(self, command: str) -> None:
        self._queue.put(command)

    def hold(self, command: str) -> None:
        if self._heartbeat and command != self._held:
            self._held = command
            self.send(command)

    def alive(self) -> None:
        """EEG is arriving, and the engine is working."""
        self._alive = time.monotonic()

    def _run(self) -> None:
        if self._settings.serial:
            self._try(self._settings.serial, self._line, b"")
        while True:
            try:
                if (
                    command := self._queue.get(timeout=HEARTBEAT if self._heartbeat else None)
                ) is None:
                    return
            except queue.Empty:
                command = self._held = (
                    self._held if time.monotonic() - self._alive < SILENCE else "stop"
                )
            line = json.dumps({"command": command}).encode()
            if self._settings.udp:
                self._try(self._settings.udp, self._datagram, line)
            if self._settings.serial:
                self._try(self._settings.serial, self._line, line)

    def _try(self, target: str, write: Callable[[bytes], None], line: bytes) -> None:
        """Complains once, until it has worked again."""
        try:
            write(line)
            self._failing.discard(target)
        except (OSError, ValueError) as error:
            if target not in self._failing:
                self._failing.add(target)
                told = _("{target} gets no commands ({error}). Check its cable or address.")
                self._complain(told.format(target=target, error=error))

    def _datagram(self, line: bytes) -> None:
        assert self._socket is not None
        self._socket.sendto(line, self._address)

    def _line(self, line: bytes) -> None:
        """An empty one only opens the port."""
        try:
            if self._port is None:
                settings = self._settings
                self._port = serial.Serial(settings.serial, settings.baud, write_timeout=0.03)
                self._booted = time.monotonic() + BOOT_SECONDS
            if line and not self._heartbeat:  # A heartbeat comes again, and must never be late.
                time.sleep(max(0, self._booted - time.monotonic()))
            if line:
                self._port.write(line + b"\n")
        except OSError:
            self._close_port()
            raise

    def _close_port(self) -> None:
        port, self._port = self._port, None
        if port:
            with suppress(OSError):
                port.close()

    def close(self) -> None:
        self._held = "stop"
        for command in (*["stop"] * 3 * self._heartbeat, None):
            self._queue.put(command)
        self._thread.join(BOOT_SECONDS + 2)
        self._close_port()
        if self._socket:
            self._socket.close()
