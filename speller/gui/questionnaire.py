"""The form on which an experimenter enters a participant's answers."""

from PyQt5.QtCore import QSize, Qt
from PyQt5.QtWidgets import (
    QButtonGroup,
    QDialog,
    QHBoxLayout,
    QLayout,
    QLineEdit,
    QPlainTextEdit,
    QRadioButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from speller.errors import InputError
from speller.gui.fitting import fit
from speller.gui.theme import button, label
from speller.rig.console import ExperimenterInput
from speller.settings.protocol import Item


class Questionnaire(QDialog):
    """A form with a step's questions, whose answers go to the study.

    An item may be left without an answer. The form stays open until Done.
    """

    def __init__(
        self, items: tuple[Item, ...], console: ExperimenterInput, parent: QWidget
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Questions")
        self._items, self._console = items, console
        self.groups = [QButtonGroup(self) for _ in items]
        self.fields: dict[str, QLineEdit | QPlainTextEdit] = {}
        column = QVBoxLayout(sheet := QWidget())
        for item, group in zip(items, self.groups, strict=True):
            column.addWidget(label(item.question, "heading", wrap=True))
            column.addLayout(self._field(item) if item.answer else _buttons(item, group, sheet))
            column.addSpacing(14)
        column.addStretch()
        area = QScrollArea()
        area.setWidget(sheet)
        area.setWidgetResizable(True)
        self.problem, self.finish = label(wrap=True), button("Done", self._send, "main")
        self.problem.hide()
        self.finish.setAutoDefault(False)  # Enter after a number must not end the form.
        outer = QVBoxLayout(self)
        for widget in (area, self.problem, self.finish):
            outer.addWidget(widget)
        self.setWindowFlag(Qt.WindowType.WindowStaysOnTopHint)  # As the keyboard may be.
        fit(self, QSize(720, min(620, 130 + 110 * len(items))))

    def _field(self, item: Item) -> QLayout:
        self.fields[item.name] = field = QPlainTextEdit() if item.answer == "text" else QLineEdit()
        (row := QHBoxLayout()).addWidget(field)
        if isinstance(field, QPlainTextEdit):
            field.setTabChangesFocus(True)
            field.setFixedHeight(4 * field.fontMetrics().lineSpacing())
        else:
            field.setPlaceholderText(
                "{:g} to {:g}".format(*item.between) if item.between else "A number"
            )
            row.addStretch(1)
        return row

    def _send(self) -> None:
        answers: dict[str, float | str] = {}
        answer: float | str | None
        for item, group in zip(self._items, self.groups, strict=True):
            if (field := self.fields.get(item.name)) is None:
                answer = item.answers[group.checkedId()] if group.checkedId() >= 0 else None
            else:
                text = field.text() if isinstance(field, QLineEdit) else field.toPlainText()
                try:
                    answer = item.typed(text)
                except InputError as error:
                    self.problem.setText(f"{item.question}  {error}")
                    self.problem.show()
                    field.setFocus()
                    return
            if answer is not None:
                answers[item.name] = answer
        self._console.answers.put(answers)
        self.accept()

    def reject(self) -> None:
        """Ignore Esc and the close button, which would leave the study waiting for ever."""


def _buttons(item: Item, group: QButtonGroup, sheet: QWidget) -> QLayout:
    row = QHBoxLayout() if item.likert else QVBoxLayout()
    ends = [label(word, "faint") for word in item.likert or ()]
    for number, answer in enumerate(item.answers):
        group.addButton(QRadioButton(str(answer).replace("&", "&&"), sheet), number)
    for widget in (*ends[:1], *group.buttons(), *ends[1:]):
        row.addWidget(widget)
    return row
