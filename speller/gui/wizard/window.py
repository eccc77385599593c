"""The wizard's window: its pages in order, the calibration, and the result."""

import math
from collections.abc import Callable

from PyQt5.QtCore import QTimer, pyqtSignal
from PyQt5.QtGui import QCloseEvent
from PyQt5.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from speller.errors import NoResponse, RunError, SpellerError
from speller.gui.session import SessionWindow
from speller.gui.theme import button, label
from speller.gui.wizard.page import Answers, Page
from speller.gui.wizard.questions import Headset, Look, Safety, Screen, Who
from speller.outputs.speech import Voice
from speller.procedures import personal, wizard
from speller.procedures.demo import mouse_job
from speller.procedures.jobs import Job, Result, has_consented
from speller.settings.presets import load_preset

_ORDER: tuple[type[Page], ...] = (Who, Safety, Headset, Screen, Look)


class Good(Page):
    name, step, forward = "good", 6, "practise"


class Trouble(Page):
    name, step, forward = "trouble", 6, "again"


class Wizard(QWidget):
    """Emits `finished` with the best calibration's result, or with why there is none."""

    finished = pyqtSignal(object)

    def __init__(self, answers: Answers) -> None:
        super().__init__()
        self.setWindowTitle("Speller")
        self.answers = answers
        self.best: Result | None = None
        self.session: SessionWindow | None = None
        self.offers: dict[str, QPushButton] = {}
        self._keyboard, self._ssvep, self._leaving = answers.preset, False, False
        self._voice: Voice | None = None
        self._step = label(role="faint")
        self.cancel, self.back = button("", self._cancel), button("", lambda: self._turn(-1))
        self.next = button("", self._next, "main")
        row = QHBoxLayout()
        row.addWidget(self.cancel)
        row.addStretch()
        row.addWidget(self.back)
        row.addWidget(self.next)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(28, 20, 28, 24)
        self._column.addWidget(self._step)
        self._column.addLayout(row)
        self.resize(940, 560)
        self.page: Page = Page(answers, QWidget())
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._refresh)
        self._timer.start(300)
        self._show(Who)

    def _show(self, kind: type[Page]) -> None:
        self._leave()
        self.page.deleteLater()
        self.page.hide()
        self.page, self.offers = kind(self.answers), {}
        self._column.insertWidget(1, self.page, 1)
        # A simulated participant must not be published on a network.
        if (
            kind is Headset
            and not load_preset(None, self.answers.overrides).settings.stream.network
        ):
            self.offers["mouse"] = button(self.page.text("mouse"), lambda: self._guarded(self._try))
            self.page.column.addWidget(self.offers["mouse"])
        self.page.setFocus()
        self._voice = Voice(self.answers.language, lambda problem: None)
        self._voice.say(self.page.text(f"{self.page.name}.say"))
        self._refresh()

    def _leave(self) -> None:
        self.page.leave()
        if self._voice:
            self._voice.close()

    def _refresh(self) -> None:
        page = self.page
        self.next.setEnabled(page.ready())
        self.back.setVisible(1 < page.step < 6)
        self._step.setText(page.text("step", page.step))
        for control, name in (
            (self.cancel, "cancel"),
            (self.back, "back"),
            (self.next, page.forward),
        ):
            control.setText(page.text(name))

    def _guarded(self, action: Callable[[], None]) -> None:
        try:
            action()
        except SpellerError as error:
            self.page.message.setText(str(error))

    def _turn(self, by: int) -> None:
        index = _ORDER.index(type(self.page)) + by
        safety = self.answers.profile.notebook.get("safety")
        if _ORDER[index] is Safety and by > 0 and safety:
            index += not safety["at_risk"] or safety["clinician_agrees"]
        self._show(_ORDER[index])

    def _next(self) -> None:
        def go() -> None:
            self.page.accept()
            if isinstance(self.page, Look):
                self._calibrate()
            elif isinstance(self.page, Good):
                answers = self.answers
                preset = personal.preset_for(answers.profile, None, answers.overrides)
                self._run(
                    wizard.daily_job(answers.profile, preset, answers.stream, True), self._spelt
                )
            elif isinstance(self.page, Trouble):
                self._show(Headset)
            else:
                self._turn(1)

        self._guarded(go)

    def _try(self) -> None:
        def back(outcome: Result | SpellerError) -> None:
            self._show(Headset)
            self.show()
            if isinstance(outcome, SpellerError):
                self.page.body.setText(str(outcome))

        answers = self.answers
        has_consented(answers.profile)
        overrides = [f"language={answers.language}", *answers.overrides]
        self._run(mouse_job(answers.preset, overrides, True), back)

    def _calibrate(self) -> None:
        answers, overrides = self.answers, [*self.answers.overrides, *wizard.SSVEP * self._ssvep]
        # The sweep's preset repeats a paper, but one who is offered it here is to write daily.
        daily = self._keyboard == wizard.CHIRP and answers.preset is None
        preset = personal.fresh_preset(answers.profile, self._keyboard, overrides, daily)
        beat = (self.best or {}).get("expected_characters_per_minute") or -math.inf
        choose = answers.preset is None
        job = wizard.calibration_job(answers.profile, preset, answers.stream, True, choose, beat)
        self._run(job, self._calibrated)

    def _run(self, job: Job, then: Callable[[Result | SpellerError], None]) -> None:
        def ended(outcome: Result | SpellerError) -> None:
            self.session = None
            self.close() if self._leaving else then(outcome)

        self._leave()
        self.session = SessionWindow(job, plain=True)
        self.session.finished.connect(ended)
        self.session.show()
        self.hide()

    def _calibrated(self, outcome: Result | SpellerError) -> None:
        better = not isinstance(outcome, SpellerError) and outcome["saved"]
        self.best = outcome if better and isinstance(outcome, dict) else self.best
        self._show(Good if self.best else Trouble)
        page, weak = self.page, isinstance(outcome, NoResponse)
        if best := self.best:
            speed, lines = best["expected_characters_per_minute"], []
            if speed is not None:
                errors = max(1, 100 * (1 - best["expected_accuracy"]))
                lines += [page.text("expected", speed, errors)]
                lines += [page.text(best["preset"]) * (self.answers.preset is None)]
            elif best["accuracy"] is not None:
                lines += [page.text("recognised", 100 * best["accuracy"])]
            weak = speed is not None and speed < wizard.WEAK
            page.body.setText("\n\n".join(filter(None, lines)))
            page.message.setText(page.text("no-better") * (not better))
        else:
            page.body.setText(page.text("no-response") * weak or str(outcome))
        if weak and self.answers.preset is None:
            self._offer_more()
        self.show()

    def _offer_more(self) -> None:
        if self._keyboard == wizard.CHIRP:
            return
        larger = wizard.KEYBOARDS[wizard.KEYBOARDS.index(self._keyboard or "everyday") + 1 :]

        def try_next(keyboard: str | None, ssvep: bool) -> None:
            self._keyboard, self._ssvep = keyboard, ssvep
            self._guarded(self._calibrate)

        if not self._ssvep:
            self.offers["ssvep"] = button(
                self.page.text("ssvep"), lambda: try_next(self._keyboard, True)
            )
        else:
            self.offers["chirp"] = button(
                self.page.text("chirp"), lambda: try_next(wizard.CHIRP, False)
            )
        if larger:
            self.offers["larger"] = button(
                self.page.text("larger"), lambda: try_next(larger[0], False)
            )
        if self.offers and self.best:
            self.page.column.addWidget(label(self.page.text("weak"), "body", wrap=True))
        for offer in self.offers.values():
            self.page.column.addWidget(offer)

    def _spelt(self, outcome: Result | SpellerError) -> None:
        if isinstance(outcome, SpellerError):
            self.page.message.setText(str(outcome))
            self.show()
        else:
            self.close()

    def _cancel(self) -> None:
        self.close()

    def closeEvent(self, event: QCloseEvent | None) -> None:
        if self.session:
            self._leaving = True
            self.session.close()
        elif self._timer.isActive():
            self._timer.stop()
            self._leave()
            self.finished.emit(self.best or RunError("The set-up ended with no new calibration."))
