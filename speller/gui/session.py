"""The window of a running job: the keyboard, and the operator's view around it."""

import queue
import time
from typing import Any

from PyQt5.QtCore import Qt, QTimer, pyqtSignal
from PyQt5.QtGui import QCloseEvent, QKeyEvent, QWindow
from PyQt5.QtWidgets import QApplication, QFrame, QGridLayout, QHBoxLayout, QProgressBar, QWidget

from speller.acquisition.quality import Quality
from speller.decoding.stopping import Verdict
from speller.gui.console import Controls, Mirror
from speller.gui.head import Head
from speller.gui.plots import EegPlot, EvidencePlot
from speller.gui.theme import button, card, label
from speller.procedures.engine import Engine
from speller.procedures.jobs import Job
from speller.rig.advice import advice
from speller.rig.events import (
    Alarm,
    Asking,
    Copied,
    Embeddable,
    Event,
    Figures,
    Health,
    Notice,
    Progress,
    Stage,
)
from speller.signals import Block, Source
from speller.stimulus.scene import Scene

_FIGURES = {
    "selections": ("Selections", "{:.0f}"),
    "accuracy": ("Accuracy", "{:.0%}"),
    "characters_per_minute": ("Characters a minute", "{:.1f}"),
    "itr": ("ITR, bit/min", "{:.0f}"),
}
_SIDE, _ABOVE_AND_BELOW = 300, 270


