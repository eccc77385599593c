"""Tasks that write nothing: selecting cued keys, and resting."""

import math
from dataclasses import replace
from itertools import count

import numpy as np

from speller.catalogue import _
from speller.keyboard import labels
from speller.rig.events import (
    Act,
    Figures,
    Progress,
    Selected,
)
from speller.rig.rig import Rig
from speller.selection.request import Request, Selector
from speller.selection.system import System
from speller.writing.spell import PATIENCE, SELECTIONS_A_CHARACTER
from speller.writing.tally import Tally


def select_cued(rig: Rig, system: System, selector: Selector, tally: Tally, seed: int = 0) -> None:
    """Cue every key in random order, each until it is selected. Dissertation 4.5."""
    scene, pause = (
        replace(system.keyboard.scene(), status=labels.instruction("cued", system.settings)),
        system.settings.keyboard.pause,
    )
    order = np.random.default_rng(seed).permutation(scene.keys).tolist()
    tally.targets, tally.keys = len(order), system.keyboard.page_keys
    for number, cue in enumerate(order):
        rig.emit(Progress(_("Cued keys"), number, len(order)))
        for _try in count() if rig.attended else range(SELECTIONS_A_CHARACTER):
            if tally.seconds >= tally.limit:
                return
            rig.show(selector.shown(replace(scene, cue=cue)))
            rig.wait(pause)
            limit = min(math.inf if rig.attended else PATIENCE, tally.limit - tally.seconds)
            selection = selector.select(rig, Request(replace(scene, cue=cue), cue, limit))
            tally.seconds += selection.seconds + pause
            rig.emit(Selected(selection.key, cue, selection.seconds + pause, "", ""))
            if selection.key is None:
                tally.undecided += 1
                break
            tally.note(selection.key, cue, "", answers=selection.answers or 1)
            if outward := system.keyboard.keys()[selection.key].outward:
                rig.emit(Act(*outward))
            rig.emit(Figures(tally.figures()))
            if selection.key == cue:
                break
    rig.show(selector.shown(scene))


def rest(rig: Rig, system: System, selector: Selector, tally: Tally) -> None:
    """Flicker for the tally's limit while nobody looks. Every selection is a false one."""
    status, pause = labels.name("resting", system.settings.language), system.settings.keyboard.pause
    system.keyboard.start()
    scene = replace(system.keyboard.scene(), status=status)
    rig.show(selector.shown(scene))
    rig.wait(3)
    while tally.seconds < tally.limit:
        selection = selector.select(rig, Request(scene, limit=tally.limit - tally.seconds))
        seconds = selection.seconds + (0 if selection.key is None else pause)
        tally.seconds += seconds
        rig.emit(Selected(selection.key, None, seconds, "", ""))
        rig.show(selector.shown(scene))
        rig.wait(pause)
