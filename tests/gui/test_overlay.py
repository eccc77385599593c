"""The overlay above another application, under a window manager."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import pytest
from PyQt5.QtCore import QTimer
from PyQt5.QtWidgets import QPlainTextEdit

from tests.support import speller

pytestmark = [
    pytest.mark.live,
    pytest.mark.skipif(sys.platform == "darwin", reason="has no overlay"),
]
QUICK = ("--unattended", "--set", "calibration.trials=3", "--set", "calibration.pause=0.5")


@pytest.fixture
def editor(qtbot, manager):
    qtbot.addWidget(editor := QPlainTextEdit())
    editor.resize(1000, 600)
    editor.show()
    editor.activateWindow()
    qtbot.waitUntil(editor.hasFocus)
    return editor


def demo(qtbot, editor, *arguments):
    with ThreadPoolExecutor(1) as pool:
        run = pool.submit(speller, "demo", *QUICK, *arguments)
        if folder := os.environ.get("SPELLER_PICTURES"):
            qtbot.waitUntil(lambda: run.done() or 0 < len(editor.toPlainText()) < 9, timeout=120000)
            editor.screen().grabWindow(0).save(f"{folder}/{arguments[1]}-desktop.png")
        qtbot.waitUntil(run.done, timeout=120000)
    qtbot.wait(200)
    return run.result()


def test_a_word_is_typed_into_the_application_below(qtbot, editor):
    demo(qtbot, editor, "--preset", "overlay-keyboard", "--text", "jazz")
    assert editor.toPlainText().strip() == "Jazz"


def test_a_document_is_paged_through(qtbot, editor):
    editor.setPlainText("\n".join(map(str, range(1000))))
    editor.setReadOnly(True)
    (bar := editor.verticalScrollBar()).setValue(500)
    places = []
    (timer := QTimer(editor)).timeout.connect(lambda: places.append(bar.value()))
    timer.start(50)
    demo(qtbot, editor, "--preset", "overlay-reading")
    assert editor.hasFocus()
    assert {b > a for a, b in pairwise(places) if a != b} == {True, False}
