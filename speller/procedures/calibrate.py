"""Cued calibration: the participant looks at one framed key after another."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.special import bdtrc

from speller.acquisition.channels import worth_decoding
from speller.analysis.evaluation import folds
from speller.analysis.metrics import itr
from speller.decoding.attempt import decode
from speller.decoding.decoder import make_decoder
from speller.decoding.trial import Trial
from speller.decoding.tuning import HeldOut, tuned
from speller.errors import InputError, RunError
from speller.procedures.system import System
from speller.rig.events import Progress
from speller.rig.rig import Interrupted, Rig
from speller.settings.presets import Preset
from speller.signals import Block
from speller.stimulus.codebook import Codebook, Flips
from speller.stimulus.scene import Scene
from speller.storage.profiles import Calibration

INSTRUCTION = "Look at the key in the green frame"


@dataclass(frozen=True)
class Calibrated:
    """`accuracy` is on held-out trials, and None if there are too few to hold any out.

    `stopping` holds the stopping settings that were chosen for the person.
    """

    channels: tuple[str, ...]
    trials: list[Trial]
    seconds: float
    accuracy: float | None
    stopping: dict[str, Any]

    def of(self, preset: Preset) -> Calibration:
        return Calibration(preset, self.channels, self.trials, self.stopping)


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
    block, codebook = len(scene.keys), system.codebook_for(scene)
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
        trials.append(record(rig, cued, codebook, key, plan.seconds))
    seconds = rig.now() - started
    rig.show(Scene(title="Thank you", message="One moment."))
    rig.emit(Progress("Checking the calibration"))
    columns = worth_decoding(rig.source.channels)
    held = held_out(system, [trial.with_channels(columns) for trial in trials], block)
    stopping, pause = (
        system.decoder.stopping(system.settings.stopping),
        system.settings.keyboard.pause,
    )
    verdicts = (decode(h.decoder, stopping, h.trial, h.trial.seconds) for h in held)
    right = [v is not None and v.key == h.trial.key for v, h in zip(verdicts, held, strict=True)]
    if not all(right) and bdtrc(sum(right) - 1, len(right), 1 / block) > 0.005:
        raise RunError(
            f"No response to the flicker was found: {sum(right)} of {len(right)} keys were "
            "recognised. Check the electrodes at the back of the head, and that the person can see "
            "the framed key. Any earlier calibration is kept."
        )
    chosen = {}
    if held and stopping.automatic:
        chosen = tuned(held, stopping, lambda share, window: itr(block, share, window + pause))
    accuracy = float(np.mean(right)) if right else None
    return Calibrated(rig.source.channels, trials, seconds, accuracy, chosen)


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


def held_out(system: System, trials: Sequence[Trial], block: int) -> list[HeldOut]:
    """Each trial with a decoder that was fitted without it, as far as the others suffice."""
    blocks = np.arange(len(trials)) // block
    held = []
    for fold in folds(blocks if blocks[-1] and len(trials) % block == 0 else 0 * blocks):
        decoder = make_decoder(system.settings.decoder)
        try:
            decoder.fit([trial for n, trial in enumerate(trials) if n not in fold])
        except InputError:
            continue
        held += [HeldOut(decoder, trials[n]) for n in fold]
    return held
