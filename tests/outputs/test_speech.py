import sys

import pytest

from speller.outputs import speech
from tests.support import until


def test_text_reaches_the_voice_as_text(tmp_path, monkeypatch):
    heard = tmp_path / "heard"
    code = f"import sys; open({str(heard)!r}, 'wb').write(sys.stdin.buffer.read())"
    monkeypatch.setattr(speech, "voice_command", lambda *how: [sys.executable, "-c", code])
    voice = speech.Voice("en", pytest.fail)
    voice.say("--help; $(ls) ü")
    assert until(lambda: heard.exists() and heard.read_text("utf-8")) == "--help; $(ls) ü"
    voice.close()


def test_a_long_reading_gives_way_to_whatever_is_said_next(tmp_path, monkeypatch):
    heard = tmp_path / "heard"
    code = f"import time; t = input(); open({str(heard)!r}, 'a').write(t); time.sleep(99)"
    monkeypatch.setattr(speech, "voice_command", lambda *how: [sys.executable, "-c", code])
    notices = []
    voice = speech.Voice("en", notices.append)
    voice.read("A long letter. " * 100)
    until(heard.exists)
    voice.say("Help")
    until(lambda: heard.read_text().endswith("Help"))
    voice.close()
    assert notices == []


@pytest.mark.slow
@pytest.mark.parametrize("code", [None, "exit(1)", "import time; time.sleep(99)"])
def test_a_voice_that_is_missing_fails_or_hangs_gives_one_notice(monkeypatch, code):
    monkeypatch.setattr(speech, "voice_command", lambda *how: code and [sys.executable, "-c", code])
    notices = []
    voice = speech.Voice("en", notices.append)
    voice.say("A")
    voice.say("B")
    until(lambda: notices)
    voice.say("C")
    voice.close()
    assert len(notices) == 1
