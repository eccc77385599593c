"""Building the selector for a way in."""

from contextlib import suppress

from speller.profile.profiles import Profile
from speller.rig.rig import Interrupted, Rig
from speller.selection.hybrid import HybridSelector
from speller.selection.narrowing import Narrowing
from speller.selection.request import Selector
from speller.selection.select import EegSelector
from speller.selection.switches import SwitchSelector
from speller.selection.system import System
from speller.selection.tracking import TrackerSelector, Tracking
from speller.settings.schema import Settings
from speller.storage.calibration import Calibration


class Selectors:
    """Makes one person's selectors. What they learn of the tracker passes from one to the next."""

    def __init__(
        self, calibration: Calibration | None = None, profile: Profile | None = None
    ) -> None:
        self.calibration, self._profile, self.tracking = calibration, profile, Tracking()

    def make(self, rig: Rig, system: System) -> Selector:
        """The selector for the system's keyboard. The rig goes over to its devices."""
        return narrowed(self.direct(rig, system), system.settings)

    def direct(self, rig: Rig, system: System) -> Selector:
        """The selector that takes a scene's keys as they are, with no questions."""
        way, profile = system.settings.input, self._profile
        rig.use_input(way)
        if way.kind == "switch":
            return SwitchSelector()
        if way.kind == "eeg":
            return EegSelector(system, rig, self.calibration, profile)
        tracker = TrackerSelector(system, self.tracking, profile)
        if way.kind == "tracker":
            return tracker
        hybrid = HybridSelector(
            system,
            self.tracking,
            tracker,
            lambda system: EegSelector(system, rig, self.calibration, profile, self.tracking),
        )
        with suppress(Interrupted):
            hybrid.hears(rig)
        return hybrid


def lined_up(rig: Rig, system: System, selectors: Selectors) -> Selector:
    """The system's selector, after any tracker has been lined up on framed keys."""
    selector = selectors.make(rig, system)
    if system.settings.input.tracks and rig.has_tracker:
        selectors.tracking.line_up(rig, system)
    return selector


def narrowed(selector: Selector, settings: Settings) -> Selector:
    """The selector, made to ask questions if the person has only one or two answers."""
    return Narrowing(selector, settings) if settings.input.answers else selector
