"""Record a simulated hour of 32 channels at 600 Hz, watching memory, and then replay it."""

import os
import tempfile
import time
from dataclasses import replace

import psutil
from threadpoolctl import threadpool_limits

from speller.rig.events import Progress
from speller.settings.presets import load_preset
from speller.settings.protocol import Protocol
from speller.simulation.people import PEOPLE, simulate
from speller.storage.recording import read_recording
from speller.study.jobs import simulate_study
from speller.study.replay import replay
from speller.study.run import Study

CAP = tuple(f"{row}{place}" for place in "z123456" for row in ("O", "PO", "P", "CP", "C"))[:32]
COPY = {"do": "copy", "text": "Pack my box with five dozen liquor jugs " * 5, "suggestions": False}


def main() -> None:
    def watch(event: object) -> None:
        if isinstance(event, Progress) and event.step.startswith("Step"):
            sizes.append(psutil.Process().memory_info().rss >> 20)

    steps, sizes = [{"do": "calibration"}, *[COPY] * 13], []
    protocol = Protocol(title="An hour", conditions={"all": {"preset": "everyday"}}, each=steps)
    study = Study(protocol, {"all": load_preset()}, "P01", simulated=True)
    simulate_study(study, simulate(replace(PEOPLE["typical"], channels=CAP, srate=600)), watch)
    print(f"{study.path.stat().st_size >> 20} MB written. Memory at each step, MB: {sizes}")
    started = time.perf_counter()
    same = replay(recording := read_recording(study.path))["same"]
    seconds = len(recording.block) / 600
    speed = seconds / (time.perf_counter() - started)
    print(f"{seconds / 60:.0f} minutes replay {speed:.0f} times as fast. The same: {same}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as os.environ["SPELLER_HOME"], threadpool_limits(1):
        main()
