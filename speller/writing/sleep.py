"""Rest: all flicker stops but one small, dim key. It leads back to writing, or to help."""

from speller.catalogue import _
from speller.keyboard import labels
from speller.rig.events import Alarm, Progress, Speak
from speller.rig.rig import Rig
from speller.selection.request import Request, Selector
from speller.selection.system import System
from speller.stimulus.scene import Patch, Rect, Scene

WAKE, WAKE_AGAIN = Rect(0, 0.76, 0.16, 0.24), Rect(0, 0.1, 0.16, 0.24)
"""At the edge, since an idle gaze rests in the middle. The key moves, so that no stare wakes."""
HELP = Rect(0.84, 0.76, 0.16, 0.24)
"""As far from both as can be."""
SECOND_LOOK = 30.0
"""Seconds within which the second selection must follow the first."""
_WAKE_KEY, _HELP_KEY = 0, 1


def sleep(rig: Rig, system: System, selector: Selector, dwell: float | None = None) -> Rect:
    """Return once the wake key, and then it or help, was selected, with where the gaze is."""
    language = system.settings.language

    def request(status: str, limit: float, *keys: tuple[Rect, int, str]) -> Request:
        patches = [Patch(rect, key, labels.name(label, language)) for rect, key, label in keys]
        scene = Scene(tuple(patches[: len(system.codebook)]), status=labels.name(status, language))
        return Request(scene, limit=limit, waking=True, dwell=dwell)

    first = request("asleep", float("inf"), (WAKE, _WAKE_KEY, "wake"))
    second = request(
        "waking", SECOND_LOOK, (WAKE_AGAIN, _WAKE_KEY, "wake-again"), (HELP, _HELP_KEY, "help")
    )
    rig.emit(Progress(_("Resting")))
    key = None
    while key is None:
        rig.show(first.scene)
        rig.wait(3)
        selector.select(rig, first)
        rig.show(second.scene)
        rig.wait(1)
        key = selector.select(rig, second).key
    if key == _HELP_KEY:
        call_for_help(rig, language)
    rig.emit(Progress(_("Spelling")))
    return HELP if key == _HELP_KEY else WAKE_AGAIN


def call_for_help(rig: Rig, language: str) -> None:
    rig.emit(Alarm(call := labels.name("helping", language)))
    rig.emit(Speak(call))
