"""Try to break the live path: 20 minutes of faults, then kills at random moments.

Usage: soak.py [MINUTES [KILLS]]. It flickers, so on Linux run it under `xvfb-run`. It also
measures the time from the deciding sample's arrival to the selection event.
"""

import os
import random
import subprocess
import sys
import tempfile
import threading
import time
from collections import deque
from dataclasses import replace

import numpy as np
import psutil

from speller.acquisition import lsl
from speller.acquisition.conditioner import Conditioner
from speller.acquisition.outlets import EegOutlet
from speller.calibration.calibrate import calibrate
from speller.decoding.stopping import Verdict
from speller.profile.profiles import Profile
from speller.rig.events import Selected, Written
from speller.rig.simulated import SimulatedRig
from speller.selection.system import build_system
from speller.sessions.engine import Engine
from speller.sessions.spelling import spelling_job
from speller.settings.presets import load_preset
from speller.signals import Block
from speller.simulation.people import PEOPLE, simulate
from speller.stimulus.scene import Scene

PRESET = ("everyday", ["outputs.speech=false", "outputs.alarm=false", "keyboard.sleep_after=null"])
FAULTS = ("nan", "flat", "hum", "volts", "clock", "loss", "silence", "restart", "window")


class Typist:
    """A simulated person who writes letters at random, through an amplifier that has `fault`."""

    def __init__(self) -> None:
        self._person = simulate(PEOPLE["strong"], name=f"Soak {os.getpid()}")
        self.source, self.see, self.stop = self._person.source, self._person.see, self._person.stop
        self.gaze = self._person.gaze
        self.fault, self._shift, self.keys = "", 0.0, [4]

    def start(self, onset, codebook, cue, scene) -> None:
        self._person.start(onset, codebook, random.choice(self.keys), scene)

    def watch(self, event) -> None:
        """Keep to the keys that are on the page."""
        if isinstance(event, Scene) and event.keys:
            self.keys = [key for key in (*range(23), 31, 31) if key in event.keys]

    def produce(self, until: float) -> Block:
        block = self._person.produce(until)
        times, eeg = block.times, block.eeg
        if self.fault == "nan":
            eeg[np.random.default_rng().random(len(eeg)) < 0.05] = np.nan
        elif self.fault == "flat":
            eeg[:, 1] = 0
        elif self.fault == "hum":
            eeg += 200 * np.sin(120 * np.pi * times)[:, None]
        elif self.fault == "volts":
            eeg *= 1e-6
        elif self.fault == "clock":
            self.fault, self._shift = "", self._shift - 2
        lost = self.fault == "silence" or (self.fault == "loss" and random.random() < 0.1)
        return block[:0] if lost else Block(times + self._shift, eeg)


def stages(process: psutil.Process) -> list[psutil.Process]:
    return [
        p for p in process.children() if p.status() != "zombie" and "spawn_main" in str(p.cmdline())
    ]


def start(typist: Typist, listener) -> Engine:
    job = spelling_job(Profile("Soak"), load_preset(*PRESET), typist.source.name, True)
    options = replace(job.options, participant=typist, consented=True)
    engine = Engine(replace(job, options=options, listener=typist.watch), (640, 360), listener)
    engine.start()
    return engine


def endure(minutes: float) -> None:
    arrivals, delays, texts, take = deque(maxlen=500), [], [], Conditioner.take
    outlets, opened, decided = [], EegOutlet.__init__, [0.0]

    def timed(conditioner, chunk):
        items = take(conditioner, chunk)
        arrivals.extend(
            (item.times[-1], chunk.arrival) for item in items if isinstance(item, Block)
        )
        return items

    def listen(event) -> None:
        if isinstance(event, Verdict):
            decided[0] = engine.rig.onset + event.seconds - 1.01 / typist.source.srate
        elif isinstance(event, Selected) and event.key is not None:
            delays.append(lsl.now() - next(at for last, at in list(arrivals) if last >= decided[0]))
        elif isinstance(event, Written):
            texts.append(event.text)

    Conditioner.take = timed
    EegOutlet.__init__ = lambda outlet, source: (opened(outlet, source), outlets.append(outlet))[0]
    typist, sizes = Typist(), []
    engine = start(typist, listen)
    for number in range(round(3 * minutes)):
        time.sleep(16)
        sizes.append(psutil.Process().memory_info().rss >> 20)
        typist.fault = FAULTS[number % len(FAULTS)]
        if typist.fault == "window":
            stages(psutil.Process())[0].kill()
        elif typist.fault == "restart":
            opened(outlets[0], typist.source)
        time.sleep(4)
        typist.fault = ""
        assert engine.is_alive(), engine.outcome
    engine.press("close")
    engine.join()
    assert Profile("Soak").notebook.get("text") == texts[-1], "Text was lost."
    assert not stages(psutil.Process()), "A process was left behind."
    median, worst = 1000 * np.percentile(delays, [50, 99])
    print(f"{len(delays)} selections through {len(sizes)} faults. MB: {sizes[4::11]}")
    print(f"From sample to selection: {median:.1f} ms, 99th percentile {worst:.1f} ms")


def victim() -> None:
    """Spell on the virtual clock, so that most kills land on a selection or a write."""
    from speller.selection.select import EegSelector
    from speller.sessions.spelling import spell_on

    def listen(event) -> None:
        typist.watch(event)
        if isinstance(event, Written):
            print(len(event.text), flush=True)

    typist = Typist()

    profile, system, rig = (
        Profile("Soak"),
        build_system(load_preset(*PRESET)),
        SimulatedRig(typist, listener=listen),
    )
    spell_on(rig, system, EegSelector(system, rig, profile.calibration(), profile), None, profile)


def kill(times: int) -> None:
    """Every fifth kill is of the live path, with its window."""
    for number in range(times):
        command = [sys.executable, __file__, "victim" if number % 5 else "live-victim"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            lengths = [
                len(Profile("Soak").notebook.get("text", "")),
                int(process.stdout.readline()),
            ]
            time.sleep(random.uniform(0, 2))
            children = psutil.Process(process.pid).children(recursive=True)
            process.kill()
            lengths += map(int, process.stdout.read().split())
        profile = Profile("Soak")
        assert len(profile.notebook.get("text", "")) in lengths[-2:], "Text was lost."
        profile.calibration(), profile.learnt(120), profile.notebook.words()
        alive = psutil.wait_procs(children, 10)[1]
        assert all(p.status() == "zombie" for p in alive), "A process was left behind."
    print(f"{times} kills: no finished selection was lost, and all files open.")


def main(minutes: str = "20", kills: str = "100") -> None:
    lsl.set_scope("loopback")
    if minutes == "victim":
        victim()
    elif minutes == "live-victim":
        start(Typist(), lambda e: isinstance(e, Written) and print(len(e.text), flush=True))
        threading.Event().wait()
    with tempfile.TemporaryDirectory() as home:
        os.environ["SPELLER_HOME"] = home
        rig = SimulatedRig(simulate(PEOPLE["strong"]))
        Profile("Soak").save(calibrate(rig, build_system(load_preset(*PRESET))).calibration)
        if float(minutes):
            endure(float(minutes))
        kill(int(kills))


if __name__ == "__main__":
    main(*sys.argv[1:])
