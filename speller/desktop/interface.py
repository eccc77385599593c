"""The protocols that the modules for X11, Windows and macOS each implement."""

from dataclasses import dataclass
from typing import Any, Protocol

PROBES = tuple((x, y) for x in (0.15, 0.5, 0.85) for y in (0.3, 0.6, 0.88))
"""Places among the keys, in fractions of the window, that are checked for what lies on top."""
MOST_COVERED = 2
"""How many of the `PROBES` may be covered while the keyboard counts as visible.

A notification in a corner must not leave anyone without a keyboard.
"""


@dataclass(frozen=True)
class Stage:
    """The keyboard's place within the session's window: a native widget, and its top left."""

    handle: int
    x: int
    y: int


class Placement(Protocol):
    """Keeps the keyboard's window on its stage, or if it has none, where it opened."""

    opens_hidden: bool
    """Whether the window must be created hidden, for `adopt` to show."""
    handle: int | None

    def adopt(self, window: Any) -> None:
        """Take charge of pyglet's window."""

    def follow(self) -> None:
        """Keep the window on its stage. It is called on every frame."""

    def is_visible(self) -> bool:
        """Whether the window is on the screen, and not covered."""

    def bring_forward(self) -> None: ...


class Keystrokes(Protocol):
    """Types into the program that has the focus. One thread at a time may call it."""

    def type(self, text: str) -> None:
        """Type exactly this text, whatever the keyboard's layout."""

    def erase(self, count: int) -> None:
        """Press Backspace `count` times."""

    def mark(self) -> object:
        """A token that differs from earlier ones once the focus or the caret may have moved."""

    def close(self) -> None: ...
