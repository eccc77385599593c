import os
import subprocess
import sys
import wave

import pytest
from PyQt5.QtWidgets import QLineEdit

from speller.outputs import speech
from tests.support import speller, until

TYPIST = """
from speller.outputs.typist import Typist
typist, before = Typist(), "Old "
edits = [("Old Hi ", 0), ("", 1), ("Old Hi ", -1), ("Old", 0), ("OldÄpfel", 0), ("oldÄ", 0)]
for text, cleared in edits:
    typist.follow(before, text, cleared)
    before = text
typist.close()
"""
linux = pytest.mark.skipif(sys.platform != "linux", reason="needs X11")


@linux
@pytest.mark.live
def test_it_types_into_the_focused_window_and_takes_back_only_its_own(qtbot):
    qtbot.addWidget(field := QLineEdit("Theirs:"))
    field.show()
    qtbot.waitExposed(field)
    subprocess.run(["xdotool", "windowfocus", "--sync", str(int(field.winId()))], check=True)
    qtbot.waitUntil(field.hasFocus)
    field.end(False)
    with subprocess.Popen([sys.executable, "-c", TYPIST]) as typist:
        qtbot.waitUntil(lambda: typist.poll() is not None, timeout=20000)
    qtbot.wait(300)
    assert field.text() == "Theirs:Ä"


def test_the_alarm_reaches_the_player_as_a_sound(tmp_path, monkeypatch):
    heard, copy = tmp_path / "heard.wav", "import os, sys; os.link(*sys.argv[1:])"
    monkeypatch.setattr(speech, "player", lambda path: [sys.executable, "-c", copy, path, heard])
    (siren := speech.Siren(pytest.fail)).say("Help")
    until(heard.exists)
    siren.close()
    with wave.open(str(heard)) as sound:
        assert sound.getnframes() / sound.getframerate() == 5


@linux
def test_the_launcher_starts_this_python(tmp_path):
    path = speller("launcher", env={**os.environ, "XDG_DESKTOP_DIR": str(tmp_path)})["launcher"]
    assert f'Exec="{sys.executable}" -m speller' in (tmp_path / "speller.desktop").read_text()
    assert os.access(path, os.X_OK)
