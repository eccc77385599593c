"""One selection: flicker until the decoder is sure."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from speller.decoding.attempt import Attempt
from speller.decoding.gaze import GazePrior, Habit
from speller.decoding.stopping import Posterior
from speller.decoding.trial import Trial
from speller.errors import InputError, RunError
from speller.keyboard.prior import glance_prior
from speller.procedures.habits import Habits
from speller.procedures.learning import Learner
from speller.procedures.montage import Channels, Montage, quality_now
from speller.procedures.system import System
from speller.rig.advice import advice
from speller.rig.events import Alarm, Notice
from speller.rig.rig import Interrupted, Rig
from speller.settings.documents import validated
from speller.settings.schema import StoppingSettings
from speller.signals import Array, Block
from speller.stimulus.codebook import Codebook, Flips
from speller.stimulus.scene import Scene
from speller.storage.calibration import Calibration
from speller.storage.profiles import Profile

LONGEST_LESSON = 20.0
"""A selection that took longer is not learnt from."""
RECHECK = 2.0
"""Seconds between looks at the signal's quality during the flicker."""
UNUSABLE_FOR = 30.0
"""Seconds without a usable channel until the alarm, and between alarms."""
DIM = 0.5
WAKING_ERROR, WAKING_GLANCE_ERROR = 0.002, 0.05
"""The chances, each time that the wake key is selected, that it was noise, or a glance."""


@dataclass(frozen=True)
class Request:
    """`cue` is the key that the task needs. A request that is `waking` is dim and strict.

    `prior` is each key's chance of being wanted, and `dwell` replaces that of the settings. The
    gaze starts on the key `lingering`, which cannot be chosen for `hold` seconds. The person's
    habit of looking is learnt for each `situation` apart, and not at all without one.
    """

    scene: Scene
    cue: int | None = None
    limit: float = np.inf
    prior: Array | None = None
    waking: bool = False
    dwell: float | None = None
    lingering: int | None = None
    hold: float = 0
    situation: str = ""


@dataclass(frozen=True)
class Selection:
    """`key` is None if time ran out. `seconds` is how long the keys flickered."""

    key: int | None
    seconds: float
    doubt: float = 0
    decided_after: float = 0
    """The seconds of EEG that the decision rests on."""


class Selector(Protocol):
    def select(self, rig: Rig, request: Request) -> Selection: ...

    def taken(self, mends: bool) -> None:
        """The last selection was acted on, and whether it takes an earlier one back."""

    def finish(self) -> None:
        """The task is over."""


