"""Windows that fit any screen, however it is scaled."""

from PyQt5.QtCore import QMargins, QRect, QSize
from PyQt5.QtWidgets import QApplication, QFrame, QScrollArea, QWidget

_FRAME = QMargins(6, 34, 6, 6)
"""What a window's border and title take, at most, on the usual desktops."""


def room() -> QRect:
    """Where a window's inside can lie."""
    screen = QApplication.primaryScreen()
    assert screen is not None
    return screen.availableGeometry().marginsRemoved(_FRAME)


def fit(window: QWidget, size: QSize) -> None:
    """Give a window that size, or as much as there is, in the middle of the screen."""
    place = QRect(room().topLeft(), size.boundedTo(room().size()))
    place.moveCenter(room().center())
    window.resize(place.size())
    window.move(place.marginsAdded(_FRAME).topLeft())


def scrolling(inside: QWidget) -> QScrollArea:
    """Wrap a widget in an area that scrolls only where the screen is too small."""
    area = QScrollArea()
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setWidgetResizable(True)
    area.setWidget(inside)
    return area
