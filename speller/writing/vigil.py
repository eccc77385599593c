"""Telling a person who cannot be heard from one who rests, and calling the caregiver for them."""

import math
from collections import deque
from dataclasses import replace
from enum import Enum, auto

from speller.catalogue import N_, _
from speller.decoding.decoder import ResponseChange
from speller.keyboard import labels
from speller.rig.events import Alarm, Notice, Speak
from speller.rig.rig import Rig
from speller.selection.request import Ending, Request, Selection, Selector
from speller.selection.system import System
from speller.settings.layout import Box
from speller.stimulus.scene import Patch, Rect, Scene

LARGE, LARGE_AGAIN = Rect(0, 0.42, 0.3, 0.58), Rect(0.7, 0.42, 0.3, 0.58)
"""The places of the key for a first and a second look. They are clear of the middle, where an idle
gaze rests. Neither is larger than a key of `everyday-4`."""
SMALL_SHARE = 0.5
"""The factor by which those places shrink, on a keyboard whose keys do not flicker themselves."""
SILENCE_SECONDS, LOOK_SECONDS, READING_SECONDS = 90.0, 40.0, 1.5
"""The silence after which the person is asked for a look, the time that they get for it, and the
time to read the request."""
PROOF_KEYS, PROOF_SECONDS = 3, 30.0
"""A person whose response was found again must select so many keys, each within that time."""
STUCK_KEYS, STUCK_SECONDS = 6, 180.0
"""So many of the last seven keys that wrote something are seldom one and the same, and hardly ever
twice within this time."""
FAINTEST_RATE = 2.0
"""The least log likelihood ratio a second to write with. With less, a letter takes over ten
seconds."""
LONGEST_LOOK_SECONDS = 60.0
"""The time for a look once there is a sign that the person is trying. A faint response takes
long."""
CAUTION = 0.9
"""The share of a faded response that is expected. Too much costs more than too little."""
FIRST_PATIENCE, LONGEST_PATIENCE = 60.0, 900.0
"""Seconds for which no new doubt is raised after one that came to nothing. They double."""

STRANGE = N_(
    "The signal is no longer like the person's EEG, and they do not answer. Check the reference "
    "and ground electrodes, and that the headset has not slipped."
)
FAINT = N_(
    "The person is trying to write, but their response is too faint. Check the electrodes at the "
    "back of the head, their eyes and glasses, and that they can see the screen."
)
LATE = N_(
    "The person is trying to write, but the signal comes at the wrong time. Switch the headset off "
    "and on, and check that the screen is set as it was. Then calibrate again."
)
SILENT = N_(
    "There has been no sign from the person for {minutes:.0f} minutes. They may be asleep. If not, "
    "check the headset, their eyes, and that they can see the screen."
)
_SILENT_BY = {
    "tracker": N_(
        "There has been no sign from the person for {minutes:.0f} minutes. They may be asleep. If "
        "not, check the tracker, and that they can see the screen."
    ),
    "switch": N_(
        "There has been no sign from the person for {minutes:.0f} minutes. They may be asleep. If "
        "not, check the switch, and that Speller is the program in front."
    ),
}
UNSEEN = N_(
    "The tracker has not seen the person's eyes for minutes. They may be asleep. If not, check "
    "that it is running, and is aimed at them."
)
FOLLOWING_FAINT = N_(
    "The person's response has faded to {gain:.0%}. Writing goes on, more slowly. Check the "
    "electrodes at the back of the head, and their eyes."
)
FOLLOWING_LATE = N_(
    "The signal's timing is off by {milliseconds:.0f} ms. Speller has followed that, and writing "
    "goes on."
)


class Answer(Enum):
    """What came of asking for a look."""

    NONE = auto()
    LOOKED = auto()
    """The person looked, and their response is as it was."""
    RECOVERED = auto()
    """They looked twice, and the decoder now follows any change in their response."""


