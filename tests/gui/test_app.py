"""The application as a whole: scaled screens, signals, missing libraries, unexpected errors."""

import json
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import psutil
import pytest
from PyQt5.QtCore import QLibraryInfo, QTimer
from PyQt5.QtWidgets import QApplication, QMessageBox

from speller.crashes import log_path
from speller.errors import RunError
from speller.gui import mishaps
from speller.gui.libraries import check_library
from tests.support import ROOT, gone, linux, speller, until

pytestmark = pytest.mark.live


@linux
@pytest.mark.parametrize("percent", [100, 125, 150, 200])
def test_every_window_fits_1366_by_768_at_any_scaling(manager, percent):
    scaled = {**os.environ, "QT_FONT_DPI": str(96 * percent // 100)}
    script = [sys.executable, ROOT / "tests" / "gui" / "show_windows.py"]
    found = json.loads(subprocess.check_output(script, env=scaled))
    assert found["scale"] == percent / 100
    assert len(found["windows"]) == 5
    for name, (left, top, right, bottom) in found["windows"].items():
        assert 0 <= left < right < 1366 and 0 <= top < bottom < 768, name


WIZARD = """
import sys
from PyQt5.QtCore import QTimer
from speller.gui import app
from speller.gui.wizard.window import Wizard
from speller.cli import main

def click_through():
    [wizard] = [w for w in app.application().topLevelWidgets() if isinstance(w, Wizard)]
    page = wizard.page
    if page.name == "safety":
        page.no.click()
    for group in getattr(page, "heard", {}).values():
        group.button(True).click()
    flickers = wizard.session and "Calibrating" in wizard.session.step.text()
    if goal == ("flicker" if flickers else page.name):
        print("There", file=sys.stderr, flush=True)
        timer.stop()
    elif not wizard.session:
        wizard.next.click()

goal = sys.argv.pop()
kept = app.application()
(timer := QTimer()).timeout.connect(click_through)
timer.start(200)
main()
"""


@linux
@pytest.mark.parametrize("goal", ["screen", "flicker"])
def test_sigterm_in_the_wizard_leaves_no_process(manager, stream, goal):
    command = [sys.executable, "-c", WIZARD, "calibrate", "--profile", "Kim", goal]
    with (
        stream("--participant", "strong"),
        subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as wizard,
    ):
        try:
            assert wizard.stderr.readline() == "There\n"
            children = until(lambda: psutil.Process(wizard.pid).children(recursive=True))
            wizard.send_signal(signal.SIGTERM)
            assert "no new calibration" in wizard.communicate(timeout=20)[1]
        finally:
            wizard.kill()
    until(lambda: gone(children), 10)


@linux
def test_a_missing_system_library_is_named_with_its_package(tmp_path):
    plugins = Path(QLibraryInfo.location(QLibraryInfo.LibraryLocation.PluginsPath))
    content = (plugins / "platforms" / "libqxcb.so").read_bytes()
    (lib := tmp_path / "lib").symlink_to(plugins.parent / "lib")
    (plugin := lib.parent / "plugins" / "platforms" / "libqxcb.so").parent.mkdir(parents=True)
    plugin.write_bytes(content.replace(b"libxcb-icccm.so.4", b"libxcb-icccm.so.9"))
    with pytest.raises(RunError, match=r"lacks: libxcb-icccm.so.9.*apt install libxcb-icccm9$"):
        check_library(plugin)


@linux
def test_a_screen_that_does_not_answer_is_no_abort(tmp_path):
    nowhere = {**os.environ, "DISPLAY": "unix:64000"}
    assert "There is no screen" in speller("demo", env=nowhere, code=1)["error"]


@pytest.mark.parametrize("where", ["slot", "thread"])
def test_an_unexpected_error_is_told_plainly_and_logged_without_the_text(qtbot, where):
    def fail():
        raise KeyError("my secret letter")

    def boxes():
        shown = QApplication.topLevelWidgets()
        return [box for box in shown if isinstance(box, QMessageBox) and box.isVisible()]

    with mishaps.told():
        QTimer.singleShot(0, fail) if where == "slot" else threading.Thread(target=fail).start()
        qtbot.waitUntil(lambda: len(boxes()) == 1)
        told = boxes()[0].text()
        boxes()[0].close()
    assert "failed unexpectedly" in told and str(log_path()) in told
    assert "KeyError" in (log := log_path().read_text("utf-8")) and "in fail" in log
    assert "secret" not in log + told
