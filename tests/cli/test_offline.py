import subprocess
import sys

import pytest

from tests.support import speller


@pytest.mark.slow
def test_presets_are_listed():
    listed = {entry["name"]: entry for entry in speller("presets")["presets"]}
    assert listed["cvep-32"]["spells"] is True


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("evaluate", "absent.npz"), "absent.npz is not a file"),
        (("evaluate", "--colour"), "--colour"),
        (("simulate", "--sentences", "absent.txt"), "absent.txt cannot be read"),
        (("spell", "--profile", "Nobody", "--preset", "cvep-32"), "Calibrate first"),
        (("demo", "--text", "5 ☃"), "no key for"),
        (("demo", "--set", "decoder.name=magic"), "decoder.name is 'magic'"),
        (("demo", "--set", "pause"), "has no value"),
    ],
)
def test_bad_input_exits_with_2_and_one_message(arguments, message):
    assert message in speller(*arguments, code=2)["error"]


def test_offline_commands_load_no_window_or_stream_library():
    modules = "speller.cli, speller.sessions.simulate, speller.analysis.evaluate"
    code = f"import sys, {modules}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"psychopy", "PyQt5", "pylsl", "pyglet"} & set(loaded)
