"""The pages before the calibration."""

import queue
from concurrent.futures import Future, ThreadPoolExecutor

from PyQt5.QtWidgets import QApplication, QCheckBox, QComboBox, QRadioButton

from speller.acquisition.boards import BOARDS
from speller.acquisition.streams import StreamWatcher
from speller.calibration.electrodes import ElectrodeMonitor
from speller.catalogue import N_, _, language_name
from speller.display import messages
from speller.errors import SpellerError
from speller.gui.head import Head
from speller.gui.wizard.page import Answers, Page
from speller.language.dictionary import languages
from speller.rig.advice import advice
from speller.sessions.check import Finding, check_screen
from speller.settings.schema import DisplaySettings
from speller.storage.profiles import Profile, profile_names
from speller.writing import personal


class Who(Page):
    name, step = "who", 1
    asks = N_("Who is going to write?")
    explains = N_("Type a new name, or pick a known one, and their language.")
    says = N_("Hello. We are setting up your keyboard.")

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        self.person, self.language = QComboBox(), QComboBox()
        self.person.setEditable(True)
        self.person.addItems(profile_names())
        for code in languages():
            self.language.addItem(language_name(code), code)
        self.language.setCurrentIndex(self.language.findData(answers.language))
        self.person.setCurrentText("")
        self.person.currentTextChanged.connect(self._recall)
        self.person.setCurrentText(answers.name)
        self.column.addWidget(self.person)
        self.column.addWidget(self.language)
        self.setFocusProxy(self.person)

    def _recall(self, name: str) -> None:
        try:
            if name in profile_names():
                language = personal.language_of(Profile(name))
                self.language.setCurrentIndex(max(0, self.language.findData(language)))
        except SpellerError as error:
            self.message.setText(str(error))

    def ready(self) -> bool:
        self.answers.language = self.language.currentData()
        self.translate()
        return bool(self.person.currentText().strip())

    def accept(self) -> None:
        self.answers.name = Profile(self.person.currentText()).name
        personal.keep_settings(self.answers.profile, [f"language={self.answers.language}"])


class Safety(Page):
    name, step = "safety", 2
    asks = N_("Is any of this true of {name}?")
    explains = N_(
        "The keys flicker, and that can cause seizures.\n\n• Has had a seizure, or has epilepsy\n• "
        "Has a parent, brother, sister or child with epilepsy\n• Has twitched, fainted or had a "
        "migraine from flashing light"
    )
    says = N_("Has flashing light ever made you unwell?")

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        self.no, self.yes = (
            QRadioButton(_("No, none of it")),
            QRadioButton(_("Yes, or I am not sure")),
        )
        self.asked = QCheckBox(_("I have asked a clinician, who agrees"))
        self.yes.setChecked(bool(answers.profile.notebook.get("safety", {}).get("at_risk")))
        for widget in (self.no, self.yes, self.message, self.asked):
            self.column.addWidget(widget)

    def ready(self) -> bool:
        self.asked.setVisible(self.yes.isChecked())
        self.message.setText(
            _("Ask a clinician first. Until then, nothing will flicker.") * self.yes.isChecked()
        )
        return self.no.isChecked() or (self.yes.isChecked() and self.asked.isChecked())

    def accept(self) -> None:
        answer = {"at_risk": self.yes.isChecked(), "clinician_agrees": self.asked.isChecked()}
        self.answers.profile.notebook.put("safety", answer)

    def leave(self) -> None:
        if self.yes.isChecked():
            self.accept()  # A yes holds even if the wizard is cancelled.


