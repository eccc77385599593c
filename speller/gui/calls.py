"""The tab on calls for help, and the button that tries the alarm."""

import threading
from collections.abc import Callable

from PyQt5.QtCore import pyqtSignal
from PyQt5.QtWidgets import QComboBox, QFormLayout, QLineEdit, QPushButton, QWidget

from speller.catalogue import _
from speller.errors import InputError, SpellerError
from speller.gui.theme import label
from speller.settings.schema import OutputSettings, Settings

_EXAMPLE = "https://ntfy.sh/…"
CHECK_IN_MINUTES = (10, 30, 60, 120, 240, 480)


class TryAlarm(QPushButton):
    """Sounds the alarm and sends a test to other rooms, with the `outputs` as they are then.

    It emits `told` with what came of that, and holds up no window meanwhile.
    """

    told = pyqtSignal(str)
    _ended = pyqtSignal(str)

    def __init__(self, outputs: Callable[[], OutputSettings]) -> None:
        super().__init__(_("Try the alarm"))
        self._outputs = outputs
        self.setAutoDefault(False)
        self.clicked.connect(self._start)
        self._ended.connect(self._end)

    def _start(self) -> None:
        try:
            outputs = self._outputs()
        except SpellerError as error:
            self.told.emit(str(error))
            return
        self.setEnabled(False)
        self.told.emit(_("Trying the alarm…"))
        threading.Thread(target=self._try, args=(outputs,), daemon=True).start()

    def _try(self, outputs: OutputSettings) -> None:
        from speller.rig.caller import try_alarm  # It takes a while to load.

        self._ended.emit(try_alarm(outputs))

    def _end(self, report: str) -> None:
        self.setEnabled(True)
        self.told.emit(report)


class CallsTab(QWidget):
    """Where an alarm goes, and when Speller checks in. `change` is told each new setting."""

    def __init__(self, settings: Settings, change: Callable[[str, object], None]) -> None:
        super().__init__()
        self._outputs, form = settings.outputs, QFormLayout(self)
        form.setSpacing(12)
        self.address = QLineEdit(settings.outputs.alarm_url or "")
        self.address.setPlaceholderText(_EXAMPLE)
        self.address.textChanged.connect(
            lambda text: change("outputs.alarm_url", text.strip() or "null")
        )
        self.check_in = _check_in_choice(settings.keyboard.check_in_after)
        self.check_in.currentIndexChanged.connect(
            lambda index: change("keyboard.check_in_after", self.check_in.currentData() or "null")
        )
        self.try_alarm, self.result = TryAlarm(self.outputs), label(role="notice", wrap=True)
        self.try_alarm.told.connect(self.result.setText)
        form.addRow(_("Also send alarms to"), self.address)
        phone = _(
            "To hear a call in another room, install the app ntfy on your phone, subscribe to a "
            "topic whose name nobody could guess, and type its address here. It is sent nothing "
            "that the person wrote."
        )
        form.addRow("", label(phone, "faint", wrap=True))
        form.addRow(_("Check in after"), self.check_in)
        silence = _(
            "A person who cannot be heard may look just like one who rests. After this long with "
            "no sign from them, Speller asks for a look. If none comes, it calls you, once."
        )
        form.addRow("", label(silence, "faint", wrap=True))
        form.addRow("", self.try_alarm)
        form.addRow("", self.result)

    def outputs(self) -> OutputSettings:
        """The person's outputs with the address as it is typed. Raises InputError if it is none."""
        try:
            return OutputSettings(**self._outputs.model_dump() | {"alarm_url": self.address.text()})
        except ValueError:
            told = _("That is no web address. Write it like https://ntfy.sh/your-secret-topic.")
            raise InputError(told) from None


def _check_in_choice(seconds: float | None) -> QComboBox:
    choice = QComboBox()
    for each in sorted({60.0 * minutes for minutes in CHECK_IN_MINUTES} | {seconds or 3600}):
        in_hours = each >= 7200 and not each % 3600
        caption = _("{hours:.0f} hours") if in_hours else _("{minutes:.0f} minutes")
        choice.addItem(caption.format(hours=each / 3600, minutes=each / 60), each)
    choice.addItem(_("Never"), None)
    choice.setCurrentIndex(choice.findData(float(seconds)) if seconds else choice.count() - 1)
    return choice
