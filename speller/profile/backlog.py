"""Writes that failed, kept until they succeed."""

import threading
from collections.abc import Callable

from speller.errors import RunError


class Backlog:
    """Does writes in their order, and keeps those that fail.

    Each has the name of what it writes. Any thread may call.
    """

    def __init__(self) -> None:
        self._writes: dict[str, Callable[[], None]] = {}
        self._lock = threading.Lock()

    def write(self, name: str, write: Callable[[], None]) -> None:
        """Do a write now, or else with a later `catch_up`. It replaces any of the same name.

        Only the first failure of a run of them raises RunError, so that it is told once.
        """
        with self._lock:
            told_before = bool(self._writes)
            self._writes[name] = write
        try:
            self.catch_up()
        except RunError:
            if not told_before:
                raise

    def catch_up(self) -> None:
        """Do all writes that wait. Raises RunError at the first that still fails."""
        with self._lock:
            for name, write in list(self._writes.items()):
                write()
                del self._writes[name]
