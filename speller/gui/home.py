"""The home window: one button to set a person up, and from then on one to spell.

Each action imports what it needs itself, so that the window shows before SciPy has loaded.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PyQt5.QtCore import pyqtSignal
from PyQt5.QtGui import QCloseEvent
from PyQt5.QtWidgets import (
    QComboBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QMenu,
    QVBoxLayout,
    QWidget,
)

from speller.errors import InputError, SpellerError
from speller.gui import manage
from speller.gui.theme import button, card, label
from speller.settings.presets import preset_names
from speller.storage.profiles import Profile, profile_names

if TYPE_CHECKING:
    from speller.gui.session import SessionWindow
    from speller.gui.wizard.window import Wizard
    from speller.procedures.jobs import Job, Result


class HomeWindow(QWidget):
    closed = pyqtSignal()

    def __init__(self, overrides: Sequence[str] = (), local: bool = True) -> None:
        super().__init__()
        self.setWindowTitle("Speller")
        self._overrides, self._leaving = list(overrides), False
        self.session: SessionWindow | Wizard | None = None
        self.person, self.keyboard, self.goal = QComboBox(), QComboBox(), QLineEdit()
        self.keyboard.addItem("The one that suits the person", None)
        for name in preset_names():
            self.keyboard.addItem(name, name)
        self.goal.setPlaceholderText("Leave empty to write freely")
        self.message = label(role="notice", wrap=True)
        self.spell = button("Start writing", partial(self._try, self._spell), "main")
        self.calibrate = button("Calibrate again", partial(self._try, self._calibrate))
        self.first = button("Set up a person", self._set_up, "main")
        self.another = button("Set up another person", self._set_up)
        self.settings = button("Comfort, phrases, words", partial(self._try, self._personal))
        self.demo = button("Watch a demo", partial(self._try, self._demo))
        self.mouse = button("Try it with the mouse", partial(self._try, self._mouse))
        for demo in (self.demo, self.mouse):
            demo.setVisible(local)  # A demo must not publish on a network.
        self._arrange()
        self._list_people()

    def _arrange(self) -> None:
        self._known, inside = card(
            label("Who is writing?", "heading"), self.person, self.spell, margin=20
        )
        row = QHBoxLayout()
        row.addWidget(self.calibrate)
        row.addWidget(self.settings)
        inside.addLayout(row)
        inside.setSpacing(12)
        needs = "You need the headset, and about five minutes. Every step is explained."
        self._new, inside = card(label(needs, "body", wrap=True), self.first, margin=20)
        inside.setSpacing(20)
        for main in (self.spell, self.first):
            main.setMinimumHeight(56)
        expert, inside = card(margin=20)
        form = QFormLayout()
        form.addRow(label("Keyboard"), self.keyboard)
        form.addRow(label("Text to copy"), self.goal)
        inside.addLayout(form)
        expert.hide()
        more, menu = button("More", lambda: None), QMenu(self)
        for caption, action in manage.actions(self, self._profile).items():
            menu.addAction(caption, partial(self._try, action))
        menu.addAction(
            "Other keyboards and copy tasks", lambda: expert.setHidden(expert.isVisible())
        )
        menu.addAction("Play the maze", partial(self._try, self._maze))
        more.setMenu(menu)
        self.message.setMinimumHeight(64)
        actions = QHBoxLayout()
        actions.addWidget(self.demo)
        actions.addWidget(self.mouse)
        actions.addStretch()
        actions.addWidget(self.another)
        actions.addWidget(more)
        column = QVBoxLayout(self)
        column.setContentsMargins(32, 24, 32, 24)
        column.addWidget(label("Speller", "title"))
        column.addWidget(label("Write by looking at the keys."))
        column.addSpacing(12)
        for widget in (self._known, self._new, expert):
            column.addWidget(widget)
        column.addWidget(self.message, 1)
        column.addLayout(actions)
        self.setMinimumWidth(680)

    def _list_people(self, name: str = "") -> None:
        name, names = name or self.person.currentText(), profile_names()
        self.person.clear()
        self.person.addItems(names)
        if name not in names and names:
            name = max(names, key=lambda known: Profile(known).folder.stat().st_mtime)
        self.person.setCurrentText(name)
        for widget in (self._known, self.another):
            widget.setVisible(bool(names))
        self._new.setVisible(not names)

    def _try(self, action: Callable[[], str | None]) -> None:
        try:
            self.message.setText(action() or "")
        except SpellerError as error:
            self.message.setText(str(error))
        self._list_people()

    def _profile(self) -> Profile:
        if not self.person.currentText():
            raise InputError("Set up a person first.")
        return Profile(self.person.currentText())

    def _set_up(self, name: str = "") -> None:
        from speller.gui.wizard.page import Answers
        from speller.gui.wizard.window import Wizard

        self._open(Wizard(Answers(name, None, self.keyboard.currentData(), self._overrides)))

    def _calibrate(self) -> None:
        self._set_up(self._profile().name)

    def _personal(self) -> None:
        from speller.gui.personal import PersonalDialog

        PersonalDialog(self._profile(), self).open()

    def _spell(self) -> None:
        from speller.procedures import jobs, wizard
        from speller.procedures.personal import preset_for

        profile, name, goal = self._profile(), self.keyboard.currentData(), self.goal.text().strip()
        preset, stream = preset_for(profile, name, self._overrides), wizard.usual_stream(profile)
        if name or goal:
            self._start(jobs.spelling_job(profile, preset, stream, True, goal or None))
        elif profile.calibrated:
            self._start(wizard.daily_job(profile, preset, stream, first=False))
        else:
            self._calibrate()

    def _maze(self) -> None:
        from speller.procedures import jobs, wizard
        from speller.procedures.personal import preset_for

        profile = self._profile()
        preset, stream = preset_for(profile, "maze", self._overrides), wizard.usual_stream(profile)
        self._start(replace(jobs.spelling_job(profile, preset, stream, True), plain=True))

    def _demo(self) -> None:
        from speller.procedures.demo import DEMO_TEXT, demo_job

        text = self.goal.text().strip() or DEMO_TEXT
        self._start(demo_job(self.keyboard.currentData(), self._overrides, True, text))

    def _mouse(self) -> None:
        from speller.procedures.demo import mouse_job

        job = mouse_job(
            self.keyboard.currentData(), self._overrides, True, self.goal.text().strip()
        )
        self._start(replace(job, plain=True))

    def _start(self, job: Job) -> None:
        from speller.gui.overlay import window_for

        self._open(window_for(job))

    def _open(self, window: SessionWindow | Wizard) -> None:
        self.session = window
        window.finished.connect(self._finished)
        window.show()
        self.hide()

    def _finished(self, outcome: Result | SpellerError) -> None:
        self.session = None
        if self._leaving:
            self.close()
            return
        if isinstance(outcome, SpellerError):
            self.message.setText(str(outcome))
        elif "errors" in outcome:
            ended = "Finished" if outcome["completed"] else "Stopped"
            self.message.setText(
                f"{ended} after {outcome['seconds']:.0f} s. Wrong moves: {outcome['errors']}."
            )
        elif "text" in outcome:
            self.message.setText(f"Written: {outcome['text'][-200:] or 'nothing'}")
        else:
            self.message.setText("The calibration is saved.")
        self._list_people(outcome.get("profile", "") if isinstance(outcome, dict) else "")
        self.show()

    def closeEvent(self, event: QCloseEvent | None) -> None:
        if self.session:
            self._leaving = True
            self.session.close()
        else:
            self.closed.emit()
