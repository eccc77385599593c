"""A head from above, with each electrode's state as a colour and a sign."""

import math

from PyQt5.QtCore import QPointF, QRectF, Qt
from PyQt5.QtGui import QColor, QPainter, QPaintEvent, QPen, QPolygonF
from PyQt5.QtWidgets import QWidget

from speller.acquisition.channels import position
from speller.acquisition.quality import UNUSABLE, Quality
from speller.gui import theme


class Head(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.quality: Quality | None = None
        self.setMinimumSize(160, 160)

    def show_quality(self, quality: Quality | None) -> None:
        self.quality = quality
        self.update()

    def paintEvent(self, event: QPaintEvent | None) -> None:
        painter = QPainter(self)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        radius = min(self.width(), self.height()) * 0.43
        painter.translate(self.width() / 2, self.height() / 2)
        painter.setPen(QPen(QColor(theme.FAINT), 2))
        painter.drawEllipse(QPointF(0, 0), radius, radius)
        nose = ((-0.12, -0.99), (0, -1.13), (0.12, -0.99))
        painter.drawPolyline(QPolygonF([QPointF(x * radius, y * radius) for x, y in nose]))
        names, states = (self.quality.channels, self.quality.states) if self.quality else ((), ())
        size, font = radius * (0.105 if len(names) <= 20 else 0.06), painter.font()
        across = math.ceil(math.sqrt(len(names)))
        for number, (name, state) in enumerate(zip(names, states, strict=True)):
            # Electrodes without a known place stand in rows.
            row, column = divmod(number, across)
            x, y = position(name) or (
                1.3 * (column + 0.5) / across - 0.65,
                0.65 - 1.3 * (row + 0.5) / across,
            )
            box = QRectF(x * radius - size, -y * radius - size, 2 * size, 2 * size)
            bad, good = state in UNUSABLE, state == "good"
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(
                QColor(theme.ACCENT if good else theme.DANGER if bad else theme.WARNING)
            )
            painter.drawEllipse(box) if good else painter.drawRect(box)
            painter.setPen(QColor("#101318"))
            font.setPixelSize(max(6, round(size * (0.8 if len(name) < 4 else 0.6))))
            painter.setFont(font)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, name[:4])
            if not good:
                painter.setPen(QColor(theme.TEXT))
                font.setPixelSize(round(1.3 * size))
                painter.setFont(font)
                painter.drawText(
                    box.translated(0, -1.7 * size),
                    Qt.AlignmentFlag.AlignCenter,
                    "✕" if bad else "!",
                )
