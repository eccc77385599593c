"""Answering with one switch, or two. Nothing flickers."""

import math
from contextlib import suppress

from speller.rig.rig import Interrupted, Rig
from speller.selection.request import Request, Selection, SelectorWithoutEeg
from speller.stimulus.codebook import STEADY
from speller.stimulus.scene import Scene

BOUNCE_SECONDS = 0.25
"""A press this soon after another is the same one: a contact bounces, and a hand trembles."""


class SwitchSelector(SelectorWithoutEeg):
    """Selects among one key or two: the first switch takes the first, and the second the last."""

    def __init__(self) -> None:
        self._pressed = -math.inf

    def shown(self, scene: Scene) -> Scene:
        return scene.stilled()

    def select(self, rig: Rig, request: Request) -> Selection:
        while True:
            with suppress(Interrupted):
                return self._attempt(rig, request)

    def _attempt(self, rig: Rig, request: Request) -> Selection:
        scene, keys = request.scene.stilled(), request.scene.keys
        due = min(request.due - 1e-6, request.idle_limit if request.asked else math.inf)
        rig.flicker(scene, STEADY, request.cue)
        started = rig.now()
        while rig.now() - started < min(request.limit, due):
            rig.read()
            for time, switch in rig.gestures().presses:
                before, self._pressed = self._pressed, rig.onset + time
                if self._pressed - before >= BOUNCE_SECONDS:
                    key = keys[0 if switch == 1 else -1]
                    return Selection(key, rig.now() - started, decided_after=time, began=time)
        rig.show(scene)
        return Selection(None, rig.now() - started)
