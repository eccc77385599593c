"""Typing into another program: a window of the tests' own, with the typist on its thread."""

import subprocess
import sys
from contextlib import closing

import pytest
from PyQt5.QtWidgets import QLineEdit, QVBoxLayout, QWidget

from speller.outputs.typist import Typist
from tests.support import linux, xdotool

pytestmark = pytest.mark.live
HARD = 'spät, 5 € für Zoë\'s "ßy@z" {Äpfel} ^~`´ àçéèêîñôùœæøå'


class Editor:
    def __init__(self, qtbot, typist):
        self._qtbot, self._typist, self._before = qtbot, typist, "Old "
        self.window, self.field = QWidget(), QLineEdit("Theirs:")
        QVBoxLayout(self.window).addWidget(self.field)
        qtbot.addWidget(self.window)
        self.window.show()
        qtbot.waitExposed(self.window)
        focus(self.window)
        qtbot.waitUntil(self.field.hasFocus)
        self.field.end(False)

    def write(self, text, cleared=0, behind=0):
        """What the field holds once the keyboard's text has become this."""
        self._typist.follow(self._before, text, cleared, behind)
        self._before, done = text, self._typist._hands.submit(lambda: None)
        self._qtbot.waitUntil(done.done, timeout=30000)
        self._qtbot.wait(200)
        return self.field.text()


def focus(window):
    if sys.platform == "linux":
        xdotool("windowfocus", "--sync", int(window.winId()))
    else:
        window.activateWindow()


@pytest.fixture
def notices():
    return []


@pytest.fixture
def editor(qtbot, notices):
    with closing(Typist(notices.append)) as typist:
        yield Editor(qtbot, typist)


def test_an_edit_before_the_end_is_made_only_within_its_own_text(editor, notices):
    editor.write("Old a cat")
    assert editor.write("Old a big cat", behind=3) == "Theirs:a big cat"
    editor.write("not its own", cleared=1)
    assert (editor.write("not all its own", behind=7), len(notices)) == ("Theirs:a big cat", 1)


def test_it_types_into_the_focused_window_and_takes_back_only_its_own(editor):
    for edit in [("Old Hi ", 0), ("", 1), ("Old Hi ", -1), ("Old", 0), ("OldÄpfel", 0)]:
        editor.write(*edit)
    assert editor.write("oldÄ") == "Theirs:Ä"


def test_any_character_arrives_exactly(editor):
    assert editor.write("Old " + HARD) == "Theirs:" + HARD


@linux
@pytest.mark.parametrize(
    ("layouts", "keys"),
    [("us,de", []), ("us,de", ["ISO_Next_Group"]), ("fr", ["Caps_Lock"]), ("ru", [])],
)
def test_it_does_so_on_any_layout(editor, layouts, keys):
    subprocess.run(["setxkbmap", layouts, "-option", "grp:menu_toggle"], check=True)
    try:
        for key in keys:
            xdotool("key", key)
        assert editor.write("Old " + HARD[:30]) == "Theirs:" + HARD[:30]
    finally:
        for key in keys:
            xdotool("key", key)
        subprocess.run(["setxkbmap", "us", "-option", ""], check=True)


@pytest.mark.parametrize("move", ["key", "focus", pytest.param("click", marks=linux)])
def test_undo_erases_nothing_once_the_caret_may_have_moved(qtbot, editor, notices, move):
    assert editor.write("Old abc") == "Theirs:abc"
    if move == "key":
        from pynput import keyboard

        keyboard.Controller().tap(keyboard.Key.left)
    elif move == "click":
        xdotool("mousemove", "--window", int(editor.window.winId()), 30, 25, "click", 1)
    else:
        qtbot.addWidget(other := QLineEdit("Other"))
        other.show()
        qtbot.waitExposed(other)
        focus(other)
    qtbot.wait(300)
    assert editor.write("Old ab") == "Theirs:abc"
    assert move != "focus" or other.text() == "Other"
    assert "cursor may have moved" in notices[0]
    editor.write("Old abx")
    assert editor.write("Old ab") == "Theirs:abc"
    assert len(notices) == 1
