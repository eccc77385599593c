"""A still picture of how the keys will look, with every other one alight."""

from PyQt5.QtCore import QRectF, Qt
from PyQt5.QtGui import QBrush, QColor, QPainter, QPaintEvent
from PyQt5.QtWidgets import QWidget

from speller.display.composition import compose
from speller.display.items import Words
from speller.settings.schema import DisplaySettings
from speller.stimulus.scene import Scene

SIZE = (400, 225)


class Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._scene, self._display = Scene(), DisplaySettings()
        self.setFixedSize(*SIZE)

    def show_look(self, scene: Scene, display: DisplaySettings) -> None:
        self._scene, self._display = scene, display
        self.update()

    def _colour(self, lit: bool) -> QColor:
        value = (0.5 + self._display.contrast * (lit - 0.5)) ** (1 / self._display.gamma)
        return QColor.fromRgbF(*(value * part for part in self._display.tint))

    def paintEvent(self, event: QPaintEvent | None) -> None:
        painter, picture = QPainter(self), compose(self._scene, SIZE, True, self._display)
        painter.fillRect(self.rect(), QColor("black"))
        painter.setPen(Qt.PenStyle.NoPen)
        for number, (rect, patch) in enumerate(p for p in picture.flickering if p[1].selectable):
            side, lit = min(rect.width, rect.height), number % 2 == 0 and not patch.still
            box = QRectF(rect.x, rect.y, rect.width, rect.height)
            brushes = [
                QBrush(self._colour(lit)),
                QBrush(self._colour(not lit), Qt.BrushStyle.Dense4Pattern),
            ]
            for brush in brushes[: 1 + (self._display.pattern == "checks")]:
                painter.setBrush(brush)
                painter.drawEllipse(
                    box.center(), side / 2, side / 2
                ) if patch.sector else painter.drawRect(box)
        for words in (item for item in picture.over if isinstance(item, Words)):
            font, rect = painter.font(), words.rect
            font.setPixelSize(
                max(5, round(min(words.size, 1.7 * rect.width / max(1, len(words.text)))))
            )
            painter.setFont(font)
            painter.setPen(QColor.fromRgbF(*words.colour))
            painter.drawText(
                QRectF(rect.x, rect.y, rect.width, rect.height),
                Qt.AlignmentFlag.AlignCenter,
                words.text,
            )