class Vigil:
    """Keeps the time since the person last gave a sign, and asks for one when that is due.

    Its clock is the time of flicker, so that a pause does not count.
    """

    def __init__(self, rig: Rig, system: System, selector: Selector) -> None:
        self._rig, self._selector = rig, selector
        self._settings, self._ring = system.settings, bool(system.settings.layout.ring)
        self.gaze = LARGE
        """Where the last answer has left the gaze."""
        self._unproven: ResponseChange | None = None
        self._keys_owed = 0
        self._latest: deque[tuple[int, str | None]] = deque(maxlen=STUCK_KEYS + 1)
        self._was_stuck = -math.inf
        self._has_shifted_codes = system.settings.input.flickers and bool(system.codebook.lags())
        self.heard()

    def heard(self) -> None:
        """The person has selected a key."""
        self.silence = self._looked_at = 0.0
        self._has_asked = self._has_checked_in = False
        self._keys_owed -= 1
        if self._keys_owed <= 0:
            self._unproven = None
        self._patience, self._doubts_from = FIRST_PATIENCE, 0.0

    def finds_stuck(self, key: int, box: Box) -> bool:
        """Note a key, and say whether the latest ones are those of a person who cannot undo.

        With shifted codes, a late signal turns each look into a neighbouring key. Whoever tries to
        undo that gets one wrong key again and again. The second time, the caregiver is called.
        """
        if not (self._has_shifted_codes and (box.type or box.do == "suggestion")):
            return False
        self._latest.append(written := (key, box.type))
        if self._latest.count(written) < STUCK_KEYS:
            return False
        self._latest.clear()
        before, self._was_stuck = self._was_stuck, self._rig.now()
        if is_again := self._was_stuck - before < STUCK_SECONDS:
            self._call(_(LATE))
        return not is_again

    def waited(self, selection: Selection) -> None:
        """Count the time of a selection that gave no sign of the person."""
        self.silence += selection.seconds

    def rests(self) -> None:
        """The person has chosen to rest, so that their silence needs no question."""
        self._has_asked, self._unproven = True, None

    @property
    def doubting(self) -> bool:
        """Whether a selection should end early on a changed response or a strange signal."""
        return self.silence >= self._doubts_from

    @property
    def time_left(self) -> float:
        """The seconds until a look is to be asked for, or until doubts count again."""
        due = [self._check_in_at()]
        if self._unproven:
            due.append(PROOF_SECONDS)
        if not self._has_asked:
            due.append(SILENCE_SECONDS)
        if not self.doubting:
            due.append(self._doubts_from)
        return max(0, min(due) - self.silence)

    def _check_in_at(self) -> float:
        after = self._settings.keyboard.check_in_after
        return math.inf if after is None or self._has_checked_in else self._looked_at + after

    def attend(self, selection: Selection, label: str, falls_asleep: bool = False) -> Answer:
        """Do whatever is due after a selection that ended with no key.

        `label` names what the screen says if a look is asked for.
        """
        is_trying = selection.ending is Ending.CHANGED
        if self._unproven and (is_trying or self.silence >= PROOF_SECONDS):
            self._call(_cause(self._unproven))
            self._unproven = None
        checks_in = self.silence >= self._check_in_at()
        is_first = not self._has_asked and (falls_asleep or self.silence >= SILENCE_SECONDS)
        if not (checks_in or is_first or selection.doubtful):
            return Answer.NONE
        self._has_asked |= is_first
        self._has_checked_in |= checks_in
        if checks_in:
            label = "check-in"
            self._rig.emit(Speak(labels.instruction(label, self._settings)))
        answer = self._ask(label, is_trying)
        if answer is Answer.LOOKED:
            self._looked_at, self._has_checked_in = self.silence, False
        elif answer is Answer.NONE and self._selector.signal_is_strange:
            by_eeg = self._settings.input.flickers
            self._call(_(STRANGE) if by_eeg else _(UNSEEN))
            self._has_checked_in |= not by_eeg  # They may be asleep, which is worth just one call.
            self._doubts_from = self.silence + LONGEST_PATIENCE
        elif answer is Answer.NONE and checks_in:
            self._call(
                _(_SILENT_BY.get(self._settings.input.kind, SILENT)).format(
                    minutes=(self.silence - self._looked_at) / 60
                )
            )
        if selection.doubtful and answer is not Answer.RECOVERED:
            self._doubts_from = max(self._doubts_from, self.silence + self._patience)
            self._patience = min(LONGEST_PATIENCE, 2 * self._patience)
        return answer

    def _ask(self, label: str, is_trying: bool) -> Answer:
        """Ask for a look, and if the response may have changed, for a second at another place.

        A gaze that merely rests near the first key gives a faint response too.
        """
        first = self._look(LARGE, label, LONGEST_LOOK_SECONDS if is_trying else LOOK_SECONDS)
        if first.key is None:
            return Answer.NONE
        if first.change is None or (first.change.is_none and not is_trying):
            return Answer.LOOKED
        if (change := self._look(LARGE_AGAIN, "look-again", LONGEST_LOOK_SECONDS).change) is None:
            return Answer.NONE
        if not change.can_be_followed:
            self._call(_(LATE))
            return Answer.NONE
        self.heard()
        if not (change := replace(change, gain=(first.change.gain + change.gain) / 2)).is_none:
            self._follow(change)
        return Answer.RECOVERED

    def _follow(self, change: ResponseChange) -> None:
        """Have the decoder follow a changed response, and tell the caregiver of it."""
        has_faded = change.gain < change.FADED
        change = replace(change, gain=CAUTION * change.gain if has_faded else 1)
        rate = self._selector.retune(response := change.after(self._selector.response))
        if has_faded and rate < FAINTEST_RATE:
            self._call(_(FAINT))
            return
        self._unproven, self._keys_owed = change, PROOF_KEYS
        told = _(FOLLOWING_LATE) if change.lag else _(FOLLOWING_FAINT)
        told = told.format(gain=response.gain, milliseconds=1000 * abs(change.lag))
        self._rig.emit(Notice(told, lasting=True))

    def fitted(self, place: Rect) -> Rect:
        """A large key's place, or a smaller one for a person who is used to a thin ring."""
        return place.scaled(SMALL_SHARE) if self._ring else place

    def _look(self, place: Rect, label: str, seconds: float) -> Selection:
        """Ask for a look at one key, in the flicker that the person is writing with."""
        self.gaze = self.fitted(place)
        key = Patch(self.gaze, 0, labels.instruction("look-here", self._settings))
        scene = Scene((key,), status=labels.instruction(label, self._settings))
        self._rig.show(self._selector.shown(scene))
        self._rig.wait(0 if self._settings.input.kind == "switch" else READING_SECONDS)
        request = Request(scene, limit=LONGEST_LOOK_SECONDS, idle_limit=seconds, waking=True)
        request = replace(request, asked=True, searching=True, comparing=True)
        self.waited(look := self._selector.select(self._rig, request))
        return look

    def _call(self, cause: str) -> None:
        rings = self._settings.outputs.alarm
        self._rig.emit(Alarm(cause) if rings else Notice(cause, lasting=True))


def _cause(change: ResponseChange) -> str:
    return _(LATE) if change.lag else _(FAINT)
