"""What a composition is made of, in pixels, and its colours."""

from dataclasses import dataclass, field

from speller.display.lettering import Fit
from speller.stimulus.scene import Patch, Rect, Sector

Colour = tuple[float, float, float]

KEY: Colour = (0.13, 0.15, 0.19)
STILL: Colour = (0.06, 0.07, 0.09)
TEXT: Colour = (0.93, 0.94, 0.96)
FAINT: Colour = (0.55, 0.59, 0.66)
ON_FLICKER: Colour = (0.16, 0.33, 0.66)
"""Dark enough to read on the grey that flicker blends to, and still visible on black."""
ACCENT: Colour = (0.24, 0.80, 0.47)
CHOSEN: Colour = (0.09, 0.30, 0.22)
CALM: Colour = (0.05, 0.10, 0.15)
ALARM: Colour = (0.75, 0.1, 0.1)
NOTICE: Colour = (1.0, 0.76, 0.36)


@dataclass(frozen=True)
class Fill:
    rect: Rect
    colour: Colour
    sector: Sector | None = None


@dataclass(frozen=True)
class Words:
    rect: Rect
    colour: Colour
    text: str
    size: float
    fit: Fit = "shrink"
    left: bool = False


@dataclass
class Composition:
    """Drawn in order: `under`, the patches that flicker, `over`.

    Last comes `early` for the first `early_seconds` of the flicker, and `late` after that.
    """

    under: list[Fill | Words] = field(default_factory=list)
    flickering: list[tuple[Rect, Patch]] = field(default_factory=list)
    over: list[Fill | Words] = field(default_factory=list)
    early: list[Fill | Words] = field(default_factory=list)
    late: list[Fill | Words] = field(default_factory=list)
    early_seconds: float = 0
    line: float = 1
    camera: Rect | None = None
