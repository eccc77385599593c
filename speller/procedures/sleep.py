"""Rest: all flicker stops but one small, dim key."""

from speller.keyboard import labels
from speller.procedures.select import Request, Selector
from speller.procedures.system import System
from speller.rig.events import Progress
from speller.rig.rig import Rig
from speller.stimulus.scene import Patch, Rect, Scene

WAKE_KEY = Rect(0.42, 0.38, 0.16, 0.24)
SECOND_LOOK = 30.0
"""Seconds within which the second selection must follow the first."""


def sleep(rig: Rig, system: System, selector: Selector) -> None:
    """Return once the wake key has been selected twice in a row."""

    def scene(label: str) -> Scene:
        key, status = (labels.name(name, system.settings.language) for name in (label, "asleep"))
        return Scene((Patch(WAKE_KEY, 0, key),), status=status)

    rig.emit(Progress("Resting"))
    while True:
        rig.show(scene("wake"))
        rig.wait(3)
        selector.select(rig, Request(scene("wake"), waking=True))
        rig.show(again := scene("wake-again"))
        rig.wait(1)
        if selector.select(rig, Request(again, limit=SECOND_LOOK, waking=True)).key is not None:
            rig.emit(Progress("Spelling"))
            return
