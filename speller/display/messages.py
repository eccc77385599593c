"""What passes between the application and the stimulus process."""

from dataclasses import dataclass

from speller.settings.schema import DisplaySettings
from speller.signals import Array
from speller.stimulus.codebook import Codebook
from speller.stimulus.scene import Scene


@dataclass(frozen=True)
class Setup:
    """`paced_rate` serves a screen without vsync. With `probe`, flips carry their pixels.

    With `pointer`, the pointer is shown and its moves are reported.
    """

    display: DisplaySettings
    size: tuple[int, int]
    paced_rate: float = 60
    probe: bool = False
    pointer: bool = False


@dataclass(frozen=True)
class Show:
    """A scene: still, or flickering if it has a codebook. Its flips carry `serial`."""

    scene: Scene
    codebook: Codebook | None = None
    serial: int = 0


@dataclass(frozen=True)
class Feedback:
    """Progress per key, if any. It also shows that the engine is alive."""

    progress: Array | None = None


@dataclass(frozen=True)
class Halt:
    """Forbids all flicker, or allows it again."""

    halted: bool


@dataclass(frozen=True)
class Snapshot:
    """Asks for a picture of the window, and brings it back: (height, width, 3) bytes."""

    pixels: Array | None = None


@dataclass(frozen=True)
class Ready:
    handle: int | None
    size: tuple[int, int]
    refresh_rate: float
    vsync: bool
    monitor: str = ""
    """Tells one monitor from another, as far as its number and size do."""
    renderer: str = ""


@dataclass(frozen=True)
class Flip:
    """Frame `frame` went on the screen at `time`, after `missed` refreshes that came too soon."""

    serial: int
    time: float
    frame: int
    missed: int
    draw_seconds: float
    pixels: Array | None = None


@dataclass(frozen=True)
class Still:
    """The flicker ended at `time`."""

    serial: int
    time: float


@dataclass(frozen=True)
class Pressed:
    """`escape`, `space`, `up`, `down`, or `close` for the window's own button."""

    key: str


@dataclass(frozen=True)
class Pointed:
    """The pointer is at `place`, in fractions of the window from its top left, or has left it."""

    time: float
    place: tuple[float, float] | None


@dataclass(frozen=True)
class Ended:
    """The process is gone."""

    cause: str


Order = Show | Feedback | Halt | Snapshot | None
Report = Ready | Flip | Still | Pressed | Pointed | Snapshot | Ended
