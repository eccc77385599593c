"""What an experimenter has beyond an operator: steps, notes, questions, and a still keyboard."""

from collections.abc import Callable

from PyQt5.QtCore import QRectF, Qt
from PyQt5.QtGui import QColor, QPainter, QPaintEvent, QPen
from PyQt5.QtWidgets import (
    QHBoxLayout,
    QLineEdit,
    QWidget,
)

from speller.gui import theme
from speller.gui.questionnaire import Questionnaire
from speller.gui.theme import button, label
from speller.rig.console import ExperimenterInput
from speller.rig.events import StudyStep
from speller.signals import Array
from speller.stimulus.scene import Rect, Scene


class Mirror(QWidget):
    """The participant's screen without its flicker. Keys fill with their evidence."""

    def __init__(self) -> None:
        super().__init__()
        self.scene = Scene()
        self.progress: Array | None = None

    def show_scene(self, scene: Scene, progress: Array | None = None) -> None:
        """Draw this scene, with each key filled as far as its `progress`."""
        self.scene, self.progress = scene, progress
        self.update()

    def paintEvent(self, event: QPaintEvent | None) -> None:
        painter, scene = QPainter(self), self.scene
        centred = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
        painter.setPen(QColor(theme.TEXT))
        painter.drawText(QRectF(self.rect()), centred, f"{scene.title}\n\n{scene.message}")
        for patch in (patch for patch in scene.patches if not patch.sector):
            rect = Rect(0, 0, self.width(), self.height()).part(patch.rect).padded(-2, -2)
            box, code = QRectF(rect.x, rect.y, rect.width, rect.height), patch.code
            painter.fillRect(box, QColor(theme.LINE if code is not None else theme.PANEL))
            if code is not None and self.progress is not None and code < len(self.progress):
                empty = rect.height * (1 - self.progress[code])
                painter.fillRect(box.adjusted(0, empty, 0, 0), QColor("#217a48"))
            if code is not None and code == scene.cue:
                painter.setPen(QPen(QColor(theme.ACCENT), 2))
                painter.drawRect(box)
            painter.setPen(QColor(theme.TEXT))
            painter.drawText(box, centred, patch.label)


class Controls(QWidget):
    """The experimenter's row: the step's title, a field for notes, Repeat and Skip.

    `nudge` ends any wait for the space bar, so that a command is heard.
    """

    def __init__(self, console: ExperimenterInput, nudge: Callable[[], None]) -> None:
        super().__init__()
        self._console, self._nudge = console, nudge
        self.questions: Questionnaire | None = None
        self.stage, self.note = label(), QLineEdit()
        self.note.setPlaceholderText("A note for the recording; Enter saves it")
        self.note.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.note.returnPressed.connect(self._save_note)
        self.repeat = button("Repeat", lambda: self._command("repeat"))
        self.skip = button("Skip", lambda: self._command("skip"))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.stage)
        row.addWidget(self.note, 1)
        for control in (self.repeat, self.skip):
            control.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            row.addWidget(control)

    def _save_note(self) -> None:
        if self.note.text().strip():
            self._console.notes.put(self.note.text())
        self.note.clear()
        self.window().setFocus()  # type: ignore[union-attr]

    def _command(self, command: str) -> None:
        if self.stage.text() and self._console.commands.empty():
            self._console.commands.put(command)
            self._nudge()

    def show_stage(self, stage: StudyStep) -> None:
        """Show a step's title, and open its questionnaire if it has one."""
        self.stage.setText(stage.title)
        if self.questions:
            self.questions.accept()
        self.questions = Questionnaire(stage.items, self._console, self) if stage.items else None
        if self.questions:
            self.questions.show()
