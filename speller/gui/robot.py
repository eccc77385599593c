"""An example receiver for driving: a robot on the screen, which stops when the heartbeat does."""

import cmath
import json
import math
import time
from contextlib import suppress

from PyQt5.QtCore import QPointF, QTimer
from PyQt5.QtGui import QColor, QPainter, QPaintEvent, QPolygonF
from PyQt5.QtNetwork import QHostAddress, QUdpSocket
from PyQt5.QtWidgets import QWidget

from speller.errors import RunError
from speller.gui import theme

TIMEOUT = 0.5
_MOTIONS = {"forward": (1.5, 0), "back": (-1.5, 0), "left": (0, -0.03), "right": (0, 0.03)}


class Robot(QWidget):
    """A window with a robot that obeys the commands which reach a local UDP port."""

    def __init__(self, port: int) -> None:
        super().__init__()
        self.socket = QUdpSocket(self)
        if not self.socket.bind(QHostAddress("127.0.0.1"), port):
            raise RunError(
                f"Port {port} cannot be used ({self.socket.errorString()}). Give another."
            )
        self.setWindowTitle(f"Robot on 127.0.0.1:{self.socket.localPort()}")
        self.resize(420, 420)
        self.command, self.place, self._heading, self._heard = "stop", 0j, -1j, -math.inf
        timer = QTimer(self)
        timer.timeout.connect(self._tick)
        timer.start(30)

    def _tick(self) -> None:
        while self.socket.hasPendingDatagrams():
            with suppress(ValueError, LookupError, TypeError):
                self.command = str(json.loads(self.socket.readDatagram(512)[0])["command"])
                self._heard = time.monotonic()
        if time.monotonic() - self._heard > TIMEOUT:
            self.command = "stop"
        speed, turn = _MOTIONS.get(self.command, (0, 0))
        self._heading *= cmath.exp(1j * turn)
        self.place += speed * self._heading
        self.update()

    def paintEvent(self, event: QPaintEvent | None) -> None:
        painter, width, height = QPainter(self), self.width(), self.height()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.drawText(12, 24, self.command)
        middle = complex(
            (self.place.real + width / 2) % width, (self.place.imag + height / 2) % height
        )
        points = (middle + self._heading * corner for corner in (24, -16 + 15j, -8, -16 - 15j))
        painter.setBrush(QColor(theme.ACCENT))
        painter.drawPolygon(QPolygonF([QPointF(point.real, point.imag) for point in points]))
