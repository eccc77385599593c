"""Eight hours of writing on the virtual clock, through the real conditioner. It is simulated.

Usage: benchmark_day.py SENTENCES [PART...]. `day` takes about 40 minutes. In it, the amplifier's
crystal is off, its packets come unevenly or not at all, and the person's response slowly changes.
`clocks` runs the conditioner alone, on crystals from 20 to 500 ppm off.
"""

import os
import sys
import tempfile
from collections import deque
from dataclasses import replace
from itertools import cycle
from pathlib import Path

import numpy as np
import psutil
from threadpoolctl import threadpool_limits

from speller.acquisition.conditioner import Conditioner
from speller.acquisition.timebase import Chunk
from speller.calibration.calibrate import calibrate
from speller.profile.profiles import Profile
from speller.rig.simulated import SimulatedRig
from speller.selection.select import EegSelector
from speller.selection.system import build_system
from speller.sessions.simulate import read_sentences, totals
from speller.settings.presets import load_preset
from speller.signals import Block, Source
from speller.simulation.participant import with_natural_gaze
from speller.simulation.people import PEOPLE, simulate
from speller.writing.spell import spell
from speller.writing.tally import Tally

HOUR, HOURS = 3600, 8
DECLARED, PACKET, LOSS, PPM = 250, 10, 0.01, 200
DELAY, JITTER = 0.02, 0.03
"""Seconds: a packet takes the first, and up to the second more."""
MORNING = replace(PEOPLE["typical"], srate=DECLARED * (1 + PPM / 1e6))
EVENING = replace(MORNING, latency=0.012, preferred=(11.0,))
"""The response comes later, and rings at another frequency."""
CAP_SLIP = 0.25
"""By the evening, this share of each electrode's response has moved to the next."""


class Link:
    """Stamps each sample with its number over the declared rate, and passes it to a conditioner."""

    def __init__(self, channels: tuple[str, ...]) -> None:
        self._conditioner = Conditioner("Amplifier", channels, DECLARED)
        self._rng, self._flying, self._sent = np.random.default_rng(0), deque(), 0
        self._start, self._arrival, self.source = None, -np.inf, None

    def send(self, packet: Block) -> None:
        self._start = packet.times[0] if self._start is None else self._start
        stamps = self._start + (self._sent + np.arange(PACKET)) / DECLARED
        self._sent += PACKET
        self._arrival = max(self._arrival, packet.times[-1] + DELAY + self._rng.uniform(0, JITTER))
        if self._rng.random() >= LOSS:
            self._flying.append((Chunk(stamps, packet.eeg, self._arrival), packet.times[-1]))

    def receive(self, until: float) -> tuple[list[Block], float]:
        """What has arrived, and the greatest error of its times."""
        blocks, worst = [], 0.0
        while self._flying and self._flying[0][0].arrival <= until:
            chunk, taken = self._flying.popleft()
            items = self._conditioner.take(chunk)
            self.source = next((item for item in items if isinstance(item, Source)), self.source)
            if arrived := [item for item in items if isinstance(item, Block)]:
                blocks, worst = blocks + arrived, max(worst, abs(arrived[-1].times[-1] - taken))
        return blocks, worst


class Wearer:
    """The participant, as Speller meets them at the far end of the link."""

    def __init__(self) -> None:
        self._person = person = with_natural_gaze(simulate(MORNING), 0)
        self.see, self.stop, self.gaze = person.see, person.stop, person.gaze
        evening = simulate(EVENING)._responses
        evening = (1 - CAP_SLIP) * evening + CAP_SLIP * np.roll(evening, 1, axis=2)
        self._responses = person._responses, evening
        self._link, self._unsent, self.worst = Link(MORNING.channels), person.produce(-3), 0.0
        self.produce(0)
        self.source = self._link.source

    def start(self, onset: float, *flicker: object) -> None:
        """The response changes in shape, and keeps its power."""
        (morning, evening), share = self._responses, min(1, onset / HOUR / HOURS)
        mixed = (1 - share) * morning + share * evening
        self._person._responses = mixed * np.linalg.norm(morning) / np.linalg.norm(mixed)
        self._person.start(onset, *flicker)

    def produce(self, until: float) -> Block:
        self._unsent = Block.join([self._unsent, self._person.produce(until)])
        while len(self._unsent) >= PACKET:
            self._link.send(self._unsent[:PACKET])
            self._unsent = self._unsent[PACKET:]
        blocks, worst = self._link.receive(until)
        self.worst = max(self.worst, worst)
        return Block.join(blocks or [self._unsent[:0]])


def day() -> None:
    """Each hour begins with the same sentence, so that hours can be compared."""
    sentences, system = read_sentences(Path(sys.argv[1])), build_system(load_preset())
    rig, profile = SimulatedRig(wearer := Wearer()), Profile("Day")
    profile.save(calibrate(rig, system).calibration)
    selector = EegSelector(system, rig, profile.calibration(), profile)
    print("| Hour | Characters a minute | Accuracy | Worst time | Memory |\n|---|---|---|---|---|")
    for hour in range(1, HOURS + 1):
        tallies, goals = [], cycle(sentences)
        while rig.now() < hour * HOUR:
            tallies.append(
                Tally(len(system.codebook), next(goals), overlooks=wearer.gaze.overlooks)
            )
            spell(rig, system, selector, tallies[-1])
        figures, memory = totals(tallies), psutil.Process().memory_info().rss >> 20
        speed = f"{figures['characters_per_minute']:.1f} | {figures['accuracy']:.1%}"
        print(f"| {hour} | {speed} | {1000 * wearer.worst:.1f} ms | {memory} MB |", flush=True)
        wearer.worst = 0


def clocks() -> None:
    rng = np.random.default_rng(0)
    for ppm in (20, -20, 100, -100, 500, -500):
        link = Link(("Oz",))
        worst = 0.0
        for numbers in np.arange(DECLARED * HOUR // 3).reshape(-1, PACKET):
            times = numbers / DECLARED / (1 + ppm / 1e6)
            link.send(Block(times, rng.normal(size=(PACKET, 1))))
            worst = max(worst, link.receive(times[-1])[1])
        print(f"{ppm:+} ppm for 20 minutes: at most {1000 * worst:.1f} ms off", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home, threadpool_limits(1):
        os.environ["SPELLER_HOME"] = home
        for part in sys.argv[2:] or ("clocks", "day"):
            {"clocks": clocks, "day": day}[part]()
