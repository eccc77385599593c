"""A question that the person answers on two large keys."""

from collections.abc import Iterable
from dataclasses import replace

from speller.keyboard import labels
from speller.rig.rig import Rig
from speller.selection.afresh import select_afresh
from speller.selection.request import Request, Selector
from speller.selection.system import System
from speller.stimulus.scene import Patch, Rect, Scene

YES, NO = Rect(0.06, 0.3, 0.32, 0.48), Rect(0.62, 0.3, 0.32, 0.48)
"""The places of the two keys: beneath the question, above the bottom row, and either side of the
idle gaze's middle."""
READING_SECONDS, ANSWER_SECONDS, CONFIRMATION_SECONDS = 3.0, 12.0, 0.7
LONGEST_SECONDS = READING_SECONDS + ANSWER_SECONDS + CONFIRMATION_SECONDS
DWELL = 1.0
"""The least dwell for an answer. People read both answers before they choose."""


def ask(
    rig: Rig,
    system: System,
    selector: Selector,
    question: str,
    text: str = "",
    usual: bool = True,
    gaze: Iterable[Rect] = (),
) -> bool | None:
    """Ask the question of that label, and return the answer, or None if none came.

    Yes needs a fresh look if the `gaze` may have stayed where it is. A simulated person gives the
    `usual` answer.
    """
    language = system.settings.language
    patches = (
        Patch(YES, 0, labels.name("yes", language)),
        Patch(NO, 1, labels.name("no", language)),
    )
    scene = Scene(patches, text, title=labels.name(question, language))
    rig.show(selector.shown(scene))
    rig.wait(READING_SECONDS)
    dwell = max(DWELL, system.settings.stopping.dwell)
    barred = scene.keys_under(gaze) & {0}
    seconds = 2 * ANSWER_SECONDS if barred or system.settings.input.answers else ANSWER_SECONDS
    request = Request(scene, 0 if usual else 1, seconds, dwell=dwell, barred=barred)
    key = select_afresh(rig, selector, request, language).key
    if key is None:
        return None
    rig.show(selector.shown(replace(scene, chosen=patches[key])))
    rig.wait(CONFIRMATION_SECONDS)
    return key == 0