class EegSelector:
    """Selects from the calibrated channels that are usable now. It learns into `profile`."""

    def __init__(
        self,
        system: System,
        rig: Rig,
        calibration: Calibration | None,
        profile: Profile | None = None,
    ) -> None:
        self._system, self._profile, self._source = system, profile, rig.source
        self._stopping = system.settings.stopping
        if calibration and self._stopping.automatic and _same_system(system, calibration):
            chosen = {**self._stopping.model_dump(exclude_unset=True), **calibration.stopping}
            self._stopping = validated(StoppingSettings, chosen, "The profile")
        self._calibration = calibration
        self._find_channels(rig)
        if calibration:
            _check_screen(system, rig, calibration)
        self._trial: Trial | None = None
        self._look: tuple[str, float] | None = None
        keep = profile.save_habits if profile else lambda habits: None
        self._habits = Habits(profile.habits() if profile else {}, keep)
        self._fit(Montage(tuple(self._channels.places), tuple(self._channels.places.values())))
        system.decoder.begin(system.codebook, rig.source.srate)  # Refuses other codes unseen.

    def _find_channels(self, rig: Rig) -> None:
        self._source, made = rig.source, self._calibration
        names, trials = (made.channels, list(made.trials)) if made else (rig.source.channels, [])
        self._channels = Channels(rig.source, names, trials)
        if missing := self._channels.missing:
            rig.emit(Notice(f"{', '.join(missing)} is missing. Spelling goes on without it."))

    def _fit(self, montage: Montage) -> None:
        self.montage, decoder = montage, self._system.decoder
        trials = self._calibration.trials if self._calibration else []
        decoder.fit([trial.with_channels(list(montage.calibrated)) for trial in trials])
        whole = montage.calibrated == self._channels.everything
        profile = self._profile if whole and decoder.learns else None

        def keep(learnt: Mapping[str, Array]) -> None:
            if profile and learnt:
                profile.save_learnt(learnt, self._system.settings.decoder.rate)

        learnt = profile.learnt(self._system.settings.decoder.rate) if profile else {}
        self._learner = Learner(decoder, learnt, keep, self._calibrated)

    def _calibrated(self, trials: Sequence[Trial]) -> None:
        names = tuple(self._source.channels[n] for n in self.montage.live)
        # In the order of their keys, the trials do not spell what was written.
        ordered = sorted(trials, key=lambda trial: trial.key or 0)
        self._calibration = Calibration(self._system.preset, names, ordered)
        self._channels = Channels(self._source, names, ordered)
        self.montage = Montage(tuple(range(len(names))), self.montage.live)
        if self._profile and not self._profile.calibrated:
            self._profile.save(self._calibration)

    def select(self, rig: Rig, request: Request) -> Selection:
        while True:
            self._await_signal(rig, request.scene)
            try:
                return self._attempt(rig, request)
            except Interrupted:
                continue

    def _await_signal(self, rig: Rig, scene: Scene) -> None:
        """Fit the decoder to the channels that are usable, and wait while none is."""
        started = alarmed = rig.now()
        while True:
            quality = quality_now(rig)
            if rig.source.channels != self._source.channels:
                self._find_channels(rig)
            told = " ".join(advice(quality.unusable, self._system.settings.language))
            if (montage := self._channels.montage(quality)).live:
                break
            rig.show(scene.saying("The signal is unusable", told))
            rig.wait(1)
            if not rig.attended and rig.now() - started > self._system.settings.stream.patience:
                raise RunError(f"No channel is usable. {told}")
            if rig.now() - alarmed > UNUSABLE_FOR and self._system.settings.outputs.alarm:
                alarmed = rig.now()
                rig.emit(Alarm(told))
        if montage.calibrated != self.montage.calibrated:
            rig.show(scene)
            rig.emit(
                Notice(f"{told} Spelling goes on without it." if told else "The signal is back.")
            )
            self._fit(montage)
        self.montage = montage

    def _attempt(self, rig: Rig, request: Request) -> Selection:
        system, scene, stopping = self._system, request.scene, self._stopping
        codebook, weighs = system.codebook_for(scene), system.decoder.rule is Posterior
        prior = gaze_prior(request, len(codebook), self._habits.of(request.situation))
        if request.dwell is not None:
            stopping = stopping.model_copy(update={"dwell": request.dwell})
        if request.waking and weighs:
            codebook = _dimmed(codebook)
            # With a dwell, only rest needs that strictness. Two glances in a row are rare enough.
            error_rate = WAKING_GLANCE_ERROR if stopping.dwell else WAKING_ERROR
            stopping = stopping.model_copy(update={"error_rate": error_rate})
            prior = replace(prior, caution=math.log(error_rate / WAKING_ERROR))
        attempt = Attempt(system.decoder, stopping, codebook, rig.source.srate, prior)
        rig.flicker(scene, codebook, request.cue)
        started = checked = rig.now()
        self._trial, self._look, blocks, shown = None, None, [], []
        while (seconds := rig.now() - started) < request.limit:
            block, flips = rig.read()
            block = self.montage(block)
            if lesson := system.decoder.learns and seconds < LONGEST_LESSON + 5:
                blocks.append(block)
                shown.append(flips)
            if verdict := attempt.feed(block, flips):
                rig.emit(verdict)
                if verdict.decided:
                    if lesson and verdict.seconds < LONGEST_LESSON:
                        eeg, light = Block.join(blocks), Flips.join(shown)
                        trial = Trial(eeg, rig.source.srate, codebook, light, verdict.best)
                        self._trial = replace(trial, look_start=verdict.look_start).cut(
                            verdict.seconds
                        )
                    if stopping.dwell and request.situation and scene.cue is None:
                        self._look = request.situation, verdict.look_start
                    doubt = 1 - float(verdict.evidence[verdict.best]) if weighs else 0
                    return Selection(verdict.best, rig.now() - started, doubt, verdict.seconds)
                rig.feedback(verdict.progress)
            if rig.now() - checked > RECHECK:
                checked = rig.now()
                if self._channels.montage(quality_now(rig)) != self.montage:
                    raise Interrupted
        rig.show(replace(scene, cue=None))
        return Selection(None, rig.now() - started)

    def taken(self, mends: bool) -> None:
        if self._system.decoder.learns and self._system.settings.decoder.learn:
            self._learner.add(self._trial, mends)
            if self._look:
                self._habits.add(*self._look, mends)

    def finish(self) -> None:
        self._learner.review()
        self._habits.save()


def gaze_prior(request: Request, codes: int, habit: Habit) -> GazePrior:
    keys, choices = request.scene.keys, np.zeros(codes)
    choices[keys] = 1 if request.prior is None else request.prior[keys]
    choices /= choices.sum()
    glances = glance_prior(request.scene, choices)
    return GazePrior(choices, glances, habit, request.lingering, request.hold)


def _dimmed(codebook: Codebook) -> Codebook:
    """For the wake key, which flickers itself even where the other keys do not."""
    light = DIM * np.resize(codebook.shown, codebook.light.shape)
    return replace(codebook, light=light, patches=None, mixing=None)


def _check_screen(system: System, rig: Rig, calibration: Calibration) -> None:
    """Shifted codes cannot tell another screen's lag from another key."""
    monitor, rate = (calibration.setup.get(name) for name in ("monitor", "refresh_rate"))
    changed = (
        monitor and rate and (monitor != rig.monitor or abs(rate / rig.refresh_rate - 1) > 0.01)
    )
    if changed and system.codebook.lags() and len(system.codebook) > 1:
        raise InputError(
            f"The profile was made on {monitor} at {rate:.0f} Hz, and these codes need the same "
            "screen. Calibrate again on this one, or use the preset everyday."
        )


def _same_system(system: System, calibration: Calibration) -> bool:
    """Whether what the calibration chose is about these codes and this decoder."""
    now, then = system.settings, calibration.preset.settings
    same_keys = len(system.codebook) == len(calibration.trials[0].codebook)
    return same_keys and (now.decoder, now.stimulus) == (then.decoder, then.stimulus)


class IdealSelector:
    """Always selects the cue, in the shortest time that the settings allow."""

    def __init__(self, system: System) -> None:
        stopping = system.decoder.stopping(system.settings.stopping)
        self._seconds = max(stopping.shortest, stopping.step, stopping.dwell)

    def select(self, rig: Rig, request: Request) -> Selection:
        return Selection(request.cue, self._seconds)

    def taken(self, mends: bool) -> None:
        """It has nothing to learn."""

    def finish(self) -> None:
        """It has nothing to keep."""