class Headset(Page):
    name, step = "headset", 3
    asks = N_("Is the headset on?")
    explains = N_("The electrodes at the back of the head matter most.")
    says = N_("Please relax while we check the headset.")

    def __init__(self, answers: Answers) -> None:
        self.head = Head()
        super().__init__(answers, self.head)
        self.choice, self._watcher = QComboBox(), StreamWatcher()
        self.choice.addItem(_("Find a headset that is already running"), "")
        for board, about in BOARDS.items():
            self.choice.addItem(_(about.title), f"board:{board}")
        if answers.stream:
            self.choice.insertItem(1, answers.stream, f"stream:{answers.stream}")
            self.choice.setCurrentIndex(1)
        elif (board := answers.profile.notebook.get("board")) in BOARDS:
            self.choice.setCurrentIndex(self.choice.findData(f"board:{board}"))
        self.column.addWidget(self.choice)
        self._fitting: ElectrodeMonitor | None = None
        self._reading = ""

    def _list_streams(self) -> None:
        streams = [stream for stream in self._watcher.streams if stream.is_eeg]
        names, own = [s.name for s in streams], [board.title for board in BOARDS.values()]
        for stream in streams:
            entry = f"stream:{stream.name if names.count(stream.name) == 1 else stream.identity}"
            if self.choice.findData(entry) < 0 and not (self._fitting and stream.name in own):
                self.choice.insertItem(1, str(stream), entry)
            if len(streams) == 1 and not self.choice.currentData():
                self.choice.setCurrentIndex(self.choice.findData(entry))

    def _chosen(self) -> tuple[str | None, str | None]:
        kind, _, name = self.choice.currentData().partition(":")
        return name if kind == "stream" else None, name if kind == "board" else None

    def ready(self) -> bool:
        self._list_streams()
        if self._reading != self.choice.currentData():
            if self._fitting:
                self._fitting.close()
            self._reading = self.choice.currentData()
            self._fitting = ElectrodeMonitor(*self._chosen()) if self._reading else None
        self.head.show_quality(quality := self._fitting.quality() if self._fitting else None)
        if quality is None:
            problem = self._watcher.problem or (self._fitting and self._fitting.problem)
            self.tell(
                problem or _("No headset is found yet. Switch it on, and pick it from the list."),
                "",
            )
            return False
        told = advice(dict(zip(quality.channels, quality.states, strict=True)))
        self.tell("\n".join(told[:3]), _("All electrodes are good."))
        return len(quality.unusable) < len(quality.channels)

    def accept(self) -> None:
        self.answers.stream, board = self._chosen()
        self.answers.profile.notebook.put("board", board)
        self.answers.profile.notebook.put("stream", self.answers.stream)

    def leave(self) -> None:
        self._watcher.close()
        if self._fitting:
            self._fitting.close()


class Screen(Page):
    name, step = "screen", 4
    asks = N_("Which screen does {name} see?")
    explains = N_("Put it straight ahead, an arm's length away.")
    says = N_("Can you see the whole screen?")

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        self.choice = QComboBox()
        for number, screen in enumerate(QApplication.screens()):
            size = screen.size() * screen.devicePixelRatio()
            self.choice.addItem(
                _("All of screen {number} ({width} × {height})").format(
                    number=number + 1, width=size.width(), height=size.height()
                ),
                number,
            )
        self.choice.setCurrentIndex(self.choice.count() - 1)
        self.choice.addItem(_("In a window"), None)
        kept = personal.kept_settings(answers.profile)
        if "display.screen" in kept:
            place = (
                int(kept["display.screen"]) if kept.get("display.fullscreen") == "True" else None
            )
            self.choice.setCurrentIndex(max(0, self.choice.findData(place)))
        self.column.addWidget(self.choice)
        self._worker = ThreadPoolExecutor(1)
        self._reports: queue.Queue[messages.Report] = queue.Queue()
        self._checks: dict[int, Future[list[Finding]]] = {}

    def ready(self) -> bool:
        screen = self.choice.currentData() or 0
        if screen not in self._checks and all(check.done() for check in self._checks.values()):
            self._reports = queue.Queue()
            display = DisplaySettings(screen=screen)
            self._checks[screen] = self._worker.submit(check_screen, display, self._reports)
        if screen not in self._checks or not self._checks[screen].done():
            self.message.setText(_("Checking the screen…"))
            return False
        faults = [finding for finding in self._checks[screen].result() if not finding.ok]
        self.tell("\n".join(fault.advice for fault in faults), _("The screen is fine."))
        return all(fault.name != "OpenGL" for fault in faults)

    def accept(self) -> None:
        screen = self.choice.currentData()
        place = {"display.fullscreen": screen is not None, "display.screen": screen or 0}
        personal.keep_settings(self.answers.profile, personal.as_overrides(place))

    def leave(self) -> None:
        self._reports.put(messages.Ended("the page was left"))
        self._worker.shutdown()


class Look(Page):
    name, step = "look", 5
    asks = N_("Is {name} ready?")
    explains = N_(
        "The keys will flicker for about half a minute, or a little longer. Look at the key in the "
        "green frame, and keep still.\n\nEsc pauses at any time."
    )
    says = N_("The keys will flicker. Look at the one in the green frame.")
    forward = N_("Start")
