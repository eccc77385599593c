"""The keyboard as a small window above all others, which never takes the focus."""

import os

from PyQt5.QtCore import QPoint, Qt
from PyQt5.QtGui import QMouseEvent
from PyQt5.QtWidgets import QApplication, QHBoxLayout, QVBoxLayout

from speller.catalogue import N_, _
from speller.errors import RunError
from speller.gui.session import SessionWindow
from speller.sessions.job import Job

WAYLAND = N_(
    "On Wayland, keys reach only programs that run under X11. If yours gets none, log in with X11."
)


class Overlay(SessionWindow):
    """Its bar is a handle to drag it by. Esc is heard whichever program has the focus."""

    def __init__(self, job: Job) -> None:
        if QApplication.platformName() != "xcb":
            raise RunError(
                _(
                    "This window system does not let the keys float without taking the focus. The "
                    "overlay needs X11; elsewhere, use --set display.overlay=false."
                )
            )
        super().__init__(job, plain=True)
        self._grip = QPoint()
        kinds = Qt.WindowType
        for flag in (
            kinds.WindowStaysOnTopHint,
            kinds.WindowDoesNotAcceptFocus,
            kinds.X11BypassWindowManagerHint,
        ):
            self.setWindowFlag(flag)
        self.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        if screen := QApplication.primaryScreen():
            self.adjustSize()
            self.move(screen.availableGeometry().bottomRight() - self.rect().bottomRight())
        if os.environ.get("WAYLAND_DISPLAY"):
            self.notice.setText(_(WAYLAND))
        self._listen_for_escape()

    def _listen_for_escape(self) -> None:
        try:
            from pynput import keyboard
        except ImportError:
            return
        listener = keyboard.Listener(
            lambda key: self.engine.press("escape") if key == keyboard.Key.esc else None
        )
        listener.start()
        self.finished.connect(lambda outcome: listener.stop())

    def _arrange(self, job: Job) -> None:
        bar, column = QHBoxLayout(), QVBoxLayout(self)
        self.step.setText(_("Drag here"))
        bar.addWidget(self.step, 1)
        for control in (self.go_on, self.end):
            bar.addWidget(control)
        column.setContentsMargins(4, 4, 4, 4)
        column.addLayout(bar)
        for widget in (self.stage, self.notice, self.alarm):
            column.addWidget(widget)
        self.setFixedWidth(self.stage.width() + 8)

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        if event:
            self._grip = event.pos()

    def mouseMoveEvent(self, event: QMouseEvent | None) -> None:
        if event:
            self.move(event.globalPos() - self._grip)


def window_for(job: Job) -> SessionWindow:
    return Overlay(job) if job.options.settings.display.overlay else SessionWindow(job, job.plain)
