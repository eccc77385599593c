"""The dialog in which a caregiver picks a keyboard by its picture."""

from PyQt5.QtCore import QSize, Qt
from PyQt5.QtGui import QIcon
from PyQt5.QtWidgets import (
    QButtonGroup,
    QDialog,
    QGridLayout,
    QHBoxLayout,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from speller.catalogue import N_, _
from speller.gui.fitting import fit, scrolling
from speller.gui.preview import picture
from speller.gui.theme import button, label
from speller.profile import personal
from speller.profile.profiles import Profile
from speller.selection.system import build_system
from speller.settings.flickers import keyboard_of

KEYBOARDS = {
    "everyday": (N_("All letters"), N_("The fastest. One look for each letter.")),
    "everyday-8": (N_("Eight large keys"), N_("For an unsteady gaze. Two looks for a letter.")),
    "everyday-4": (N_("Four very large keys"), N_("For poor sight. About three looks.")),
    "ring": (N_("Still keys in a ring"), N_("Only the ring flickers. Much slower.")),
}
_PICTURE = QSize(272, 153)


class KeyboardDialog(QDialog):
    """Shows the keyboards to choose from.

    Once accepted, the choice is in the profile, unless it `needs_calibration`.
    """

    def __init__(self, profile: Profile, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Speller – {profile.name}")
        self._profile, self.choices = profile, dict[str, QToolButton]()
        self._group, grid = QButtonGroup(self), QGridLayout(inside := QWidget())
        for number, name in enumerate(KEYBOARDS):
            grid.addWidget(self._choice(name), number // 2, number % 2)
        self.message = label(role="notice", wrap=True)
        self.use = button(_("Use this one"), self._use, "main")
        self.use.setDefault(True)
        row = QHBoxLayout()
        row.addWidget(self.message, 1)
        row.addWidget(button(_("Cancel"), self.reject))
        row.addWidget(self.use)
        column = QVBoxLayout(self)
        column.addWidget(scrolling(inside))
        column.addLayout(row)
        if own := self.choices.get(keyboard_of(personal.preset_for(profile, None, ()).name)):
            own.setChecked(True)
        self._group.buttonClicked.connect(self._refresh)
        self._refresh()
        fit(self, QSize(820, 560))

    def _choice(self, name: str) -> QToolButton:
        system = build_system(personal.preset_for(self._profile, name, ()))
        choice = self.choices[name] = QToolButton()
        choice.setText("\n".join(map(_, KEYBOARDS[name])))
        choice.setIcon(QIcon(picture(system.keyboard.scene(), system.settings.display)))
        choice.setIconSize(_PICTURE)
        choice.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
        choice.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        choice.setCheckable(True)
        self._group.addButton(choice)
        return choice

    @property
    def chosen(self) -> str | None:
        return next((name for name, choice in self.choices.items() if choice.isChecked()), None)

    @property
    def needs_calibration(self) -> bool:
        """Whether a keyboard is chosen that the person's calibration does not serve."""
        return bool(self.chosen) and not personal.calibration_serves(self._profile, self.chosen)

    def _refresh(self) -> None:
        self.use.setEnabled(bool(self.chosen))
        told = _("This one must be calibrated first.") if self.needs_calibration else ""
        self.message.setText(told)

    def _use(self) -> None:
        if not self.needs_calibration:
            with self._profile.changing() as preferences:
                preferences.keyboard = self.chosen
        self.accept()
