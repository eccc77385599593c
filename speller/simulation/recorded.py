"""A participant who answers each cue with real trials."""

import math
from collections.abc import Iterator
from itertools import cycle

import numpy as np

from speller.errors import InputError
from speller.signals import Array, Block, Source
from speller.simulation.gaze import CuedGaze, Gaze
from speller.simulation.looks import Look, from_onset
from speller.simulation.participant import SampleClock, SampleQueue
from speller.simulation.splicing import FADE, splice
from speller.stimulus.codebook import Codebook, Flips, lag_between
from speller.stimulus.scene import Scene
from speller.storage.trialfile import TrialFile


class RecordedParticipant:
    """Plays the file's trials for the cued key, while the screen shows the file's codes.

    Where the codes are shifts of one another, any trial, rotated, stands for any key. Calibration
    hears only the first `calibration_trials`, and after `spell` only the others play.
    """

    def __init__(self, file: TrialFile, calibration_trials: int, name: str = "Recorded") -> None:
        if file.codebook is None or not (file.labels >= 0).any():
            raise InputError("The recording holds rest alone. Use one with flicker.")
        self.source = Source(name, file.channels, file.srate)
        self._codebook = file.codebook
        self._eeg = file.eeg[file.labels >= 0, :, file.onset :].swapaxes(1, 2)
        self._labels = file.labels[file.labels >= 0]
        self._cycle = file.codebook.cycle * file.srate
        cycles = int(self._eeg.shape[1] / self._cycle + 1e-6)
        self._rotates = cycles > 0 and file.codebook.lags() is not None
        if cycles:
            self._eeg = self._eeg[:, : round(cycles * self._cycle)]
        self.seconds = self._eeg.shape[1] / file.srate
        """The length of a trial, in whole cycles so that the next can follow it."""
        self._pools = self._divided(calibration_trials)
        self._clock = SampleClock(file.srate)
        self.gaze: Gaze = CuedGaze()
        self._turn, self._stopped = 0, math.inf
        self._changes: list[tuple[float, SampleQueue]] = []
        self._tape = self._idle()

    def _divided(self, calibration_trials: int) -> list[list[int]]:
        """The trials for the calibration, and those for spelling."""
        trials = np.arange(len(self._labels))
        if self._rotates:
            first = trials < min(calibration_trials, len(trials) // 2)
            enough = first.any()
        else:
            rank = np.array([(self._labels[:n] == self._labels[n]).sum() for n in trials])
            counts = np.bincount(self._labels, minlength=len(self._codebook))
            first = rank < counts[self._labels] // 2
            enough = counts.min() >= 2
        if not enough:
            raise InputError(
                "The recording has too few trials to calibrate and spell from different ones. "
                "It needs two of each key."
            )
        return [trials[first].tolist(), trials[~first].tolist()]

    def spell(self) -> None:
        """End the calibration: from now on, play only the trials that it did not hear."""
        self._pools = self._pools[-1:]

    def _trials(self, key: int) -> Iterator[Array]:
        """Trials for a key, without end. Each call starts at another."""
        pool = [n for n in self._pools[0] if self._rotates or self._labels[n] == key]
        light = self._codebook.light
        turn = self._turn = self._turn + 1
        while True:
            trial = pool[turn % len(pool)]
            lag = lag_between(light[self._labels[trial]], light[key]) if self._rotates else 0
            yield np.roll(self._eeg[trial], -round((lag or 0) * self._cycle / light.shape[1]), 0)
            turn += 1

    def _idle(self) -> SampleQueue:
        """EEG for a gaze on no key: real trials played backwards, which follow no code."""
        return SampleQueue(cycle(self._eeg[n, ::-1] for n in self._pools[0]))

    def start(self, onset: float, codebook: Codebook, cue: int | None, scene: Scene) -> None:
        self.gaze.start(onset, min(self._stopped, onset), cue, scene)
        self._stopped = math.inf
        if cue is not None and not codebook.steady:
            self._changes.append(
                (onset, SampleQueue(self._spliced(from_onset(self.gaze.looks, onset))))
            )

    def _spliced(self, looks: list[Look]) -> Iterator[Array]:
        """The EEG of these looks.

        Each has a trial that runs from the onset, and the gaze picks which one plays.
        """
        tapes = [self._idle() if x.key is None else SampleQueue(self._trials(x.key)) for x in looks]
        cuts = [round(look.start * self.source.srate) for look in looks[1:]]
        fade = round(FADE * self.source.srate)
        yield splice([tape.take(max(cuts, default=0) + fade) for tape in tapes], cuts, fade)
        while True:
            yield tapes[-1].take(fade)

    def see(self, flips: Flips) -> None:
        """Do nothing, since a recording cannot follow a dropped frame."""

    def stop(self, time: float) -> None:
        self._stopped = time
        self._changes.append((time, self._idle()))

    def produce(self, until: float) -> Block:
        starts = np.round(self._clock.position(np.array([time for time, _ in self._changes])))
        times = self._clock.advance(until)
        parts, done = [], 0
        for start in starts[starts < len(times)].astype(int):
            parts.append(self._tape.take(max(0, start - done)))
            done = max(done, start)
            self._tape = self._changes.pop(0)[1]
            self._tape.take(done - start)  # A cue that came late must not shift the trial.
        return Block(times, np.concatenate([*parts, self._tape.take(len(times) - done)]))