class SessionWindow(QWidget):
    """Starts the job's engine, and emits `finished` with its outcome once all of it has ended."""

    finished = pyqtSignal(object)
    happened = pyqtSignal(object)

    def __init__(self, job: Job, plain: bool = False) -> None:
        """A `plain` window is for a caregiver, and has no plots and no jargon."""
        super().__init__()
        self._plain, self._language = plain, job.options.settings.language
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
        fits = min(room.width() - _SIDE - 60, height * 16 // 9, 1280)
        width = job.options.settings.display.width or max(480, fits)
        return width, width * 9 // 16

    def _build(self, job: Job, size: tuple[int, int]) -> None:
        self.step, self._bar = label(role="faint"), QProgressBar()
        self._bar.setTextVisible(False)
        self._bar.setFixedWidth(160)
        self.go_on = button(
            "Pause (Esc)", lambda: self.press("space" if self._asking else "escape")
        )
        self.end = button("End", lambda: self.press("close"))
        top = QHBoxLayout()
        top.addWidget(label(job.title[:60], "heading"))
        top.addStretch()
        for widget in (self.step, self._bar, self.go_on, self.end):
            widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            top.addWidget(widget)

        self.mirror, waiting = (
            Mirror(),
            label("The keyboard opens here, or in a window of its own.", "faint"),
        )
        waiting.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._stage = self.mirror if job.options.settings.display.fullscreen else waiting
        self._stage.setFixedSize(*size)
        self.controls = Controls(job.console, lambda: self.press("space")) if job.console else None
        self.eeg, self.evidence = EegPlot(), EvidencePlot()
        self._source = label("EEG", "faint")
        self._source.setFixedWidth(_SIDE - 24)
        self.text, self.notice = label(wrap=True), label(role="notice", wrap=True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.text.setFocusPolicy(Qt.FocusPolicy.NoFocus)

        figures, column = card(label("Text", "faint"), self.text)
        table = QGridLayout()
        self.figures = {name: label("–", "figure") for name in _FIGURES}
        for number, (name, (caption, _)) in enumerate(_FIGURES.items()):
            table.addWidget(label(caption, "faint"), number // 2 * 2, number % 2)
            table.addWidget(self.figures[name], number // 2 * 2 + 1, number % 2)
        numbers = QFrame()
        numbers.setProperty("role", "card")
        numbers.setLayout(table)
        table.setContentsMargins(0, 0, 0, 0)
        column.addWidget(numbers)
        signal, column = card(self._source)
        self.head, self.health = Head(), label(role="faint", wrap=True)
        column.addWidget(self.head if self._plain else self.eeg, 1)
        column.addWidget(self.health)
        self.health.setFixedHeight(50)
        self._signal, self._heard = "", 0.0
        evidence, column = card(label("Evidence for each key", "faint"), margin=8)
        column.addWidget(self.evidence, 1)
        evidence.setMinimumHeight(112)
        if self._plain:
            evidence.hide()
            numbers.hide()
        side = QGridLayout()
        side.addWidget(figures, 0, 0)
        side.addWidget(signal, 1, 0)
        side.setRowStretch(1, 1)

        grid = QGridLayout(self)
        grid.addLayout(top, 0, 0, 1, 2)
        grid.addWidget(self._stage, 1, 0)
        grid.addWidget(evidence, 2, 0)
        grid.addLayout(side, 1, 1, 2, 1)
        grid.addWidget(self.notice, 3, 0, 1, 2)
        if self.controls:
            grid.addWidget(self.controls, 4, 0, 1, 2)
        grid.setRowStretch(2, 1)
        grid.setColumnStretch(1, 1)
        self.notice.setFixedHeight(40)
        self.alarm = label(role="alarm", wrap=True)
        self.alarm.hide()
        grid.addWidget(self.alarm, 3, 0, 1, 2)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def press(self, key: str) -> None:
        self.alarm.hide()
        self.engine.press(key)

    def _refresh(self) -> None:
        ended = not self.engine.is_alive()
        blocks, verdict = [], None
        while not self._events.empty():
            match event := self._events.get():
                case Block():
                    blocks.append(event)
                case Verdict():
                    verdict = event
                case Source():
                    blocks.clear()
                    self.eeg.connect_to(event)
                    about = f"{len(event.channels)} channels, {event.srate:.0f} Hz"
                    self._source.setText(f"{event.name}\n{about}")
                case _:
                    self._show(event)
                    self.happened.emit(event)
        if blocks and not self._plain:
            self.eeg.add(Block.join(blocks))
            self.eeg.redraw()
        self._heard = time.monotonic() if blocks else self._heard
        if time.monotonic() - self._heard > 2:
            self.head.show_quality(None)
            self.health.setText("No signal.")
        if verdict:
            self.evidence.show_verdict(verdict)
            self.mirror.show_scene(self.mirror.scene, verdict.progress)
        if ended:
            self._timer.stop()
            self.close()
            self.finished.emit(self.engine.outcome)

    def _show(self, event: Event) -> None:
        match event:
            case Scene():
                self.evidence.set_keys(event)
                self.mirror.show_scene(event)
                self.text.setText(event.text[-120:])
            case Progress(step, done, total):
                self.step.setText(f"{step}: {done:.0f} of {total:.0f}" if total > 1 else step)
                self._bar.setVisible(bool(total))
                self._bar.setValue(round(100 * done / total) if total else 0)
            case Stage() if self.controls:
                self.controls.show_stage(event)
            case Notice(text):
                self.notice.setText(text)
            case Alarm(text):
                self.alarm.setText(f"{time.strftime('%H:%M')}  {text}")
                self.alarm.show()
                QApplication.alert(self)
            case Copied(text) if clipboard := QApplication.clipboard():
                clipboard.setText(text)
            case Quality():
                self.head.show_quality(event)
                told = advice(dict(zip(event.channels, event.states, strict=True)), self._language)
                self._signal = told[0] if told else "The signal is good."
            case Health(lost, late):
                timing = f"\nSamples lost {lost:.1%}, frames late {late:.1%}"
                self.health.setText(
                    self._signal + timing * (not self._plain or max(lost, late) > 0.05)
                )
            case Asking(waiting):
                self._asking = waiting
                self.go_on.setText("Go on (space bar)" if waiting else "Pause (Esc)")
            case Figures(values):
                self._show_figures(values)
            case Embeddable() if QApplication.platformName() == "xcb":
                self._embed(event)

    def _show_figures(self, values: dict[str, Any]) -> None:
        for name, (_, form) in _FIGURES.items():
            self.figures[name].setText("–" if values[name] is None else form.format(values[name]))

    def _embed(self, window: Embeddable) -> None:
        if self._container:
            self._container.deleteLater()
        foreign = QWindow.fromWinId(window.handle)  # type: ignore[arg-type]
        self._container = QWidget.createWindowContainer(foreign, self._stage)
        assert self._container is not None
        self._container.setFixedSize(self._stage.size())  # A resize would turn it black.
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
