"""The keyboard on a family's one screen, under a window manager."""

import os
import sys
import time
from dataclasses import replace

import numpy as np
import pytest
from PyQt5.QtCore import QPoint, Qt
from PyQt5.QtGui import QColor
from PyQt5.QtWidgets import QApplication, QWidget

from speller.display.items import ALARM, NOTICE
from speller.display.messages import Button, Signs
from speller.display.top_bar import buttons
from speller.gui.overlay import Overlay, window_for
from speller.outputs import siren, sound
from speller.rig.events import Alarm, Notice
from speller.selection.system import build_system
from speller.selection.trials import record
from speller.sessions.job import Job, live_options
from speller.settings.presets import load_preset
from speller.simulation.people import PEOPLE, simulate
from tests.support import linux, xdotool

pytestmark = [pytest.mark.live, linux, pytest.mark.usefixtures("manager")]


class Session:
    """A window whose keys flicker in trials of a third of a second, until it is ended."""

    def __init__(self, qtbot, *overrides):
        self._qtbot, self.trials = qtbot, []
        system = build_system(load_preset(None, ["outputs.speech=false", *overrides]))
        person = simulate(PEOPLE["weak"], name=f"Session {time.monotonic()}")

        def run(rig):
            while True:
                self.trials.append(record(rig, system.keyboard.scene(), system.codebook, 0, 0.3))

        options = live_options(system.settings, person.source.name, True)
        job = Job("Test", replace(options, participant=person, consented=True), run, plain=True)
        self.window = window_for(job)
        self.window.show()
        self.flickers()

    def flickers(self):
        count = len(self.trials)
        self._qtbot.waitUntil(lambda: len(self.trials) > count + 1, timeout=60000)

    def is_still(self):
        self._qtbot.wait(700)
        count = len(self.trials)
        self._qtbot.wait(2200)  # Longer than it takes to start again.
        return len(self.trials) == count

    def colour(self, x, y):
        picture = self.window.screen().grabWindow(0, x, y, 1, 1).toImage()
        return np.array(QColor(picture.pixel(0, 0)).getRgbF()[:3])

    def shows(self, x, y, colour):
        self._qtbot.waitUntil(lambda: np.allclose(self.colour(x, y), colour, atol=0.02))

    def keys_are_seen(self):
        """By the pixels on the screen, where the key Q belongs."""
        stage = self.window.stage
        at = stage.mapToGlobal(QPoint(int(stage.width() * 0.03), int(stage.height() * 0.37)))
        for level in (0, 1):
            self.shows(at.x(), at.y(), [level] * 3)

    def end(self):
        with self._qtbot.waitSignal(self.window.finished, timeout=20000):
            self.window.close()


def other_program(qtbot, *flags):
    qtbot.addWidget(window := QWidget())
    for flag in flags:
        window.setWindowFlag(flag)
    window.setGeometry(0, 0, 1366, 768)
    window.show()
    qtbot.waitExposed(window)
    return window


def test_no_click_hides_it_no_trial_counts_unseen_and_escape_is_heard_anywhere(qtbot):
    session = Session(qtbot, "display.width=640")
    session.keys_are_seen()
    editor, corner = other_program(qtbot), session.window.mapToGlobal(QPoint(20, 20))
    for x, y in ((corner.x(), corner.y()), (15, 740)):
        xdotool("mousemove", x, y, "click", 1)
        session.flickers()
        session.keys_are_seen()

    qtbot.waitUntil(editor.isActiveWindow)
    for _ in range(2):  # The second must not end the session.
        xdotool("key", "Escape")
        qtbot.wait(300)
    assert session.is_still()
    session.window.go_on.click()
    session.flickers()

    xdotool("windowminimize", int(session.window.winId()))
    qtbot.wait(500)
    session.flickers()
    session.keys_are_seen()

    lock = other_program(qtbot, Qt.WindowType.X11BypassWindowManagerHint)
    assert session.is_still()
    qtbot.waitUntil(lambda: "covered or off the screen" in session.window.notice.text())
    lock.close()
    session.flickers()
    session.end()


def test_in_full_screen_a_call_shows_and_rings_until_someone_comes(qtbot, tmp_path, monkeypatch):
    def click(key, signs):
        x, y = next(place for button, place in buttons(signs) if button.key == key).centre
        xdotool("mousemove", round(1366 * x), round(768 * y), "click", 1)

    def photograph(name):
        if folder := os.environ.get("SPELLER_PICTURES"):
            session.window.screen().grabWindow(0).save(f"{folder}/{name}.png")

    (rung := tmp_path / "rung").touch()
    dead_speakers = [sys.executable, "-c", f"open({str(rung)!r}, 'a').write('x'); exit(1)"]
    monkeypatch.setattr(sound, "players", lambda path: [dead_speakers])
    monkeypatch.setattr(siren, "RETRY_SECONDS", 0.1)
    session = Session(qtbot, "display.fullscreen=true")
    rig = session.window.engine.rig
    qtbot.waitUntil(lambda: not rig._signboard.signs.notice, timeout=20000)
    rig.emit(Notice("O2 is loose: press it down or add gel. Spelling goes on without it.", True))
    session.shows(40, 15, NOTICE)
    photograph("full-notice")
    rig.emit(Alarm("Help, please!"))
    session.shows(3, 400, ALARM)
    qtbot.waitUntil(lambda: len(rung.read_text()) > 3, timeout=20000)
    session.flickers()
    photograph("help")
    click("seen", rig._signboard.signs)
    session.shows(3, 400, (0, 0, 0))
    qtbot.wait(500)
    count = len(rung.read_text())

    xdotool("key", "Escape")  # Heard twice over, it must still only pause.
    assert session.is_still()
    assert len(rung.read_text()) == count
    photograph("full-paused")
    click("space", rig._signboard.signs)
    session.flickers()
    photograph("full")
    with qtbot.waitSignal(session.window.finished, timeout=20000):
        click(
            "close", Signs(controls=(Button("close", "End"),), notice=rig._signboard.signs.notice)
        )


def test_the_overlay_stays_small_for_a_person_who_writes_in_full_screen(qtbot):
    editor = other_program(qtbot)
    qtbot.waitUntil(editor.isActiveWindow)
    session = Session(qtbot, "display.fullscreen=true", "display.overlay=true", "display.width=480")
    assert isinstance(session.window, Overlay)
    session.keys_are_seen()
    assert QApplication.activeWindow() is editor
    session.end()
