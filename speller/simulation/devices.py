"""The tracker and the switches of a participant who is not real."""

import math

import numpy as np

from speller.settings.schema import InputSettings
from speller.signals import Gestures
from speller.simulation import tracker
from speller.simulation.answering import Answerer
from speller.simulation.gaze import PointerGaze
from speller.simulation.looks import Look, place_of
from speller.simulation.participant import Participant
from speller.stimulus.scene import Scene

USUAL_ERROR = 1.0
"""Degrees by which the simulated tracker is off."""


class SimulatedDevices:
    """Gives the points and presses of a participant, for the devices of the `way` in.

    They draw their own random numbers, so that they leave the EEG as it was.
    """

    def __init__(self, participant: Participant, error: float = USUAL_ERROR, seed: int = 0) -> None:
        self._participant, self.way = participant, InputSettings()
        self._tracker = tracker.SimulatedTracker(error, np.random.default_rng([seed, 2]))
        self._hand = Answerer(np.random.default_rng([seed, 3]))
        self._scene, self._next = Scene(), math.inf
        self._stopped = -math.inf
        self._presses: list[tuple[float, float, int]] = []

    def start(self, onset: float, cue: int | None, scene: Scene) -> None:
        """Begin a stretch in which the key `cue` is wanted. The participant has been told of it."""
        if self._next < math.inf:
            self.stop(onset)
        self._scene, self._next = scene, onset
        # A press that is under way comes all the same, and may meet the next choice.
        self._presses = [press for press in self._presses if press[1] >= onset]
        # Where the pointer stands for the eyes, a real click stands for the switch.
        if self.way.kind == "switch" and not isinstance(self._participant.gaze, PointerGaze):
            press = self._hand.press(onset, self._stopped, cue, scene)
            self._presses += [press] if press else []

    def stop(self, time: float) -> None:
        self._stopped, self._next = time, math.inf
        self._presses = [press for press in self._presses if press[0] < time]

    def produce(self, until: float) -> Gestures:
        """The points and presses of the present stretch, since the last call."""
        if self._next == math.inf:
            return Gestures()
        due = [Gestures.of_press(time, number) for _, time, number in self._presses if time < until]
        self._presses = [press for press in self._presses if press[1] >= until]
        return Gestures.join([self._points(until), *due] if self.way.tracks else due)

    def _points(self, until: float) -> Gestures:
        times, points, looks = [], [], self._participant.gaze.looks
        while (time := self._next) < until - 1e-6:
            self._next += 1 / tracker.RATE
            begun = (look for look in reversed(looks) if look.start <= time - tracker.LATENCY)
            look = next(begun, looks[0] if looks else Look(time, None))
            if (point := self._tracker.point(time, place_of(look, self._scene))) is not None:
                times.append(time)
                points.append(point)
        return Gestures.of_points(np.array(times), np.reshape(points, (-1, 2)))
