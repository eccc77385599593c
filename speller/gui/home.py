"""The home window: who, which headset, which keyboard, and what to do."""

from collections.abc import Callable, Sequence

from PyQt5.QtCore import QTimer, pyqtSignal
from PyQt5.QtGui import QCloseEvent
from PyQt5.QtWidgets import (
    QApplication,
    QComboBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from speller.acquisition.streams import StreamWatcher
from speller.errors import InputError, SpellerError
from speller.gui.theme import button, card, label
from speller.procedures import jobs
from speller.procedures.jobs import Job, Result
from speller.procedures.personal import preset_for
from speller.settings.presets import DEFAULT_PRESET, load_preset, preset_names
from speller.storage.profiles import Profile, profile_names


class HomeWindow(QWidget):
    closed = pyqtSignal()

    def __init__(self, overrides: Sequence[str] = (), local: bool = True) -> None:
        super().__init__()
        self.setWindowTitle("Speller")
        self._overrides = list(overrides)
        self.session: QWidget | None = None
        self._leaving = False
        self._watcher = StreamWatcher()
        self.person, self.headset, self.keyboard, self.monitor = (QComboBox() for _ in range(4))
        self.person.setEditable(True)
        self.person.addItems(profile_names())
        if field := self.person.lineEdit():
            field.setPlaceholderText("Type a name")
        self.keyboard.addItems(preset_names())
        self.monitor.addItem("In a window")
        for number, screen in enumerate(QApplication.screens(), 1):
            size = screen.size()
            self.monitor.addItem(
                f"Full screen on monitor {number} ({size.width()} × {size.height()})"
            )
        self.goal = QLineEdit()
        self.goal.setPlaceholderText("Leave empty to write freely")
        self._summary, self.message = (
            label(role="faint", wrap=True),
            label(role="notice", wrap=True),
        )
        self.calibrate = button("Calibrate", self._calibrate)
        self.spell = button("Start spelling", self._spell, "main")
        self.demo = button("Watch a demo", self._demo)
        self.demo.setVisible(local)  # The demo must not publish on a network.
        self._arrange()

        self.keyboard.currentTextChanged.connect(self._describe)
        self.person.currentTextChanged.connect(self._recall)
        self.keyboard.setCurrentText(DEFAULT_PRESET)
        self._describe()
        self._recall()
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._list_headsets)
        self._timer.start(300)
        self._list_headsets()

    def _arrange(self) -> None:
        choices, inside = card(margin=20)
        form = QFormLayout()
        form.setSpacing(12)
        for caption, widget in (
            ("Person", self.person),
            ("Headset", self.headset),
            ("Keyboard", self.keyboard),
            ("", self._summary),
            ("Screen", self.monitor),
            ("Text to copy", self.goal),
        ):
            form.addRow(label(caption), widget)
        inside.addLayout(form)
        self._summary.setFixedHeight(36)
        self.message.setMinimumHeight(64)
        actions = QHBoxLayout()
        actions.addWidget(self.demo)
        actions.addStretch()
        actions.addWidget(self.calibrate)
        actions.addWidget(self.spell)
        column = QVBoxLayout(self)
        column.setContentsMargins(32, 24, 32, 24)
        column.addWidget(label("Speller", "title"))
        column.addWidget(label("Write by looking at the keys. Calibrate once, then spell."))
        column.addSpacing(12)
        column.addWidget(choices)
        column.addWidget(self.message, 1)
        column.addLayout(actions)
        self.setMinimumWidth(700)

    def _describe(self) -> None:
        self._summary.setText(load_preset(self.keyboard.currentText()).settings.summary)

    def _recall(self) -> None:
        """Offer the keyboard that a known person was calibrated on."""
        if self.person.currentText() in profile_names():
            self.keyboard.setCurrentText(Profile(self.person.currentText()).preset_name() or "")

    def _list_headsets(self) -> None:
        streams = [stream for stream in self._watcher.streams if stream.numeric]
        streams.sort(key=lambda stream: not stream.is_eeg)
        names = [stream.name for stream in streams]
        entries: list[tuple[str, str | None]] = [
            (str(s), s.name if names.count(s.name) == 1 else s.identity) for s in streams
        ] or [(self._watcher.problem or "Looking… Switch it on and start its LSL program.", None)]
        shown = [
            (self.headset.itemText(n), self.headset.itemData(n))
            for n in range(self.headset.count())
        ]
        if entries != shown:
            chosen = self.headset.currentData()
            self.headset.clear()
            for text, stream in entries:
                self.headset.addItem(text, stream)
            self.headset.setCurrentIndex(max(0, self.headset.findData(chosen)))

    def _settings(self) -> list[str]:
        monitor = self.monitor.currentIndex()
        place = [f"display.fullscreen={monitor > 0}", f"display.screen={max(0, monitor - 1)}"]
        return place + self._overrides

    def _profile(self) -> Profile:
        if not self.person.currentText().strip():
            raise InputError("Type the person's name first.")
        return Profile(self.person.currentText())

    def _calibrate(self) -> None:
        def job() -> Job:
            preset = load_preset(self.keyboard.currentText(), self._settings())
            return jobs.calibration_job(self._profile(), preset, self.headset.currentData(), True)

        self._start(job)

    def _spell(self) -> None:
        preset, stream = self.keyboard.currentText(), self.headset.currentData()
        goal = self.goal.text().strip() or None
        self._start(
            lambda: jobs.spelling_job(
                self._profile(),
                preset_for(self._profile(), preset, self._settings()),
                stream,
                True,
                goal,
            )
        )

    def _demo(self) -> None:
        text = self.goal.text().strip() or jobs.DEMO_TEXT
        self._start(
            lambda: jobs.demo_job(self.keyboard.currentText(), self._settings(), True, text)
        )

    def _start(self, job: Callable[[], Job]) -> None:
        from speller.gui.session import SessionWindow

        try:
            session = self.session = SessionWindow(job())
        except SpellerError as error:
            self.message.setText(str(error))
            return
        session.finished.connect(self._finished)
        session.show()
        self.hide()

    def _finished(self, outcome: Result | SpellerError) -> None:
        self.session = None
        if self._leaving:
            self.close()
            return
        if isinstance(outcome, SpellerError):
            self.message.setText(str(outcome))
        elif "text" in outcome:
            self.message.setText(f"Written: {outcome['text'][-200:] or 'nothing'}")
        else:
            share = outcome["accuracy"]
            told = "" if share is None else f" {share:.0%} of the keys were recognised."
            self.message.setText(f"The calibration is saved.{told} You can start spelling.")
        for name in profile_names():
            if self.person.findText(name) < 0:
                self.person.addItem(name)
        self.show()

    def closeEvent(self, event: QCloseEvent | None) -> None:
        if self.session:
            self._leaving = True
            self.session.close()
            return
        self._timer.stop()
        self._watcher.close()
        self.closed.emit()
