"""Cued calibration: the participant looks at one framed key after another."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import bdtrc

from speller.acquisition.channels import worth_decoding
from speller.analysis.evaluation import folds
from speller.decoding.attempt import decode
from speller.decoding.decoder import make_decoder
from speller.decoding.trial import Trial
from speller.errors import InputError, RunError
from speller.procedures.system import System
from speller.rig.events import Progress
from speller.rig.rig import Interrupted, Rig
from speller.signals import Block
from speller.stimulus.codebook import Codebook, Flips
from speller.stimulus.scene import Scene

INSTRUCTION = "Look at the key in the green frame"


@dataclass(frozen=True)
class Calibrated:
    """`accuracy` is on held-out trials, and None if there are too few to hold any out."""

    trials: list[Trial]
    seconds: float
    accuracy: float | None


def cues(system: System) -> list[int]:
    """The keys to cue, in order. Refuses a calibration too short for the decoder."""
    plan = system.settings.calibration
    keys = (system.keyboard.calibration_scene().keys * plan.blocks)[: plan.trials]
    if len(keys) < (fewest := system.decoder.fewest_trials(system.codebook)):
        raise InputError(
            f"{system.settings.decoder.name} needs at least {fewest} calibration trials on these "
            f"codes, and would get {len(keys)}. Raise calibration.trials or calibration.blocks."
        )
    return keys


def calibrate(rig: Rig, system: System) -> Calibrated:
    """Record the trials, and refuse them if they show no response."""
    plan, keys = system.settings.calibration, cues(system)
    scene = replace(system.keyboard.calibration_scene(), status=INSTRUCTION)
    block = len(scene.keys)
    trials: list[Trial] = []
    for number, key in enumerate(keys):
        rig.emit(Progress("Calibrating", number, len(keys)))
        if number and number % block == 0 and block * plan.seconds > 20 and rig.attended:
            done = f"{number} of {len(keys)} keys are done."
            rig.confirm(Scene(title="Time for a rest", message=done))
        cued = replace(scene, cue=key)
        rig.show(cued)
        rig.wait(plan.pause + (number == 0))
        if number == 0:
            started = rig.now()
        trials.append(record(rig, cued, system.codebook, key, plan.seconds))
    seconds = rig.now() - started
    rig.show(Scene(title="Thank you", message="One moment."))
    rig.emit(Progress("Checking the calibration"))
    columns = worth_decoding(rig.source.channels)
    right = held_out(system, [trial.with_channels(columns) for trial in trials], block)
    if not all(right) and bdtrc(sum(right) - 1, len(right), 1 / block) > 0.001:
        raise RunError(
            f"No response to the flicker was found: {sum(right)} of {len(right)} keys were "
            "recognised. Check the electrodes at the back of the head, and that the person can see "
            "the framed key. Any earlier calibration is kept."
        )
    return Calibrated(trials, seconds, float(np.mean(right)) if right else None)


def record(rig: Rig, scene: Scene, codebook: Codebook, key: int, seconds: float) -> Trial:
    """One cued trial, from its start again if it is interrupted."""
    while True:
        rig.flicker(scene, codebook, key)
        blocks: list[Block] = []
        shown = []
        try:
            while not blocks or blocks[-1].times[-1] < seconds:
                block, flips = rig.read()
                blocks += [block] if len(block) else []
                shown.append(flips)
        except Interrupted:
            continue
        trial = Trial(Block.join(blocks), rig.source.srate, codebook, Flips.join(shown), key)
        return trial.cut(seconds)


def held_out(system: System, trials: Sequence[Trial], block: int) -> list[bool]:
    """Whether each trial is recognised by a decoder fitted without it; empty if none can be."""
    blocks = np.arange(len(trials)) // block
    right = []
    for fold in folds(blocks if blocks[-1] and len(trials) % block == 0 else 0 * blocks):
        decoder = make_decoder(system.settings.decoder)
        try:
            decoder.fit([trial for n, trial in enumerate(trials) if n not in fold])
        except InputError:
            continue
        for trial in (trials[n] for n in fold):
            window = trial.seconds - 1 / trial.srate
            verdict = decode(decoder, system.settings.stopping, trial, window)
            right.append(verdict is not None and verdict.key == trial.key)
    return right
