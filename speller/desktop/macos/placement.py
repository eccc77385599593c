"""The keyboard as a window of its own, which opens over its stage and floats above all others.

macOS lets no program put its window into another's.
"""

from typing import Any

import AppKit

from speller.desktop.interface import Stage


class WindowPlacement:
    """The `Placement` of macOS."""

    opens_hidden = False
    handle: int | None = None

    def __init__(self, stage: Stage | None) -> None:
        self._stage = stage

    def adopt(self, window: Any) -> None:
        self._window = AppKit.NSWindow(c_void_p=window._nswindow.ptr)
        if self._stage:
            # Cocoa counts upwards from the foot of the first screen.
            top = AppKit.NSScreen.screens()[0].frame().size.height - self._stage.y
            self._window.setFrameOrigin_((self._stage.x, top - window.height))
            self._window.setLevel_(AppKit.NSFloatingWindowLevel)

    def follow(self) -> None:
        """Do nothing: the window stays where it is put."""

    def is_visible(self) -> bool:
        return bool(self._window.occlusionState() & AppKit.NSWindowOcclusionStateVisible)

    def bring_forward(self) -> None:
        self._window.deminiaturize_(None)
        self._window.orderFrontRegardless()
