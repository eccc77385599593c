"""What a key does beyond the keyboard: speech, the clipboard, other programs and devices."""

from speller.keyboard import messages
from speller.keyboard.actions import ANSWERS
from speller.keyboard.keyboard import Keyboard
from speller.keyboard.state import State
from speller.rig.events import Act, Copied, Hushed, Speak, Written
from speller.rig.rig import Rig
from speller.settings.layout import Box
from speller.writing.sleep import call_for_help

SAYING = ("speak", "phrase", "message", "again", *ANSWERS)
SPEAKING = (*SAYING, "help", "read", "hush")
"""These are not echoed."""


def act(rig: Rig, box: Box, keyboard: Keyboard, language: str) -> None:
    """Once the box has been pressed."""
    state, history = keyboard.state, keyboard.has_history
    if box.outward:
        rig.emit(Act(*box.outward))
    elif box.do in SAYING:
        rig.emit(Speak(state.said))
    elif box.do == "read":
        rig.emit(Speak(messages.current(state.sheet, language), long=True))
    elif box.do == "hush":
        rig.emit(Hushed())
    elif box.do == "help":
        call_for_help(rig, language)
    elif box.do == "copy":
        rig.emit(Copied(messages.latest(state, language) if history else state.text.rstrip(" ")))


def tell_typist(rig: Rig, before: State, after: State) -> None:
    """Another program keeps a message that was spoken, cleared or put aside."""
    if after.turn == before.turn:
        if after.text != before.text:
            rig.emit(Written(before.text, after.text, behind=len(after.sheet.after)))
        return
    if (
        len(after.ended) > len(before.ended)
        and before.text[-1:].strip()
        and not before.sheet.spoken
    ):
        rig.emit(Written(before.text, after.ended[-1] + " "))
    rig.emit(Written(before.text, after.text, cleared=after.turn - before.turn))
