"""A gaze that looks about, through real LSL and the real windows."""

import json
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager

import pytest

from speller.selection.system import build_system
from speller.settings.presets import load_preset
from speller.stimulus.scene import KEYS
from tests.cli.test_live import Markers, running, x11
from tests.support import ROOT, SMALL, speller, until, xdotool

pytestmark = pytest.mark.live


@contextmanager
def amplifier(*arguments):
    script = ROOT / "tests" / "outside_recorded_amplifier.py"
    with subprocess.Popen([sys.executable, script, *arguments]) as process:
        try:
            yield
        finally:
            process.kill()


def test_real_eeg_with_two_glances_before_each_key_writes_a_sentence(data, screen):
    file, name = data / "eeg" / "cvep-thielen-01.npz", f"Amp {uuid.uuid4().hex[:6]}"
    common = ("--profile", "P", "--stream", name, "--unattended", *SMALL)
    with amplifier(name, file, "cued"):
        speller("calibrate", *common, "--preset", "everyday-8", "--set", f"stimulus.codes={file}")
    with amplifier(name, file, "glancing"):
        result = speller("spell", *common, "--copy", "Please open the window")
    assert result["text"] == "Please open the window"
    assert result["accuracy"] >= 0.9


@x11
def test_a_pointer_that_wanders_reads_and_rests_writes_just_what_it_dwells_on(screen):
    scene = build_system(load_preset()).keyboard.scene()
    places = {patch.label: KEYS.part(patch.rect).centre for patch in scene.patches[4:]}
    words = [KEYS.part(patch.rect).centre for patch in scene.patches[:4]]
    resting_place = (0.85, 0.08)

    def look(place, seconds=0):
        xdotool("mousemove", "--window", window, round(640 * place[0]), round(360 * place[1]))
        time.sleep(seconds)

    def choose(letter):
        look(places[letter])
        assert markers.next(timeout=10) == {"event": "pause"}
        assert markers.next() == {"event": "flicker", "cue": None}

    xdotool("mousemove", 0, 0)
    with running("demo", "--mouse", "--unattended") as process:
        markers = Markers()
        assert markers.next() == {"event": "flicker", "cue": None}
        window = until(lambda: xdotool("search", "--name", "^Speller keyboard$").split())[0]
        for letter in "WTKD":
            look(places[letter], 0.3)
        choose("Z")
        for word in words:
            look(word, 0.3)
        choose("O")
        choose("O")
        look(resting_place)
        assert markers.next(timeout=6) is None
        choose("M")
        look(resting_place)
        xdotool("key", "Escape")
        result = json.loads(process.communicate()[0])
    assert (result["text"], result["selections"], result["simulated"]) == ("Zoom", 4, True)


def test_a_recording_cannot_follow_the_pointer():
    assert "--participant" in speller("demo", "--mouse", "--recording", "x.npz", code=2)["error"]
