"""Free spelling with a profile, on the virtual clock."""

import pytest

from speller.errors import RunError
from speller.rig.events import Alarm, Copied, Speak
from tests.writing.wishes import session, sure_session


def test_the_text_is_back_in_the_next_session_and_no_cue_gives_it_away():
    assert set(session(*"HI").cues) == {None}
    assert session(*" ANN ").text == "Hi Ann"


def test_it_speaks_calls_and_copies():
    rig = session(*"NO.", "speak", *"GO", "speak", "speak", "I am in pain", "help", "copy")
    assert [text.strip() for text in rig.said(Speak)] == [
        "No.",
        "Go",
        "Go",
        "I am in pain",
        "Help, please!",
    ]
    assert (rig.said(Alarm), rig.said(Copied)) == (["Help, please!"], ["Go"])


def test_an_error_keeps_the_text_out_of_its_message_and_in_its_json():
    def fail():
        raise RunError("The EEG has ended.")

    with pytest.raises(RunError) as raised:
        sure_session(*"SECRET", fail)
    assert ("ecret" in str(raised.value), raised.value.partial["text"]) == (False, "Secret")
