"""A person's calibrations: one for each style of flicker that they have used."""

from collections.abc import Callable, Mapping
from functools import partial

from speller.catalogue import _
from speller.errors import InputError
from speller.profile.learnt import LearntIsDamaged
from speller.profile.profiles import Profile
from speller.selection.system import System
from speller.settings.flickers import FlickerStyle
from speller.signals import Array
from speller.storage.calibration import Calibration


class Calibrations:
    """Finds the calibration for each style of flicker, and stores what the decoder learns.

    `main` is the one that the person was set up with. All that is new goes into `profile`.
    """

    def __init__(
        self, main: Calibration | None, profile: Profile | None, complain: Callable[[str], None]
    ) -> None:
        self._complain, self._damaged = complain, set[FlickerStyle | None]()
        self._main, self._profile = main and main.with_contrast(), profile
        self._known = {self._main.style: self._main} if self._main else {}
        self._stored = profile.other_styles() if profile else []

    @property
    def styles(self) -> set[FlickerStyle]:
        """The styles that have a calibration."""
        return {*self._known, *self._stored}

    def serving(self, system: System) -> Calibration | None:
        """The calibration for the system's style.

        With None, the decoder learns the style as it is used.
        """
        style, decoder = system.codebook.style, system.decoder
        if not system.settings.decoder.traits.adapts:
            return self._main
        if self._profile and style in self._stored and style not in self._known:
            self._known[style] = self._profile.calibration_of(style)
        learns_it = decoder.learns and not decoder.fewest_trials(system.codebook)
        if style in self._known or learns_it:
            return self._known.get(style)
        if self._main and self._main.style == "textured":
            raise InputError(
                _("The calibration was made on gentle spots. Calibrate with this preset first.")
            )
        return self._main

    def setup(self) -> dict[str, object]:
        """What a calibration that the decoder makes by itself notes of the equipment."""
        return {"pins": self._profile.preferences.pins} if self._profile else {}

    def add(self, calibration: Calibration) -> None:
        """Keep a calibration that the decoder has made of selections."""
        self._known[calibration.style], self._main = calibration, self._main or calibration
        if not (profile := self._profile):
            return
        if calibration is self._main and not profile.calibrated:
            profile.backlog.write("calibration", lambda: profile.save(calibration))
        elif other := self._other(calibration.style):
            profile.backlog.write(f"calibration-{other}", lambda: profile.save_other(calibration))

    def learnt(self, system: System) -> dict[str, Array]:
        """What the system's decoder has learnt in earlier sessions. Damage is told once."""
        if not self._profile:
            return {}
        other = self._other(system.codebook.style)
        try:
            return self._profile.learnt(system.settings.decoder.rate, other)
        except LearntIsDamaged as error:
            if other not in self._damaged:
                self._damaged.add(other)
                self._complain(str(error))
            return {}

    def keep_learnt(self, system: System, learnt: Mapping[str, Array]) -> None:
        """Store what the system's decoder has learnt, now or as soon as that is possible."""
        if (profile := self._profile) and learnt:
            rate, other = system.settings.decoder.rate, self._other(system.codebook.style)
            write = partial(profile.save_learnt, learnt, rate, other)
            profile.backlog.write(f"learnt-{other}", write)

    def _other(self, style: FlickerStyle) -> FlickerStyle | None:
        return style if self._main and style != self._main.style else None
