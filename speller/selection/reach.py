"""Trying whether a person can choose a keyboard's keys, and stepping down to fewer if not."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import cycle, islice

from speller.catalogue import _
from speller.keyboard import labels
from speller.rig.events import Progress, Speak
from speller.rig.rig import Rig
from speller.selection.line_up import keys_near
from speller.selection.request import Request, Selector
from speller.selection.selectors import Selectors, narrowed
from speller.selection.system import System, build_system
from speller.settings.ways import Way
from speller.stimulus.scene import Scene

KEY_SECONDS, AWAY_SECONDS, FINDING_SECONDS = 8.0, 3.0, 1.5
"""The time to choose a framed key, to look away from a light, and to find either first."""
CORNERS = ((0, 0), (1, 1), (1, 0), (0, 1))
"""The keys that ask most of a gaze."""
CUES_OF_MANY = 8
"""A gaze that lands between two rows passes so many framed keys about one time in fifty."""
FORGIVEN = 1
"""How many misses are tried again."""


@dataclass(frozen=True)
class Working:
    """A way in whose keys the person has been seen to choose."""

    way: Way
    system: System
    selector: Selector


def _cues(system: System, scene: Scene, thorough: bool) -> list[int | None]:
    """The keys to frame. None asks for a look away from the one light."""
    keys: list[int | None] = list(keys_near(scene, CORNERS))
    if system.settings.input.kind == "switch":
        return keys * (2 if thorough else 1)
    if len(keys) == 1:
        return [0, None, 0, 0] if thorough else [0, None]
    count = (CUES_OF_MANY if len(keys) > 2 else 4) if thorough else len(keys)
    return list(islice(cycle(keys), count))


def is_recognised(rig: Rig, system: System, selector: Selector, thorough: bool = True) -> bool:
    """Frame the keys that are hardest to reach, and say whether they were chosen.

    The selector must take the keys as they are, with no questions.
    """
    scene, misses, spoken = system.calibration_scene(), 0, ""
    for cue in _cues(system, scene, thorough):
        told = labels.instruction("look-off" if cue is None else "cued", system.settings)
        cued = replace(scene, cue=cue, status=told)
        if told != spoken:
            rig.emit(Speak(spoken := told))
            rig.show(selector.shown(cued))
            rig.wait(0 if system.settings.input.kind == "switch" else FINDING_SECONDS)
        while not _is_followed(rig, system, selector, cued):
            if (misses := misses + 1) > FORGIVEN:
                return False
    return True


def _is_followed(rig: Rig, system: System, selector: Selector, scene: Scene) -> bool:
    is_switch = system.settings.input.kind == "switch"
    # A switch's frame comes as it can be pressed, since a press before that would be lost.
    rig.show(selector.shown(replace(scene, cue=None) if is_switch else scene))
    rig.wait(FINDING_SECONDS)
    seconds = AWAY_SECONDS if scene.cue is None else KEY_SECONDS
    key = selector.select(rig, Request(scene, scene.cue, seconds)).key
    if key is not None and key == scene.cue:
        selector.taken(mends=False)
    return key == scene.cue


def first_working(
    rig: Rig, system: System, selectors: Selectors, ways: Iterable[Way]
) -> Working | None:
    """Try each way in turn, in the system's flicker, until the person's keys are recognised."""
    for way in ways:
        if way != Way.of(system.preset):
            told = labels.name("try-fewer", system.settings.language)
            rig.show(Scene(title=told))
            rig.emit(Speak(told))
            rig.wait(FINDING_SECONDS)
        tried = build_system(way.on(system.preset), rig.refresh_rate, system.words)
        selector = selectors.direct(rig, tried)
        if tried.settings.input.tracks and rig.has_tracker:
            selectors.tracking.line_up(rig, tried)
        rig.emit(Progress(_("Trying: {keyboard}").format(keyboard=_(way.name))))
        if is_recognised(rig, tried, selector):
            return Working(way, tried, narrowed(selector, tried.settings))
    return None
