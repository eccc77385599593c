"""The commands, through real LSL and the real windows."""

import json
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import psutil
import pytest

from speller.acquisition import lsl
from tests.support import ROOT, SMALL, SPELLER, gone, speller, until, with_listed_fields

pytestmark = pytest.mark.live
QUICK = ("--preset", "cvep-32", "--set", "calibration.trials=5", "--set", "calibration.pause=0.2")
x11 = pytest.mark.skipif(sys.platform != "linux", reason="needs xdotool and POSIX signals")


class Markers:
    def __init__(self):
        pylsl = lsl.library()
        [info] = pylsl.resolve_byprop("name", "speller-markers", timeout=60)
        self._inlet = pylsl.StreamInlet(info, recover=False)
        self._inlet.open_stream(10)

    def next(self, timeout=60):
        sample, _ = self._inlet.pull_sample(timeout)
        return sample and json.loads(sample[0])


@contextmanager
def running(*arguments):
    pipe = subprocess.PIPE
    with subprocess.Popen(
        [*SPELLER, *arguments, *SMALL, "--json"], stdout=pipe, stderr=pipe, text=True
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def press(key):
    subprocess.run(["xdotool", "mousemove", "200", "200", "key", key], check=True)


def test_the_demo_types_a_text_from_real_eeg(data, screen):
    recording, text = data / "eeg" / "cvep-32keys.npz", "THE QUICK BROWN FOX"
    result = speller(
        "demo", "--preset", "cvep-32", "--recording", recording, "--text", text, "--unattended"
    )
    assert (result["text"], result["simulated"]) == (text, False)
    with_listed_fields("demo", result)


def test_calibrating_and_spelling_with_another_programs_eeg(amplifier):
    common = ("--profile", "P", "--stream", amplifier.name, "--unattended")
    calibrated = with_listed_fields("calibrate", speller("calibrate", *common, *QUICK, *SMALL))
    assert calibrated["accuracy"] >= 0.8
    assert calibrated["seconds"] >= 5 * 2.1

    with running("spell", *common, "--copy", "QXZ") as process:
        markers = Markers()
        assert markers.next() == {"event": "flicker", "cue": 0}
        assert markers.next() == {"event": "pause"}
        amplifier.off()
        until(lambda: "No EEG is arriving" in process.stderr.readline())
        amplifier.on()
        assert with_listed_fields("spell", json.loads(process.communicate()[0]))["text"] == "QXZ"

    with running("spell", *common, "--copy", "QXZ", "--set", "stream.patience=3") as process:
        markers = Markers()
        until(lambda: markers.next()["event"] == "pause")
        amplifier.off()
        result = json.loads(process.communicate()[0])
    assert (process.returncode, result["text"]) == (1, "Q")
    assert f'No EEG is arriving from "{amplifier.name}"' in result["error"]


def test_the_demo_spells_by_ssvep(screen):
    assert speller("demo", "--preset", "ssvep-chirp", "--text", "HI", "--unattended", *SMALL)[
        "completed"
    ]


def test_without_a_stream_it_says_how_to_start_one(screen):
    options = ("--profile", "P", "--stream", "absent", "--set", "stream.patience=1", "--unattended")
    assert "start its LSL program" in speller("calibrate", *options, *SMALL, code=1)["error"]


@x11
def test_nothing_flickers_before_the_notice_is_accepted_and_escape_pauses(screen):
    with running("demo", *QUICK) as process:
        markers = Markers()
        until(lambda: "vsync" in process.stderr.readline())
        press("space")
        until(lambda: "read the warning" in process.stderr.readline())
        assert markers.next(timeout=6) is None
        press("space")
        assert markers.next() == {"event": "flicker", "cue": 0}
        press("Escape")
        assert markers.next() == {"event": "pause"}
        assert markers.next(timeout=2) is None
        press("space")
        assert markers.next() == {"event": "flicker", "cue": 0}


@x11
@pytest.mark.parametrize("ending", ["SIGINT", "SIGKILL"])
def test_no_process_is_left_behind(screen, ending):
    with running("demo", *QUICK, "--unattended") as process:
        Markers().next()
        children = psutil.Process(process.pid).children(recursive=True)
        process.send_signal(getattr(signal, ending))
        assert "Traceback" not in process.communicate()[1]
    assert children
    until(lambda: gone(children), 10)


def test_the_demo_runs_from_a_wheel_outside_the_checkout(screen, tmp_path, monkeypatch):
    uv = shutil.which("uv", path=Path(sys.executable).parent)
    subprocess.run([uv, "build", "-q", "--wheel", "-o", tmp_path, ROOT], check=True)
    site, [wheel] = tmp_path / "site", tmp_path.glob("*.whl")
    install = [
        uv,
        "pip",
        "install",
        "-q",
        "-p",
        sys.executable,
        "--no-deps",
        "--target",
        site,
        wheel,
    ]
    subprocess.run(install, check=True)
    monkeypatch.setenv("PYTHONPATH", str(site))
    monkeypatch.chdir(tmp_path)
    where = subprocess.check_output(
        [sys.executable, "-c", "import speller; print(speller.__file__)"]
    )
    assert Path(where.decode().strip()).is_relative_to(site)
    assert speller("demo", "--text", "HI", "--unattended", *SMALL)["completed"]
