"""Cued calibration: the participant looks at one framed key after another."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import bdtrc

from speller.acquisition.quality import assess
from speller.analysis.frequency_sets import Scores
from speller.analysis.metrics import itr
from speller.decoding.attempt import decode
from speller.decoding.decoder import make_decoder
from speller.decoding.trial import Trial
from speller.decoding.tuning import HeldOut, tuned
from speller.errors import InputError, NoResponse
from speller.keyboard import labels
from speller.procedures.frequencies import choose_frequencies, chooses_frequencies
from speller.procedures.heldout import held_out
from speller.procedures.montage import sound_channels
from speller.procedures.system import System
from speller.procedures.trials import record
from speller.rig.advice import advice
from speller.rig.events import Progress, Speak
from speller.rig.rig import Rig
from speller.stimulus.circles import target_circle
from speller.stimulus.scene import Scene
from speller.storage.calibration import Calibration

FEWEST = 4
"""Trials before a calibration may end early."""
PASS = 30.0
"""The least log likelihood ratio on held-out EEG that counts as a response."""


@dataclass(frozen=True)
class Calibrated:
    """`accuracy` is on the `held` out trials, and None if there are too few to hold any out."""

    calibration: Calibration
    seconds: float
    accuracy: float | None
    held: list[HeldOut]
    swept: Scores | None = None


def cues(system: System) -> list[int]:
    """The keys to cue, in order. Refuses a calibration too short for the decoder."""
    plan, keys = system.settings.calibration, system.keyboard.calibration_scene().keys
    if system.decoder.learns:
        # It may end at any moment, so the keys come from all over the keyboard.
        most = int((plan.longest + plan.pause) / (plan.seconds + plan.pause))
        spread = sorted(keys, key=lambda key: key * 0.618 % 1)
        return (spread * (most + 1))[: plan.trials or max(1, most)]
    keys = (keys * plan.blocks)[: plan.trials]
    if len(keys) < (fewest := system.decoder.fewest_trials(system.codebook)):
        raise InputError(
            f"{system.settings.decoder.name} needs at least {fewest} calibration trials on these "
            f"codes, and would get {len(keys)}. Raise calibration.trials or calibration.blocks."
        )
    return keys


def calibrate(rig: Rig, system: System) -> Calibrated:
    """Record trials until there are enough, and refuse them if they show no response."""
    started, swept = None, None
    if choosing := chooses_frequencies(system):
        started, (system, swept) = rig.now(), choose_frequencies(rig, system)
    circles = choosing and swept is None
    plan, keys, learns = system.settings.calibration, cues(system), system.decoder.learns
    instruction = labels.name("circle" if circles else "cued", system.settings.language)
    scene = replace(system.keyboard.calibration_scene(), status=instruction)
    block, codebook = len(scene.keys), system.codebook_for(scene)
    trials: list[Trial] = []
    channels, certainty = rig.source.channels, 0.0
    rig.emit(Speak(instruction))
    for number, key in enumerate(keys):
        rested = number and number % block == 0 and block * plan.seconds > 20
        if rested and rig.attended and not learns:
            done = f"{number} / {len(keys)} keys are done."
            rig.confirm(Scene(title="Time for a rest", message=done))
        cued = replace(target_circle(key, block) if circles else scene, cue=key, status=instruction)
        rig.show(cued)
        paused = rig.now()
        if (
            learns
            and number >= FEWEST
            and (certainty := _certainty(system, channels, trials)) >= plan.enough
        ):
            break
        share = max(number / len(keys), certainty / plan.enough)
        rig.emit(Progress("Calibrating", *((share, 1) if learns else (number, len(keys)))))
        rig.wait(max(0, paused + plan.pause + 1.5 * (number == 0) - rig.now()))
        started = started or rig.now()
        trials.append(record(rig, cued, codebook, key, plan.seconds))
        ended = rig.now()
        if rig.source.channels != channels:
            raise InputError(f'"{rig.source.name}" came back with other channels. Start again.')
    rig.show(Scene(title="Thank you", message="One moment."))
    rig.emit(Progress("Checking the calibration"))
    held, right = _judged(system, channels, trials, block)
    stopping, pause = (
        system.decoder.stopping(system.settings.stopping),
        system.settings.keyboard.pause,
    )
    chosen = {}
    if held and stopping.automatic:
        chosen = tuned(held, stopping, lambda share, window: itr(block, share, window + pause))
    setup = {"monitor": rig.monitor, "refresh_rate": rig.refresh_rate, "delay": rig.source.delay}
    calibration = Calibration(system.preset, channels, trials, chosen, setup)
    return Calibrated(
        calibration, ended - (started or 0), float(np.mean(right)) if right else None, held, swept
    )


def _sound(channels: tuple[str, ...], trials: list[Trial]) -> list[Trial]:
    columns = list(sound_channels(channels, trials))
    return [trial.with_channels(columns) for trial in trials] if columns else []


def _certainty(system: System, channels: tuple[str, ...], trials: list[Trial]) -> float:
    decoder = make_decoder(system.settings.decoder)
    decoder.fit(_sound(channels, trials))
    return decoder.certainty


def _judged(
    system: System, channels: tuple[str, ...], trials: list[Trial], keys: int
) -> tuple[list[HeldOut], list[bool]]:
    """The held-out trials, and which were decoded rightly. Raises if chance could explain that."""
    sound, stopping = _sound(channels, trials), system.settings.stopping
    held = held_out(system.settings.decoder, sound, keys) if sound else []
    verdicts = (decode(h.decoder, stopping, h.trial, h.trial.seconds) for h in held)
    right = [v is not None and v.key == h.trial.key for v, h in zip(verdicts, held, strict=True)]
    by_chance = not all(right) and bdtrc(sum(right) - 1, len(right), 1 / keys) > 0.005
    faint = (
        system.decoder.learns
        and held
        and _certainty(system, channels, trials) < PASS * min(1, len(held) / 8)
    )
    if sound and not by_chance and not faint:
        return held, right
    middle = trials[len(trials) // 2]
    states = assess(middle.block.eeg, middle.srate, channels).states
    causes = advice(dict(zip(channels, states, strict=True))) or [
        "The electrodes seem sound. Check that some are on the back of the head, and that the "
        "person is awake and can see the framed key."
    ]
    found = f": {sum(right)} of {len(right)} keys were recognised" if right else ""
    raise NoResponse(
        f"No response to the flicker was found{found}. {' '.join(causes)} Any earlier calibration "
        "is kept."
    )
