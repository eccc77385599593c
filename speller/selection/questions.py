"""Putting one question to a person who has one or two answers, and weighing what they answer."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from speller.decoding.gaze import hold_seconds
from speller.rig.events import Answered, Prompt
from speller.rig.rig import Rig
from speller.selection.afresh import select_afresh
from speller.selection.request import Request, Selection, Selector
from speller.settings.schema import Settings
from speller.stimulus.scene import Scene

SUSPECT_RUN = 4
"""After so many like answers in a row, the next needs a fresh look: it may be a stare."""
SPOKEN_PASSES = 12
"""Choices are spoken until so many have passed in a row. The person then thinks, or rests."""


class Unanswered(Exception):
    """A request has ended before its key was found. `selection` says how."""

    def __init__(self, selection: Selection) -> None:
        self.selection = selection


@dataclass(frozen=True)
class Question:
    """A scene to answer, and the side that a person who wants the request's cue would choose."""

    scene: Scene
    cue: int | None
    due: float = math.inf
    lead: float = 0
    """The seconds for which it shows before it can be answered."""
    spoken: str = ""
    decides: bool = False
    """Whether an answer acts at once, so that a stare must not give it."""


class Interview:
    """The questions for one request. It keeps their time, and where the gaze was left."""

    def __init__(
        self, rig: Rig, selector: Selector, settings: Settings, request: Request, side: int | None
    ) -> None:
        self._rig, self._selector, self._settings, self.request = rig, selector, settings, request
        self.pause = settings.keyboard.pause if request.pause is None else request.pause
        self.step = request.step or settings.input.step_seconds
        self.seconds = self._counted_from = 0.0
        self.answers = self._run = self._passes = 0
        self.side = side
        """The side of the last answer, if the gaze may still be there."""
        self.has_moved = settings.input.kind == "switch"
        """Whether the answers so far cannot all have come of one stare."""
        self._is_first = True

    def put(self, question: Question, is_new: bool = True, shown_for: float = 0) -> Selection:
        """Show a question, and wait for its answer. Raises Unanswered if the request ends.

        Its groups have been `shown_for` so many seconds already.
        """
        rig, scene = self._rig, self._as_put(question, is_new, shown_for + question.lead)
        if question.spoken and self._passes < SPOKEN_PASSES:
            rig.emit(Prompt(question.spoken))
        if question.lead:
            rig.show(self._selector.shown(self._marked(scene)))
            self.wait(question.lead)
        answer = select_afresh(
            rig, self._selector, self._asking(question, scene), self._settings.language
        )
        self.seconds += answer.seconds
        rig.emit(Answered(answer.key, question.cue, answer.began, answer.seconds))
        if answer.key is None:
            self._passed(answer)
        else:
            self._answered(answer.key)
        return answer

    def demand_fresh_look(self) -> None:
        """Have an answer that follows straight on another show that the gaze was away between."""
        self.has_moved = bool(self._passes) or self._settings.input.kind == "switch"

    def wait(self, seconds: float) -> None:
        self._rig.wait(seconds)
        self.seconds += seconds

    def show(self, scene: Scene, seconds: float) -> None:
        """Show a scene that takes no answer."""
        self._rig.show(self._selector.shown(scene))
        self.wait(seconds)

    def _as_put(self, question: Question, is_new: bool, lead: float) -> Scene:
        scene, guides = question.scene, self.request.scene.cue is not None
        assert scene.asking
        asking = replace(scene.asking, is_first=self._is_first, is_new=is_new, lead=lead)
        self._is_first = False
        return replace(scene, asking=asking, cue=question.cue if guides else None)

    def _marked(self, scene: Scene) -> Scene:
        """The next question, with the key of the answer that has just been taken marked."""
        just_answered = self.answers and not self._passes
        return replace(scene, chosen=scene.patches_of(self.side)[0]) if just_answered else scene

    def _asking(self, question: Question, scene: Scene) -> Request:
        request, barred = self.request, frozenset[int]()
        may_stare = (question.decides and not self.has_moved) or self._run >= SUSPECT_RUN
        if may_stare and self._settings.input.kind != "switch":
            barred = frozenset(scene.keys if self.side is None else [self.side])
        dwell = request.dwell or self._settings.stopping.dwell
        return Request(
            scene,
            question.cue,
            self._time_left,
            dwell=request.dwell,
            lingering=None if self._passes else self.side,
            hold=hold_seconds(dwell, max(question.lead, self.pause)),
            situation="answer" if request.situation else "",
            waking=request.waking,
            barred=barred,
            searching=request.searching,
            comparing=request.comparing,
            due=question.due,
        )

    @property
    def _time_left(self) -> float:
        return self.request.limit - (self.seconds - self._counted_from)

    def _passed(self, answer: Selection) -> None:
        if answer.doubtful or self._time_left <= 0:
            raise Unanswered(answer)
        self.has_moved, self._run, self._passes = True, 0, self._passes + 1

    def _answered(self, side: int) -> None:
        self._selector.taken(mends=False)  # Right or not, that is where they looked.
        self.has_moved |= self.side not in (None, side)
        self._run = self._run + 1 if side == self.side else 1
        self.side, self._passes, self.answers = side, 0, self.answers + 1
        if self.request.renewed:
            self._counted_from = self.seconds


class Slips:
    """How often a person's answers are wrong, as learnt from the keys that they came to."""

    USUAL, WEIGHT, KEPT = 0.025, 40.0, 0.995
    """The share at first, how many answers that is worth, and the share of the counts that each
    answer keeps."""
    LIMITS = (0.008, 0.2)

    def __init__(self) -> None:
        self._wrong, self._all = self.USUAL * self.WEIGHT, self.WEIGHT

    @property
    def rate(self) -> float:
        return float(np.clip(self._wrong / self._all, *self.LIMITS))

    def add(self, wrong: int, answers: int) -> None:
        kept = self.KEPT**answers
        self._wrong, self._all = kept * self._wrong + wrong, kept * self._all + answers


USUAL_DELAY, DELAY_SIGMA, SOONEST = 0.5, 0.55, 0.02
"""When an answer begins, as a lognormal share of the time for which a choice stays up."""
MISSED = 0.1
"""The chance that a person lets their choice pass."""


def likelihoods_in_turn(count: int, up: int, share: float, slip: float) -> Sequence[float]:
    """How likely an answer is from someone who wants each of the groups that come up in turn.

    It began when group `up` had stayed for that `share` of its time. One that comes very soon may
    be a late answer to the group before.
    """

    def density(delay: float) -> float:
        return math.exp(-((math.log(max(SOONEST, delay) / USUAL_DELAY) / DELAY_SIGMA) ** 2) / 2)

    stray = slip / 2
    found = [MISSED * stray if number < up else stray for number in range(count)]
    if up:
        found[up - 1] += density(1 + share) / 2
    found[up] = max(density(min(share, USUAL_DELAY)), 4 * stray)
    return found
