import os
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.support import SPELLER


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
