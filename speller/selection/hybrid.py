"""Selecting keys with a headset and a tracker together, or with the one that still works."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from speller.catalogue import _
from speller.decoding.decoder import ResponseChange
from speller.errors import InputError
from speller.rig.events import Notice
from speller.rig.rig import Interrupted, Rig
from speller.selection.request import Request, Selection
from speller.selection.select import RECHECK, EegSelector
from speller.selection.system import System
from speller.selection.tracking import UNSEEN_SECONDS, TrackerSelector, Tracking
from speller.settings.flickers import FlickerStyle
from speller.stimulus.scene import Scene

STEADY_SECONDS = 10.0
"""How long a headset that has failed is left out, so that flicker does not come and go."""


class HybridSelector:
    """Adds a tracker's evidence to the EEG's. Without usable EEG, the keys stop flickering.

    `make_eeg` is called once there is EEG, which may be long after the start.
    """

    def __init__(
        self,
        system: System,
        tracking: Tracking,
        tracker: TrackerSelector,
        make_eeg: Callable[[System], EegSelector],
    ) -> None:
        self._system, self._tracking, self._make_eeg = system, tracking, make_eeg
        self._tracker, self._flickers, self._failed = tracker, True, -math.inf
        self.eeg: EegSelector | None = None
        self._refused = False

    @property
    def signal_is_strange(self) -> bool:
        deaf = not (self.eeg and self._flickers) or self.eeg.signal_is_strange
        return deaf and self._tracker.signal_is_strange

    @property
    def response(self) -> ResponseChange:
        return (self.eeg or self._tracker).response

    def retune(self, response: ResponseChange) -> float:
        return (self.eeg or self._tracker).retune(response)

    @property
    def styles(self) -> set[FlickerStyle]:
        return self.eeg.styles if self.eeg else set()

    def use(self, rig: Rig, system: System) -> None:
        if self.eeg:
            self.eeg.use(rig, system)
        self._system = system

    def shown(self, scene: Scene) -> Scene:
        return scene if self._flickers else scene.stilled()

    def select(self, rig: Rig, request: Request) -> Selection:
        if self._tracking.unseen < UNSEEN_SECONDS:  # The EEG need not tell whether they are trying.
            request = replace(request, searching=False, comparing=False)
        began = rig.now()
        while True:
            spent = rig.now() - began if request.renewed or request.comparing else 0
            with suppress(Interrupted):
                selection = self._attempt(rig, replace(request, limit=request.limit - spent))
                return replace(selection, seconds=spent + selection.seconds)

    def _attempt(self, rig: Rig, request: Request) -> Selection:
        if self.hears(rig):
            assert self.eeg
            return self.eeg.attempt(rig, request)
        checked = 0.0

        def headset_is_back(seconds: float) -> bool:
            nonlocal checked
            is_due = seconds - checked >= RECHECK
            checked = seconds if is_due else checked
            return is_due and self.hears(rig)

        return self._tracker.attempt(rig, request, headset_is_back)

    def hears(self, rig: Rig) -> bool:
        """Whether there is EEG to use now. The caregiver is told when that changes."""
        recorded = bool(self.eeg and self.eeg.is_replaying)
        rests = not recorded and rig.has_tracker and rig.now() - self._failed < STEADY_SECONDS
        hears = rig.has_eeg and not rests and self._is_usable(rig)
        if hears and not self._flickers:
            rig.emit(Notice(_("The EEG is back.")))
        elif self._flickers and not hears:
            self._failed = rig.now()
            told = _("The headset gives no usable signal. Writing goes on with the tracker alone.")
            rig.emit(Notice(told, lasting=True))
        self._flickers = hears
        return hears

    def _is_usable(self, rig: Rig) -> bool:
        if self.eeg is None and not self._refused:
            try:
                self.eeg = self._make_eeg(self._system)
            except InputError as error:
                self._refused = True
                rig.emit(Notice(str(error), lasting=True))
        # With no tracker either, the EEG's selector waits, and calls the caregiver.
        return self.eeg is not None and (self.eeg.has_signal(rig) or not rig.has_tracker)

    def taken(self, mends: bool) -> None:
        if self.eeg and self._flickers:
            self.eeg.taken(mends)
            self._tracking.taken(mends)
        else:
            self._tracker.taken(mends)

    def finish(self) -> None:
        self._tracker.finish()
        if self.eeg:
            self.eeg.finish()
