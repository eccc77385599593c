"""Unexpected errors in the windows and in threads: logged, told in plain words, and survived."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from PyQt5.QtCore import QObject, Qt, pyqtSignal
from PyQt5.QtWidgets import QApplication, QMessageBox

from speller.crashes import unexpected
from speller.errors import SpellerError


class _Teller(QObject):
    """Shows errors to the user. Its signal carries them from any thread to the windows' own."""

    failed = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__()
        self._box = QMessageBox(QMessageBox.Icon.Warning, "Speller", "")
        self._box.setTextFormat(Qt.TextFormat.PlainText)
        self._box.setModal(False)
        self.failed.connect(self._tell, Qt.ConnectionType.QueuedConnection)  # type: ignore[call-arg]

    def take(self, error: BaseException | None) -> None:
        if error:
            self.failed.emit(str(error if isinstance(error, SpellerError) else unexpected(error)))

    def _tell(self, text: str) -> None:
        """Show a message in a box, or in a window with a keyboard, which a box would cover."""
        for window in QApplication.topLevelWidgets():
            if window.isVisible() and hasattr(window, "tell_mishap"):
                window.tell_mishap(text)
                return
        self._box.setText(text)
        self._box.show()


@contextmanager
def told() -> Iterator[None]:
    """Within the `with`, show uncaught errors to the user, and go on.

    Without this, PyQt ends the program at the first error in a slot, with no word.
    """
    teller, before = _Teller(), (sys.excepthook, threading.excepthook)
    sys.excepthook = lambda kind, error, trace: teller.take(error)
    threading.excepthook = lambda failure: teller.take(failure.exc_value)
    try:
        yield
    finally:
        sys.excepthook, threading.excepthook = before
