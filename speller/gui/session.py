"""The window of a running job: the keyboard, and the operator's view around it."""

import queue
import time

from PyQt5.QtCore import Qt, QTimer, pyqtSignal
from PyQt5.QtGui import QCloseEvent, QKeyEvent, QWindow
from PyQt5.QtWidgets import QApplication, QGridLayout, QHBoxLayout, QProgressBar, QWidget

from speller.catalogue import _
from speller.decoding.stopping import Verdict
from speller.gui.console import Controls, Mirror
from speller.gui.panel import WIDTH, Panel
from speller.gui.theme import button, label
from speller.rig.events import (
    Alarm,
    AwaitingSpace,
    Copied,
    Event,
    Notice,
    Progress,
    StudyStep,
    WindowOpened,
)
from speller.sessions.engine import Engine
from speller.sessions.job import Job
from speller.stimulus.scene import Scene

_ABOVE_AND_BELOW = 270
"""Pixels of the window's height that are not the keyboard's, with the plots showing."""


class SessionWindow(QWidget):
    """Starts the job's engine, and emits `finished` with its outcome once all of it has ended."""

    finished = pyqtSignal(object)
    happened = pyqtSignal(object)

    def __init__(self, job: Job, plain: bool = False) -> None:
        """A `plain` window is for a caregiver, and has no plots and no jargon."""
        super().__init__()
        self._plain = plain
        self.setWindowTitle(f"Speller – {job.title}")
        self._events: queue.SimpleQueue[Event] = queue.SimpleQueue()
        self._container: QWidget | None = None
        self._asking = False
        size = self._keyboard_size(job)
        self._build(job, size)
        pixels = (
            round(size[0] * self.devicePixelRatioF()),
            round(size[1] * self.devicePixelRatioF()),
        )
        self.engine = Engine(job, pixels, self._events.put)
        self.engine.start()
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._refresh)
        self._timer.start(100)

    def _keyboard_size(self, job: Job) -> tuple[int, int]:
        screen = QApplication.primaryScreen()
        assert screen is not None
        room = screen.availableGeometry()
        height = room.height() - _ABOVE_AND_BELOW + 120 * self._plain - 50 * bool(job.console)
        fits = min(room.width() - WIDTH - 60, height * 16 // 9, 1280)
        width = job.options.settings.display.width or max(480, fits)
        return width, width * 9 // 16

    def _build(self, job: Job, size: tuple[int, int]) -> None:
        self.step, self._bar = label(role="faint"), QProgressBar()
        self._bar.setTextVisible(False)
        self._bar.setFixedWidth(160)
        self.go_on = button(
            _("Pause (Esc)"), lambda: self.press("space" if self._asking else "escape")
        )
        self.end = button(_("End"), lambda: self.press("close"))
        for control in (self.go_on, self.end):
            control.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.mirror, waiting = Mirror(), label(_("The keyboard opens here, or by itself."), "faint")
        waiting.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.stage = self.mirror if job.options.settings.display.fullscreen else waiting
        self.stage.setFixedSize(*size)
        self.controls = Controls(job.console, lambda: self.press("space")) if job.console else None
        self.panel = Panel(self._plain)
        self.text, self.notice = self.panel.text, label(role="notice", wrap=True)
        self.notice.setFixedHeight(40)
        self.alarm = label(role="alarm", wrap=True)
        self.alarm.hide()
        self._arrange(job)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def _arrange(self, job: Job) -> None:
        top, grid = QHBoxLayout(), QGridLayout(self)
        top.addWidget(label(job.title[:60], "heading"))
        top.addStretch()
        for widget in (self.step, self._bar, self.go_on, self.end):
            top.addWidget(widget)
        grid.addLayout(top, 0, 0, 1, 2)
        grid.addWidget(self.stage, 1, 0)
        if not self._plain:
            grid.addWidget(self.panel.below, 2, 0)
        grid.addWidget(self.panel, 1, 1, 2, 1)
        for banner in (self.notice, self.alarm):
            grid.addWidget(banner, 3, 0, 1, 2)
        if self.controls:
            grid.addWidget(self.controls, 4, 0, 1, 2)
        grid.setRowStretch(2, 1)
        grid.setColumnStretch(1, 1)

    def press(self, key: str) -> None:
        self.alarm.hide()
        self.engine.press(key)

    def _refresh(self) -> None:
        ended = not self.engine.is_alive()
        while not self._events.empty():
            self.panel.take(event := self._events.get())
            self._show(event)
            self.happened.emit(event)
        self.panel.redraw()
        if ended:
            self._timer.stop()
            self.close()
            self.finished.emit(self.engine.outcome)

    def _show(self, event: Event) -> None:
        match event:
            case Scene():
                self.mirror.show_scene(event)
            case Verdict():
                self.mirror.show_scene(self.mirror.scene, event.progress)
            case Progress(step, done, total):
                counted = _("{step}: {done:.0f} of {total:.0f}")
                self.step.setText(
                    counted.format(step=step, done=done, total=total) if total > 1 else step
                )
                self._bar.setVisible(bool(total) and self._bar.parent() is self)
                self._bar.setValue(round(100 * done / total) if total else 0)
            case StudyStep() if self.controls:
                self.controls.show_stage(event)
            case Notice(text):
                self.notice.setText(text)
            case Alarm(text):
                self.alarm.setText(f"{time.strftime('%H:%M')}  {text}")
                self.alarm.show()
                QApplication.alert(self)
            case Copied(text) if clipboard := QApplication.clipboard():
                clipboard.setText(text)
            case AwaitingSpace(waiting):
                self._asking = waiting
                self.go_on.setText(_("Go on (space bar)") if waiting else _("Pause (Esc)"))
            case WindowOpened() if QApplication.platformName() == "xcb":
                self._embed(event)

    def _embed(self, window: WindowOpened) -> None:
        if self._container:
            self._container.deleteLater()
        foreign = QWindow.fromWinId(window.handle)  # type: ignore[arg-type]
        self._container = QWidget.createWindowContainer(foreign, self.stage)
        assert self._container is not None
        self._container.setFixedSize(self.stage.size())  # A resize would turn it black.
        self._container.show()

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        keys: dict[int, str] = {Qt.Key.Key_Escape: "escape", Qt.Key.Key_Space: "space"}
        if event and event.key() in keys and not event.isAutoRepeat():
            self.press(keys[event.key()])

    def closeEvent(self, event: QCloseEvent | None) -> None:
        """The window stays until the engine has put everything away."""
        if event and self._timer.isActive():
            event.ignore()
            self.press("close")
