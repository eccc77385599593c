import os
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.support import SPELLER, until, xdotool


@pytest.fixture
def photograph(qtbot):
    """With SPELLER_PICTURES set to a folder, saves what a window shows. The manual's come so."""

    def save(window, name):
        if folder := os.environ.get("SPELLER_PICTURES"):
            qtbot.wait(400)
            box = window.geometry()
            picture = window.screen().grabWindow(0, box.x(), box.y(), box.width(), box.height())
            picture.save(str(Path(folder) / f"{name}.png"))

    return save


@pytest.fixture
def manager(qtbot):
    """A window manager, where the screen is a virtual one that has none."""
    if sys.platform != "linux":
        yield
        return
    with subprocess.Popen(["openbox"], stderr=subprocess.DEVNULL) as process:
        try:
            until(lambda: xdotool("get_num_desktops"))
            qtbot.wait(500)
            yield
        finally:
            process.terminate()


@contextmanager
def streaming(*arguments):
    command = [*SPELLER, "stream", *arguments]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        try:
            assert b"Publishing" in process.stderr.readline()
            yield process
        finally:
            process.kill()
            time.sleep(0.1)


@pytest.fixture
def stream():
    return streaming
