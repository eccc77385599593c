"""One selection: flicker until the decoder is sure."""

import math
from collections import deque
from contextlib import suppress
from dataclasses import replace

from speller.catalogue import _
from speller.decoding.attempt import Attempt
from speller.decoding.stopping import Verdict
from speller.errors import InputError, RunError
from speller.profile.profiles import Profile
from speller.rig.events import Notice
from speller.rig.rig import Interrupted, Rig
from speller.selection import dimming
from speller.selection.calibrations import Calibrations
from speller.selection.electrodes import Electrodes
from speller.selection.experience import Experience
from speller.selection.fitting import Fitting
from speller.selection.montage import Montage
from speller.selection.request import Request, Selection, gaze_prior
from speller.selection.system import System
from speller.settings.documents import validated
from speller.settings.flickers import FlickerStyle
from speller.settings.schema import StoppingSettings
from speller.stimulus.codebook import Codebook, Flips
from speller.storage.calibration import Calibration

KEPT_READS = 400
"""Several seconds of flicker, by which its timing can be judged."""
RECHECK = 2.0
"""Seconds between looks at the signal's quality during the flicker."""
SIGN_OF_A_LOOK = 0.3
"""Progress on any key from which on someone is taken to be looking."""


class EegSelector:
    """Selects keys from the EEG of the channels that are usable. It learns into `profile`."""

    def __init__(
        self,
        system: System,
        rig: Rig,
        calibration: Calibration | None,
        profile: Profile | None = None,
    ) -> None:
        self._calibrations = Calibrations(
            calibration, profile, lambda text: rig.emit(Notice(text, lasting=True))
        )
        self._stopping = _own_stopping(system, calibration)
        if calibration:
            _check_screen(system, rig, calibration)
        self._shown: deque[Flips] = deque(maxlen=KEPT_READS)
        self._experience, self._electrodes = Experience(profile), Electrodes()
        self._fitting = Fitting(rig, system, self._calibrations)

    @property
    def styles(self) -> set[FlickerStyle]:
        return self._calibrations.styles

    @property
    def montage(self) -> Montage:
        """The channels that are in use."""
        return self._fitting.montage

    @property
    def last_flips(self) -> Flips:
        """The end of the latest flicker, as it was really shown."""
        return Flips.join(list(self._shown))

    def use(self, rig: Rig, system: System) -> None:
        if system.decoder is self._fitting.system.decoder:
            self._fitting.system = system
            return
        with suppress(RunError):  # A full disk costs what was learnt, and not the way back.
            self._fitting.learner.review()
        self._fitting = Fitting(rig, system, self._calibrations)

    def select(self, rig: Rig, request: Request) -> Selection:
        if request.dwell is None:
            request = replace(request, dwell=self._stopping.dwell)
        while True:
            self._electrodes.await_signal(rig, self._fitting, request.scene)
            with suppress(Interrupted):
                return self._attempt(rig, request)

    def _attempt(self, rig: Rig, request: Request) -> Selection:
        codebook, attempt = self._prepare(rig, request)
        decoder = self._fitting.system.decoder
        rig.flicker(request.scene, codebook, request.cue)
        started = checked = looked = rig.now()
        dims = request.idle_limit < math.inf and dimming.can_dim(codebook, decoder)
        idle_limit = request.idle_limit if dims else math.inf
        self._experience.begin(rig.source.srate, codebook, decoder.learns)
        self._shown.clear()
        while (seconds := rig.now() - started) < request.limit and rig.now() - looked < idle_limit:
            block, flips = rig.read()
            block = self.montage(block)
            self._shown.append(flips)
            self._experience.hear(block, flips, seconds)
            if verdict := attempt.feed(block, flips):
                rig.emit(verdict)
                if verdict.decided:
                    return self._selected(request, verdict, rig.now() - started)
                looked = rig.now() if verdict.progress.max() >= SIGN_OF_A_LOOK else looked
                rig.feedback(verdict.progress * (not request.stirring))
            if rig.now() - checked > RECHECK:
                checked = rig.now()
                if self._electrodes.have_changed(rig, self._fitting):
                    raise Interrupted
        rig.show(replace(request.scene, cue=None))
        return Selection(None, rig.now() - started)

    def _prepare(self, rig: Rig, request: Request) -> tuple[Codebook, Attempt]:
        system = self._fitting.system
        codebook = system.codebook_for(request.scene)
        prior = gaze_prior(request, len(codebook), self._experience.habit(request.situation))
        stopping = self._stopping.model_copy(update={"dwell": request.dwell})
        terms = dimming.Terms(codebook, prior, stopping).suiting(request, system.decoder)
        codebook, srate = terms.codebook, rig.source.srate
        return codebook, Attempt(system.decoder, terms.stopping, codebook, srate, terms.prior)

    def _selected(self, request: Request, verdict: Verdict, seconds: float) -> Selection:
        self._experience.decided(request, verdict)
        knows_rest = self._fitting.system.decoder.knows_rest
        doubt = 1 - float(verdict.evidence[verdict.best]) if knows_rest else 0
        return Selection(verdict.best, seconds, doubt, verdict.seconds)

    def taken(self, mends: bool) -> None:
        system = self._fitting.system
        if system.decoder.learns and system.settings.decoder.learn:
            self._experience.teach(self._fitting.learner, mends)

    def finish(self) -> None:
        self._fitting.learner.review()
        self._experience.save()


def _own_stopping(system: System, calibration: Calibration | None) -> StoppingSettings:
    """The system's stopping settings, with those that the calibration chose for the person."""
    stopping = system.settings.stopping
    if not (calibration and stopping.automatic and _same_system(system, calibration)):
        return stopping
    chosen = {**stopping.model_dump(exclude_unset=True), **calibration.stopping}
    return validated(StoppingSettings, chosen, "The profile")


def _check_screen(system: System, rig: Rig, calibration: Calibration) -> None:
    """Refuse shifted codes on another screen, since they cannot tell its lag from another key."""
    monitor, rate = (calibration.setup.get(name) for name in ("monitor", "refresh_rate"))
    changed = (
        monitor
        and rate
        and (not rig.monitor.startswith(monitor) or abs(rate / rig.refresh_rate - 1) > 0.01)
    )
    if changed and system.codebook.lags() and len(system.codebook) > 1:
        raise InputError(
            _(
                "The profile was made on {monitor} at {rate:.0f} Hz, and these codes need the same "
                "screen. Calibrate again on this one, or use the preset everyday."
            ).format(monitor=monitor, rate=rate)
        )


def _same_system(system: System, calibration: Calibration) -> bool:
    """Whether what the calibration chose is about these codes and this decoder, in any revision."""
    now, then = system.settings, calibration.preset.settings
    decoders = [each.decoder.model_dump(exclude={"revision"}) for each in (now, then)]
    same_keys = len(system.codebook) == len(calibration.trials[0].codebook)
    return same_keys and decoders[0] == decoders[1] and now.stimulus == then.stimulus
