"""What each system's modules provide."""

from dataclasses import dataclass
from typing import Any, Protocol

PROBES = tuple((x, y) for x in (0.15, 0.5, 0.85) for y in (0.3, 0.6, 0.88))
"""Places among the keys, in fractions of the window, at which it is seen what lies on top."""
MOST_COVERED = 2
"""Of those. A notification in a corner must not leave anyone without a keyboard."""


@dataclass(frozen=True)
class Stage:
    """The keyboard's place within the session's window: a native widget, and its top left."""

    handle: int
    x: int
    y: int


class Placement(Protocol):
    """Keeps the keyboard's window on its stage, or if it has none, where it opened."""

    opens_hidden: bool
    """Whether the window must be made unseen, for `adopt` to show."""
    handle: int | None

    def adopt(self, window: Any) -> None:
        """Take charge of pyglet's window."""

    def follow(self) -> None:
        """Called on every frame."""

    def is_visible(self) -> bool: ...

    def bring_forward(self) -> None: ...


class Keystrokes(Protocol):
    """Types into the program that has the focus. One thread at a time may call it."""

    def type(self, text: str) -> None:
        """Exactly this, whatever the keyboard's layout."""

    def erase(self, count: int) -> None: ...

    def mark(self) -> object:
        """Something that is no longer equal once the focus or the caret may have moved."""

    def close(self) -> None: ...
