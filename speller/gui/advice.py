"""The home window's offers of fewer keys: after a bad day, and after days of growing errors."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PyQt5.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from speller.catalogue import _
from speller.gui.theme import button, label
from speller.profile.profiles import Profile
from speller.profile.trend import growing_errors
from speller.settings.ways import KEYBOARDS, TWO_KEYS, YES_NO, Way


class Advice(QWidget):
    """A line of advice, and buttons that each offer another way in. It hides while it has none."""

    def __init__(self) -> None:
        super().__init__()
        self.text, self._row = label(role="notice", wrap=True), QHBoxLayout()
        self.offers: dict[str, QPushButton] = {}
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.text)
        column.addLayout(self._row)
        self.hide()

    def offer(self, text: str = "", offers: dict[str, Callable[[], None]] | None = None) -> None:
        """Show this text and these buttons, by their captions, in place of any before."""
        for old in self.offers.values():
            old.hide()
            old.deleteLater()  # It may be the one that was just pressed.
        self.offers = {caption: button(caption, act) for caption, act in (offers or {}).items()}
        for new in self.offers.values():
            self._row.addWidget(new)
        self.text.setText(text)
        self.setVisible(bool(text))

    def on_bad_day(self, own: Way, start: Callable[[Way], None]) -> None:
        """Offer larger keys, two keys, and yes and no, each for one session."""
        fewer = (w for w in own.steps_down() if w.axis == own.axis)
        ways = [way for way in fewer if way.keyboard in (KEYBOARDS[-1], TWO_KEYS)]
        ways.append(replace(own, keyboard=YES_NO))
        offers: dict[str, Callable[[], None]] = {_(way.name): partial(start, way) for way in ways}
        self.offer(_("Or start with fewer keys, just for now:"), offers)

    def on_trend(
        self, profile: Profile, own: Way, choose: Callable[[Way], None], set_up: Callable[[], None]
    ) -> None:
        """Say so if errors have been growing for days, and offer the next step."""
        if (shares := growing_errors(profile.preferences)) is None:
            self.offer()
            return
        told = _(
            "For some days, {name} has had to undo more: {now:.0f} keys in 100, where it was "
            "{before:.0f}. Another way in may be easier now."
        ).format(name=profile.name[:30], before=100 * shares[0], now=100 * shares[1])
        offers: dict[str, Callable[[], None]] = {}
        if step := next((way for way in own.steps_down() if way.axis == own.axis), None):
            offers[_("Go over to: {name}").format(name=_(step.name))] = partial(choose, step)
        if not step or own.kind == "tracker":
            offers[_("Try a headset") if own.kind == "tracker" else _("Try another way in")] = (
                set_up
            )
        self.offer(told, offers)
