"""What a key does beyond the keyboard: speech, the clipboard, other programs and devices."""

from speller.keyboard import labels, messages
from speller.keyboard.keyboard import Keyboard
from speller.keyboard.state import State
from speller.rig.events import Act, Alarm, Copied, Hushed, Speak, Written
from speller.rig.rig import Rig
from speller.settings.actions import Effect
from speller.settings.layout import Box

_AUDIBLE = (Effect.SAY, Effect.READ, Effect.HUSH, Effect.CALL)


def is_echoed(box: Box) -> bool:
    """Whether a box's label may be spoken. One that uses the voice itself is not."""
    return box.traits.effect not in _AUDIBLE


def spoken_by(box: Box, keyboard: Keyboard, language: str) -> str:
    """What a box that has just been pressed says aloud, if anything."""
    if box.traits.effect is Effect.READ:
        return messages.current(keyboard.state.sheet, language)
    return keyboard.state.said if box.traits.effect is Effect.SAY else ""


def calls_for_help(box: Box, said: str, keyboard: Keyboard) -> bool:
    """Whether a box calls for help: by itself, or by what it has `said`.

    A document that is read aloud may tell of another day, and so does not.
    """
    effect, in_document = box.traits.effect, keyboard.state.sheet.document is not None
    speaks = effect is Effect.SAY or (effect is Effect.READ and not in_document)
    return effect is Effect.CALL or (speaks and keyboard.is_call(said))


def call_for_help(rig: Rig, words: str) -> None:
    """Sound the alarm with these words on the screen, and say them."""
    rig.emit(Alarm(words, call=True))
    rig.emit(Speak(words))


def act(rig: Rig, box: Box, keyboard: Keyboard, language: str) -> None:
    """Carry out the effect of a box that has just been pressed."""
    state, said = keyboard.state, spoken_by(box, keyboard, language)
    if box.outward:
        rig.emit(Act(*box.outward))
    match box.traits.effect:
        case Effect.SAY | Effect.READ if calls_for_help(box, said, keyboard):
            call_for_help(rig, said)
        case Effect.SAY:
            rig.emit(Speak(said))
        case Effect.READ:
            rig.emit(Speak(said, long=True))
        case Effect.HUSH:
            rig.emit(Hushed())
        case Effect.CALL:
            call_for_help(rig, labels.name("helping", language))
        case Effect.COPY if keyboard.has_history:
            rig.emit(Copied(messages.latest(state, language)))
        case Effect.COPY:
            rig.emit(Copied(state.text.rstrip(" ")))


def tell_typist(rig: Rig, before: State, after: State) -> None:
    """Mirror an edit into the program that has the focus.

    Speaking, clearing or putting a message aside erases nothing there.
    """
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
