"""What is asked of a selection, and what comes of it."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from speller.decoding.gaze import GazePrior, Habit
from speller.keyboard.prior import glance_prior
from speller.rig.rig import Rig
from speller.selection.system import System
from speller.settings.flickers import STYLES, FlickerStyle
from speller.signals import Array
from speller.stimulus.scene import Scene


@dataclass(frozen=True)
class Request:
    """`cue` is the key that the task needs. A request that is `waking` is dim and strict.

    One that is `stirring` is dim too, and ends at the first sign of a look, which selects nothing.
    With no such sign for `idle_limit` seconds, any other ends early.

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
    stirring: bool = False
    idle_limit: float = np.inf


@dataclass(frozen=True)
class Selection:
    """`key` is None if time ran out. `seconds` is how long the keys flickered."""

    key: int | None
    seconds: float
    doubt: float = 0
    decided_after: float = 0
    """The seconds of EEG that the decision rests on."""


class Selector(Protocol):
    @property
    def styles(self) -> set[FlickerStyle]:
        """The styles of flicker that it has a calibration for."""

    def use(self, rig: Rig, system: System) -> None:
        """Go on with the same keyboard in another flicker. After an InputError, it is as it was."""

    def select(self, rig: Rig, request: Request) -> Selection: ...

    def taken(self, mends: bool) -> None:
        """The last selection was acted on, and whether it takes an earlier one back."""

    def finish(self) -> None:
        """The task is over."""


def gaze_prior(request: Request, codes: int, habit: Habit) -> GazePrior:
    keys, choices = request.scene.keys, np.zeros(codes)
    choices[keys] = 1 if request.prior is None else request.prior[keys]
    choices /= choices.sum()
    glances = glance_prior(request.scene, choices)
    return GazePrior(choices, glances, habit, request.lingering, request.hold)


class IdealSelector:
    """Always selects the cue, in the shortest time that the settings allow."""

    def __init__(self, system: System) -> None:
        stopping = system.decoder.stopping(system.settings.stopping)
        self._seconds = max(stopping.shortest, stopping.step, stopping.dwell)

    @property
    def styles(self) -> set[FlickerStyle]:
        return set(STYLES)

    def use(self, rig: Rig, system: System) -> None:
        """It reads every flicker alike."""

    def select(self, rig: Rig, request: Request) -> Selection:
        return Selection(request.cue, self._seconds)

    def taken(self, mends: bool) -> None:
        """It has nothing to learn."""

    def finish(self) -> None:
        """It has nothing to keep."""
