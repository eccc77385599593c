"""Steps that only record flicker, for an analysis afterwards. Nothing is decoded meanwhile."""

from dataclasses import replace

import numpy as np

from speller.calibration.frequencies.choose import DISC, SWEEP_HZ, highest_swept
from speller.catalogue import _
from speller.keyboard import labels
from speller.rig.events import Progress
from speller.rig.rig import Rig
from speller.selection.system import System
from speller.selection.trials import record
from speller.stimulus.scene import Scene
from speller.stimulus.ssvep import chirp

MIDDLE_HZ, OVERLAP_HZ = 20.0, 0.5
"""Where the low sweeps and the high ones meet, and how far each goes on. Waytowich 2015, 3.2.2."""
SECONDS_BETWEEN_RESTS = 240.0
"""Seconds of flicker between rests. Waytowich 2015, 6.2.2, rests after eight trials of 31.5 s."""


def cued_trials(rig: Rig, system: System, seed: list[int]) -> None:
    """Record a trial of every key in each block, in random order."""
    plan, rng = system.settings.calibration, np.random.default_rng(seed)
    status = labels.name("cued", system.settings.language)
    scene = replace(system.calibration_scene(), status=status)
    keys = [int(key) for _block in range(plan.blocks) for key in rng.permutation(scene.keys)]
    between_rests = int(np.ceil(SECONDS_BETWEEN_RESTS / plan.seconds))
    for number, key in enumerate(keys):
        if number and not number % between_rests:
            done = _("{done} / {total} keys are done.").format(done=number, total=len(keys))
            rig.confirm(Scene(title=_("Time for a rest"), message=done))
        rig.emit(Progress(_("Cued keys"), number, len(keys)))
        rig.show(cued := replace(scene, cue=key))
        rig.wait(plan.pause)
        record(rig, cued, system.codebook_for(scene), key, plan.seconds)


def sweeps(rig: Rig, system: System) -> None:
    """Record square waves that sweep the low band and the high one, up and down, in each block."""
    plan, top = system.settings.calibration, highest_swept(rig.refresh_rate)
    bands = [(SWEEP_HZ[0], min(top, MIDDLE_HZ + OVERLAP_HZ))]
    if top > MIDDLE_HZ + OVERLAP_HZ:
        bands.append((MIDDLE_HZ - OVERLAP_HZ, top))
    ends = [*bands, *((high, low) for low, high in bands)]
    scene = replace(DISC, status=labels.name("circle", system.settings.language))
    for number in range(total := plan.blocks * len(ends)):
        block, place = divmod(number, len(ends))  # Each block starts with another one.
        smooth = chirp(*ends[(block + place) % len(ends)], rig.refresh_rate)
        rig.emit(Progress(_("Sweeping the frequencies"), number, total))
        rig.show(scene)
        rig.wait(plan.pause)
        record(rig, scene, replace(smooth, light=smooth.light > 0.5), 0, smooth.cycle)
