"""One selection: flicker until the decoder is sure."""

from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from speller.acquisition.channels import worth_decoding
from speller.decoding.attempt import Attempt
from speller.errors import InputError
from speller.procedures.system import System
from speller.rig.rig import Interrupted, Rig
from speller.settings.documents import validated
from speller.settings.schema import StoppingSettings
from speller.signals import Block, Source
from speller.stimulus.scene import Scene
from speller.storage.profiles import Calibration


@dataclass(frozen=True)
class Selection:
    """`key` is None if time ran out. `seconds` is how long the keys flickered."""

    key: int | None
    seconds: float


class Selector(Protocol):
    def select(self, rig: Rig, scene: Scene, cue: int | None, limit: float) -> Selection: ...


class EegSelector:
    """Selects from the channels of `source` that the calibration has too, matched by name."""

    def __init__(self, system: System, source: Source, calibration: Calibration | None) -> None:
        self._system = system
        self.columns = worth_decoding(source.channels)
        self._stopping = system.settings.stopping
        if calibration and self._stopping.automatic and _same_system(system, calibration):
            chosen = {**self._stopping.model_dump(exclude_unset=True), **calibration.stopping}
            self._stopping = validated(StoppingSettings, chosen, "The profile")
        if calibration:
            wanted = [calibration.channels[n] for n in worth_decoding(calibration.channels)]
            if missing := [name for name in wanted if name not in source.channels]:
                raise InputError(
                    f'"{source.name}" lacks the calibrated channels {", ".join(missing)}. '
                    "Use the same headset, or calibrate again."
                )
            self.columns = [source.channels.index(name) for name in wanted]
            columns = [calibration.channels.index(name) for name in wanted]
            system.decoder.fit([trial.with_channels(columns) for trial in calibration.trials])
        system.decoder.begin(system.codebook, source.srate)  # Refuses other codes before they show.

    def select(self, rig: Rig, scene: Scene, cue: int | None, limit: float) -> Selection:
        while True:
            try:
                return self._attempt(rig, scene, cue, limit)
            except Interrupted:
                continue

    def _attempt(self, rig: Rig, scene: Scene, cue: int | None, limit: float) -> Selection:
        system = self._system
        prior = np.zeros(len(system.codebook))
        prior[scene.keys] = 1 / len(scene.keys)
        codebook = system.codebook_for(scene)
        rig.flicker(scene, codebook, cue)
        started = rig.now()
        attempt = Attempt(system.decoder, self._stopping, codebook, rig.source.srate, prior)
        while rig.now() - started < limit:
            block, flips = rig.read()
            if verdict := attempt.feed(Block(block.times, block.eeg[:, self.columns]), flips):
                rig.emit(verdict)
                if verdict.decided:
                    return Selection(verdict.best, rig.now() - started)
                rig.feedback(verdict.progress)
        rig.show(replace(scene, cue=None))
        return Selection(None, rig.now() - started)


def _same_system(system: System, calibration: Calibration) -> bool:
    """Whether what the calibration chose is about these codes and this decoder."""
    now, then = system.settings, calibration.preset.settings
    same_keys = len(system.codebook) == len(calibration.trials[0].codebook)
    return same_keys and (now.decoder, now.stimulus) == (then.decoder, then.stimulus)


class IdealSelector:
    """Always selects the cue, in the shortest time that the settings allow."""

    def __init__(self, system: System) -> None:
        stopping = system.decoder.stopping(system.settings.stopping)
        self._seconds = max(stopping.shortest, stopping.step)

    def select(self, rig: Rig, scene: Scene, cue: int | None, limit: float) -> Selection:
        return Selection(cue, self._seconds)
