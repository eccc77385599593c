import json
import os
import socket
import subprocess
import sys
import time

import pytest

from tests.support import SPELLER, linux, speller, until, with_listed_fields


@pytest.mark.live
def test_check_reports_the_screen_and_a_brainflow_boards_measured_rate(screen):
    command = [*SPELLER, "stream", "--board", "synthetic", "--name", "Board"]
    with subprocess.Popen(command, stderr=subprocess.PIPE) as board:
        assert b"16 channels at 250 Hz" in board.stderr.readline()
        result = with_listed_fields("check", speller("check"))
        board.kill()
    checks = {check["name"]: check for check in result["checks"]}
    assert checks["OpenGL"]["ok"]
    assert "Hz measured, 250 Hz declared" in checks["Stream Board"]["found"]
    assert {"Libraries", "Refresh rate", "Late frames", "Voice"} < set(checks)
    assert result["versions"]["brainflow"]


@pytest.mark.live
def test_a_file_plays_to_its_end(data):
    result = with_listed_fields("stream", speller("stream", data / "formats" / "mne" / "test.bdf"))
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


def in_its_window(title, arguments, act):
    """Run a command, call `act` on its window until it ends, and read its JSON."""
    search = ["xdotool", "search", "--onlyvisible", "--name", title]
    with subprocess.Popen([*SPELLER, *arguments, "--json"], stdout=subprocess.PIPE) as process:
        try:
            window = until(lambda: subprocess.run(search, capture_output=True).stdout.split())[0]
            until(lambda: act(process, window) or process.poll() is not None)
            return json.loads(process.communicate()[0])
        finally:
            process.kill()


@linux
@pytest.mark.live
def test_the_robot_ends_on_a_signal(screen):
    with socket.socket(type=socket.SOCK_DGRAM) as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]

    def end(process, window):
        time.sleep(0.5)
        process.terminate()
        process.wait()

    result = in_its_window("^Robot on", ["robot", "--port", str(port)], end)
    assert with_listed_fields("robot", result) == {"port": port}


@linux
@pytest.mark.live
def test_a_grey_that_is_accepted_as_it_is_gives_the_gamma_that_was_set(screen):
    def accept(process, window):
        keys = ["xdotool", "mousemove", "--window", window, "50", "50", "key", "space"]
        subprocess.run(keys, capture_output=True)
        time.sleep(0.5)

    result = in_its_window("^Speller keyboard$", ["match-grey"], accept)
    assert with_listed_fields("match-grey", result) == {"grey": 186, "gamma": 2.197}
