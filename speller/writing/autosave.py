"""What free writing keeps in the profile as it goes."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from speller.keyboard.keyboard import MAX_UNDO
from speller.keyboard.messages import MOST_MESSAGES
from speller.keyboard.state import Belongings, Sheet, State
from speller.language.own import Lesson
from speller.profile.documents import DocumentFiles
from speller.profile.lessons import Lessons
from speller.profile.notebook import Rows
from speller.profile.personal import choose_flicker
from speller.profile.phrases import keep_groups, phrase_groups
from speller.profile.profiles import Profile
from speller.selection.system import System
from speller.settings.flickers import Flicker, is_adjustable

_EVERY_USE = 10**9


@dataclass
class _Entry:
    """The notebook's rows as they were before a key changed them, which undo puts back."""

    words: Rows = field(default_factory=dict)
    sentences: Rows = field(default_factory=dict)
    messages: Rows = field(default_factory=dict)


class Autosave:
    """Free spelling's link to the profile: it keeps what is written, and learns from it."""

    def __init__(self, profile: Profile, system: System, complain: Callable[[str], None]) -> None:
        self._profile, self._keyboard = profile, system.keyboard
        self._notebook, self._words = profile.create().notebook, system.words
        self._words.know(self._notebook.words())
        self._words.sequences.count(self._notebook.sentences())
        self._lessons = Lessons(system.words, system.settings.keyboard.style != "plain")
        self._documents = DocumentFiles(profile.documents, complain)
        self._adjustable = is_adjustable(system.settings)
        self._journal: dict[int, _Entry] = {}
        self._closes = any(box.do == "close" for box in system.settings.layout.boxes)
        self.belongings = self._read(system.settings.language)
        self._noted: dict[str, Any] = {}

    def _read(self, language: str) -> Belongings:
        text, place = str(self._notebook.get("text", "")), self._notebook.get("place", {})
        # With no place noted, it is an older profile's whole conversation, which has been said.
        spoken = int(place.get("spoken", len(text.rstrip(" "))))
        sheet = replace(Sheet.of(text, place.get("cursor")), spoken=spoken)
        own = Belongings(
            sheet,
            messages=self._notebook.messages(MOST_MESSAGES),
            groups=phrase_groups(self._profile, language),
            cleared=tuple(map(str, self._notebook.get("cleared", ()))),
            just_cleared=bool(place.get("just_cleared")),
            documents=self._documents,
        )
        name = place.get("document")
        opens = name and self._closes
        if not opens or (written := self._documents.read(str(name))) is None:
            return own
        return replace(own, sheet=Sheet.of(written, place.get("in_document"), name), aside=sheet)

    def keep(self, before: State, undone: bool) -> None:
        """After each key. A message joins the history before its text leaves the notebook."""
        after, step = self._keyboard.state, self._keyboard.step
        if undone:
            self._keep_notes(after)
            self._take_back(self._journal.pop(step + 1, _Entry()))
        else:
            self._journal[step] = _Entry()
            self._learn(before, after, self._journal[step])
            self._journal.pop(step - MAX_UNDO, None)
            self._keep_notes(after)
        if after.groups != before.groups:
            keep_groups(self._notebook, after.groups, self._words.language)

    def _keep_notes(self, state: State) -> None:
        notes = _notes(state)
        if notes != self._noted:
            self._notebook.put_all(notes)
            self._noted = notes

    def _learn(self, before: State, after: State, entry: _Entry) -> None:
        lesson = self._of_text(before, after)
        lesson.add(self._change_history(before, after, entry), 1)
        # What is taken away comes first, so that a word keeps the form that was added.
        if words := sorted((n, form) for form, n in lesson.words.items() if n):
            entry.words = self._notebook.rows("words", (form.casefold() for _, form in words))
            self._words.know(self._notebook.count((form, n, 0) for n, form in words))
        changes = sorted((n, text) for text, n in lesson.sentences.items() if n)
        if sentences := {text: n for n, text in changes}:
            entry.sentences = self._notebook.rows("sentences", map(str.casefold, sentences))
            self._notebook.count_sentences(sentences)
            self._words.sequences.count(sentences)
        if words or sentences:
            self._keyboard.offer_anew()

    def _of_text(self, before: State, after: State) -> Lesson:
        """A text that was cleared, opened or closed is neither learnt nor forgotten."""
        if after.turn == before.turn and after.text != before.text:
            return self._lessons.of_edit(before.sheet, after.sheet)
        lesson = Lesson()
        if len(after.ended) > len(before.ended):  # It is learnt anew, as a message.
            lesson.add(self._lessons.of_sheet(before.sheet), -1)
        return lesson

    def _change_history(self, before: State, after: State, entry: _Entry) -> Lesson:
        """Add or delete messages. Returns what that teaches."""
        lesson, spoken = Lesson(), after.ended[len(before.ended) :]
        shorter = len(after.messages) < len(before.messages)
        deleted = set(before.messages).difference(after.messages) if shorter else ()
        if spoken or deleted:
            entry.messages = self._notebook.rows("messages", (*spoken, *deleted))
        for message in spoken:
            self._notebook.count_message(message)
            lesson.add(self._lessons.of_message(message), 1)
        for message in deleted:
            taught = self._lessons.of_message(message)
            lesson.add(Lesson(words=taught.words), -self._notebook.delete_message(message))
            lesson.add(Lesson(sentences=taught.sentences), -_EVERY_USE)
        return lesson

    def _take_back(self, entry: _Entry) -> None:
        if entry.messages:
            self._notebook.put_back("messages", entry.messages)
        if entry.words:
            self._words.know(self._notebook.put_back_words(entry.words))
        if entry.sentences:
            self._notebook.put_back("sentences", entry.sentences)
            self._words.sequences.count(dict.fromkeys(entry.sentences, -_EVERY_USE))
            self._words.sequences.count(dict(row[1:] for row in entry.sentences.values() if row))
        if entry.words or entry.sentences:
            self._keyboard.offer_anew()

    def keep_setting(self, name: str, value: float) -> None:
        with self._profile.changing() as preferences:
            preferences.settings[name] = str(value)

    def keep_flicker(self, flicker: Flicker) -> None:
        if self._adjustable:
            with self._profile.changing() as preferences:
                choose_flicker(preferences, flicker)
        else:
            self.keep_setting("display.contrast", flicker.contrast)


def _notes(own: Belongings) -> dict[str, Any]:
    document = own.sheet if own.sheet.document is not None else None
    message = own.aside if document else own.sheet
    place = {
        "cursor": message.cursor,
        "spoken": message.spoken,
        "document": document and document.document,
        "in_document": document and document.cursor,
        "just_cleared": own.just_cleared,
    }
    return {"text": message.text, "place": place, "cleared": own.cleared}
