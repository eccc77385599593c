import subprocess
import sys

import pytest
from PyQt5.QtWidgets import QLineEdit

from tests.support import linux

TYPIST = """
from speller.outputs.typist import Typist
typist, before = Typist(), "Old "
edits = [("Old Hi ", 0), ("", 1), ("Old Hi ", -1), ("Old", 0), ("OldÄpfel", 0), ("oldÄ", 0)]
for text, cleared in edits:
    typist.follow(before, text, cleared)
    before = text
typist.close()
"""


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
