"""The operator's view beside the keyboard: the text, the figures, the signal and the evidence."""

import time

from PyQt5.QtCore import Qt
from PyQt5.QtWidgets import QGridLayout, QVBoxLayout, QWidget

from speller.acquisition.quality import Quality
from speller.catalogue import N_, _
from speller.decoding.stopping import Verdict
from speller.gui.head import Head
from speller.gui.plots import EegPlot, EvidencePlot
from speller.gui.theme import card, label
from speller.rig.advice import advice
from speller.rig.events import Event, Figures, InputUsed, Losses
from speller.rig.health import WORRYING_LOSS
from speller.signals import Block, Source
from speller.stimulus.scene import Scene

WIDTH = 300
_FIGURES = {
    "selections": (N_("Selections"), "{:.0f}"),
    "accuracy": (N_("Accuracy"), "{:.0%}"),
    "characters_per_minute": (N_("Characters a minute"), "{:.1f}"),
    "itr": (N_("ITR, bit/min"), "{:.0f}"),
}


class Panel(QWidget):
    """Shows a running job's text, figures and signal.

    `below` holds the evidence, for a wider place. A `plain` one shows a head, and no plots.
    """

    def __init__(self, plain: bool) -> None:
        super().__init__()
        self._plain = plain
        self._blocks: list[Block] = []
        self._verdict: Verdict | None = None
        self._signal, self._heard = "", 0.0
        self.text = label(wrap=True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.text.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        written, column = card(label(_("Text"), "faint"), self.text)
        self._figures, table = {name: label("–", "figure") for name in _FIGURES}, QGridLayout()
        for number, name in enumerate(() if plain else _FIGURES):
            table.addWidget(label(_(_FIGURES[name][0]), "faint"), number // 2 * 2, number % 2)
            table.addWidget(self._figures[name], number // 2 * 2 + 1, number % 2)
        column.addLayout(table)
        self._source, self._health = label("EEG", "faint"), label(role="faint", wrap=True)
        self._source.setFixedWidth(WIDTH - 24)
        self._health.setFixedHeight(50)
        self._eeg, self._evidence, self._head = EegPlot(), EvidencePlot(), Head()
        signal, column = card(self._source)
        column.addWidget(self._head if plain else self._eeg, 1)
        column.addWidget(self._health)
        self.below, column = card(label(_("Evidence for each key"), "faint"), margin=8)
        column.addWidget(self._evidence, 1)
        self.below.setMinimumHeight(112)
        side = QVBoxLayout(self)
        side.setContentsMargins(0, 0, 0, 0)
        side.addWidget(written)
        side.addWidget(signal, 1)
        side.addStretch()
        self._signal_card = signal

    def take(self, event: Event) -> None:
        """Take in an event. The plots follow at the next `redraw`."""
        match event:
            case Block():
                self._blocks.append(event)
            case InputUsed(way):
                self._signal_card.setVisible(way.flickers)
            case Verdict():
                self._verdict = event
            case Source(name, channels, srate):
                self._blocks.clear()
                self._eeg.connect_to(event)
                self._source.setText(
                    _("{name}\n{channels} channels, {srate:.0f} Hz").format(
                        name=name, channels=len(channels), srate=srate
                    )
                )
            case Scene():
                self._evidence.set_keys(event)
                self.text.setText(event.text[-120:].replace("\n", " "))
            case Quality(channels, states):
                self._head.show_quality(event)
                told = advice(dict(zip(channels, states, strict=True)))
                self._signal = told[0] if told else _("The signal is good.")
            case Losses(lost, late):
                losses = _("Samples lost {lost:.1%}, frames late {late:.1%}").format(
                    lost=lost, late=late
                )
                shown = not self._plain or max(lost, late) > WORRYING_LOSS
                self._health.setText(f"{self._signal}\n{losses}" if shown else self._signal)
            case Figures(values):
                for name, (_caption, form) in _FIGURES.items():
                    self._figures[name].setText(
                        "–" if values[name] is None else form.format(values[name])
                    )

    def redraw(self) -> None:
        """Draw all that was taken since the last call."""
        blocks, verdict, self._blocks, self._verdict = self._blocks, self._verdict, [], None
        if blocks:
            self._heard = time.monotonic()
        elif time.monotonic() - self._heard > 2:
            self._head.show_quality(None)
            self._health.setText(_("No signal."))
        if blocks and not self._plain:
            self._eeg.add(Block.join(blocks))
            self._eeg.redraw()
        if verdict and not self._plain:
            self._evidence.show_verdict(verdict)
