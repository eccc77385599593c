import os
import subprocess
import sys

import pytest

from tests.support import SPELLER, speller


@pytest.mark.live
def test_check_reports_the_screen_and_a_brainflow_boards_measured_rate(screen):
    command = [*SPELLER, "stream", "--board", "synthetic", "--name", "Board"]
    with subprocess.Popen(command, stderr=subprocess.PIPE) as board:
        assert b"16 channels at 250 Hz" in board.stderr.readline()
        result = speller("check")
        board.kill()
    checks = {check["name"]: check for check in result["checks"]}
    assert checks["OpenGL"]["ok"]
    assert "Hz measured, 250 Hz declared" in checks["Stream Board"]["found"]
    assert {"Libraries", "Refresh rate", "Late frames", "Voice"} < set(checks)
    assert result["versions"]["brainflow"]


@pytest.mark.live
def test_a_file_plays_to_its_end(data):
    result = speller("stream", data / "formats" / "mne" / "test.bdf")
    assert (result["samples"], result["srate"]) == (2048, 2048)


@pytest.mark.live
@pytest.mark.parametrize(("missing", "advice"), [("pylsl", "pip install"), ("pyglet", "libgl1")])
def test_without_liblsl_or_opengl_offline_commands_work_and_others_say_what_to_install(
    tmp_path, screen, missing, advice
):
    (tmp_path / f"{missing}.py").write_text("raise ImportError('the library was not found')")
    env = {**os.environ, "PYTHONPATH": os.pathsep.join([str(tmp_path), *sys.path])}
    assert speller("presets", env=env)["presets"]
    assert advice in speller("demo", "--unattended", env=env, code=1)["error"]
