"""Finding how far off a tracker is, from a look at each of a few framed keys."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from speller.catalogue import _
from speller.decoding.tracker.aim import Aim, centre_of, in_heights
from speller.keyboard import labels
from speller.rig.events import LinedUp, Progress, Speak
from speller.rig.rig import Interrupted, Rig
from speller.selection.system import System
from speller.signals import Array, Gestures
from speller.stimulus.codebook import STEADY
from speller.stimulus.scene import Scene

PLACES = ((0.5, 0.5), (0, 0), (1, 1), (1, 0), (0, 1), (0.5, 0), (0.5, 1))
"""The keys nearest to these places are framed: the middle, the corners, the top and the bottom."""
ARRIVING_SECONDS, MEASURING_SECONDS = 1.4, 0.7
"""The time for a gaze to reach each key, a slow one too, and the time for which it is measured."""
INSTRUCTION_SECONDS = 2.0


def keys_near(scene: Scene, places: tuple[tuple[float, float], ...]) -> list[int]:
    """The key that is nearest to each place, each key once."""
    centres = {key: np.array(scene.patches_of(key)[0].rect.centre) for key in scene.keys}
    nearest = (min(centres, key=lambda key: np.hypot(*(centres[key] - at))) for at in places)
    return list(dict.fromkeys(nearest))


def line_up(rig: Rig, system: System) -> Aim:
    """The aim that looks at framed keys show. If the eyes were not seen, it is the usual one."""
    told = labels.instruction("cued", system.settings)
    scene = replace(system.calibration_scene(), status=told).stilled()
    keys, looks = keys_near(scene, PLACES), []
    rig.emit(Speak(told))
    rig.show(replace(scene, cue=keys[0]))
    rig.wait(INSTRUCTION_SECONDS)
    for number, key in enumerate(keys):
        rig.emit(Progress(_("Lining up the tracker"), number, len(keys)))
        if (point := _usual_point(rig, replace(scene, cue=key))) is not None:
            looks.append((point, centre_of(scene.patches_of(key)[0].rect)))
    rig.show(scene)
    aim = Aim.fitted(looks) if 2 * len(looks) > len(keys) else Aim()
    rig.emit(LinedUp(aim))
    return aim


def _usual_point(rig: Rig, scene: Scene) -> Array | None:
    while True:
        with suppress(Interrupted):
            rig.flicker(scene, STEADY, scene.cue)
            began, seen = rig.now(), []
            while rig.now() - began < ARRIVING_SECONDS + MEASURING_SECONDS:
                rig.read()
                seen.append(rig.gestures())
            places = Gestures.join(seen).split(ARRIVING_SECONDS)[1].points[1]
            return np.median(in_heights(places), axis=0) if len(places) else None
