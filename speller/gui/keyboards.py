"""The dialog in which a caregiver picks a keyboard by its picture."""

from dataclasses import replace

from PyQt5.QtCore import QSize, Qt
from PyQt5.QtGui import QIcon
from PyQt5.QtWidgets import (
    QButtonGroup,
    QCheckBox,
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
from speller.selection.first_view import first_view
from speller.selection.system import build_system
from speller.settings.ways import ONE_LIGHT, TWO_KEYS, Axis, Way

KEYBOARDS = {
    "everyday": (N_("All letters"), N_("The fastest. One look for each letter.")),
    "everyday-8": (N_("Eight large keys"), N_("For an unsteady gaze. Two looks for a letter.")),
    "everyday-4": (N_("Four very large keys"), N_("For poor sight. About three looks.")),
    "ring": (N_("Still keys in a ring"), N_("Only the ring flickers. Much slower.")),
    TWO_KEYS: (N_("Two keys"), N_("For looking only one way or the other.")),
    ONE_LIGHT: (N_("One light"), N_("The choices come up in turn, spoken.")),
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
        self._own = Way.of(personal.preset_for(profile, None, ()))
        self.upright = QCheckBox(_("Up and down, in place of left and right"))
        self.upright.setChecked(self._own.axis == "vertical")
        self.upright.toggled.connect(self._draw)
        offered = [name for name in KEYBOARDS if name != "ring" or self._own.kind == "eeg"]
        for number, name in enumerate(offered):
            grid.addWidget(self._choice(name), number // 3, number % 3)
        self._draw()
        self.message = label(role="notice", wrap=True)
        self.use = button(_("Use this one"), self._use, "main")
        self.use.setDefault(True)
        row = QHBoxLayout()
        row.addWidget(self.upright)
        row.addWidget(self.message, 1)
        row.addWidget(button(_("Cancel"), self.reject))
        row.addWidget(self.use)
        column = QVBoxLayout(self)
        column.addWidget(scrolling(inside))
        column.addLayout(row)
        if own := self.choices.get(self._own.keyboard):
            own.setChecked(True)
        self._group.buttonClicked.connect(self._refresh)
        self._refresh()
        fit(self, QSize(1060, 560))

    def _choice(self, name: str) -> QToolButton:
        choice = self.choices[name] = QToolButton()
        choice.setText("\n".join(map(_, KEYBOARDS[name])))
        choice.setIconSize(_PICTURE)
        choice.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
        choice.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        choice.setCheckable(True)
        self._group.addButton(choice)
        return choice

    @property
    def _axis(self) -> Axis:
        return "vertical" if self.upright.isChecked() else "horizontal"

    def _draw(self) -> None:
        for name, choice in self.choices.items():
            preset = personal.preset_for(self._profile, name, [f"input.axis={self._axis}"])
            choice.setIcon(
                QIcon(picture(first_view(build_system(preset)), preset.settings.display))
            )

    @property
    def chosen(self) -> str | None:
        return next((name for name, choice in self.choices.items() if choice.isChecked()), None)

    @property
    def way(self) -> Way:
        """The person's way in, with the keyboard and the axis that are chosen."""
        return replace(self._own, keyboard=self.chosen or self._own.keyboard, axis=self._axis)

    @property
    def needs_calibration(self) -> bool:
        """Whether a keyboard is chosen that the person's calibration does not serve."""
        has_headset = self._own.kind != "tracker"
        return bool(self.chosen and has_headset) and not personal.calibration_serves(
            self._profile, self.chosen
        )

    def _refresh(self) -> None:
        self.use.setEnabled(bool(self.chosen))
        self.upright.setVisible(self.chosen in (TWO_KEYS, ONE_LIGHT))
        told = _("This one must be calibrated first.") if self.needs_calibration else ""
        self.message.setText(told)

    def _use(self) -> None:
        if self.chosen and not self.needs_calibration:
            with self._profile.changing() as preferences:
                personal.choose_way(preferences, self.way)
        self.accept()
