"""Rest: all flicker stops but one small, dim key."""

from speller.catalogue import _
from speller.keyboard import labels
from speller.rig.events import Progress
from speller.rig.rig import Rig
from speller.selection.request import Request, Selector
from speller.selection.system import System
from speller.stimulus.scene import Patch, Rect, Scene

WAKE_KEYS = {"wake": Rect(0, 0.76, 0.16, 0.24), "wake-again": Rect(0, 0.1, 0.16, 0.24)}
"""At the edge, since an idle gaze rests in the middle. The key moves, so that no stare wakes."""
SECOND_LOOK = 30.0
"""Seconds within which the second selection must follow the first."""


def sleep(rig: Rig, system: System, selector: Selector, dwell: float | None = None) -> Rect:
    """Return once the wake key has been selected twice in a row, with where it was last."""

    def scene(label: str) -> Scene:
        key, status = (labels.name(name, system.settings.language) for name in (label, "asleep"))
        return Scene((Patch(WAKE_KEYS[label], 0, key),), status=status)

    first = Request(scene("wake"), waking=True, dwell=dwell)
    second = Request(scene("wake-again"), limit=SECOND_LOOK, waking=True, dwell=dwell)
    rig.emit(Progress(_("Resting")))
    while True:
        rig.show(first.scene)
        rig.wait(3)
        selector.select(rig, first)
        rig.show(second.scene)
        rig.wait(1)
        if selector.select(rig, second).key is not None:
            rig.emit(Progress(_("Spelling")))
            return WAKE_KEYS["wake-again"]
