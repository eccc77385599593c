"""What free writing keeps in the profile as it goes."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from speller.keyboard.messages import MOST_MESSAGES
from speller.keyboard.state import Belongings, Sheet, State
from speller.language.own import Lesson
from speller.selection.system import System
from speller.storage.documents import DocumentFiles
from speller.storage.notebook import Spoken
from speller.storage.profiles import Profile
from speller.writing.lessons import Lessons
from speller.writing.personal import kept_settings
from speller.writing.phrases import keep_groups, phrase_groups


class Autosave:
    """Free spelling's link to the profile: it keeps what is written, and learns from it."""

    def __init__(self, profile: Profile, system: System, complain: Callable[[str], None]) -> None:
        self._profile, self._keyboard = profile, system.keyboard
        self._notebook, self._words = profile.create().notebook, system.words
        self._words.know(self._notebook.words())
        self._words.sequences.count(self._notebook.sentences())
        self._lessons = Lessons(system.words, system.settings.keyboard.style != "plain")
        self._documents = DocumentFiles(profile.documents, complain)
        self._replaced: dict[str, list[Spoken | None]] = {}
        """What the history held of a message before each change, for undo."""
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

    def keep(self, before: State, after: State, undone: bool) -> None:
        """After each key. A message joins the history before its text leaves the notebook."""
        earlier, later = (after, before) if undone else (before, after)
        lesson = self._of_text(earlier, later)
        if not undone:
            self._change_history(earlier, later, lesson)
        self._keep_notes(after)
        if undone:
            self._change_history(earlier, later, lesson, undone)
        if after.groups != before.groups:
            keep_groups(self._notebook, after.groups)
        self._learn(lesson, -1 if undone else 1)
        if any(lesson.words.values()) or any(lesson.sentences.values()):
            self._keyboard.offer_anew()

    def _keep_notes(self, state: State) -> None:
        notes = _notes(state)
        if notes != self._noted:
            self._notebook.put_all(notes)
            self._noted = notes

    def _of_text(self, earlier: State, later: State) -> Lesson:
        """A text that was cleared, opened or closed is neither learnt nor forgotten."""
        if later.turn == earlier.turn and later.sheet != earlier.sheet:
            return self._lessons.of_edit(earlier.sheet, later.sheet)
        lesson = Lesson()
        if len(later.ended) > len(earlier.ended):  # It is learnt anew, as a message.
            lesson.add(self._lessons.of_sheet(earlier.sheet), -1)
        return lesson

    def _change_history(
        self, earlier: State, later: State, lesson: Lesson, undone: bool = False
    ) -> None:
        """Add or delete messages, or take that back. `lesson` gets what the change teaches."""
        spoken = later.ended[len(earlier.ended) :]
        shorter = len(later.messages) < len(earlier.messages)
        deleted = set(earlier.messages).difference(later.messages) if shorter else ()
        for message in spoken or deleted:
            if undone:
                was = (self._replaced.get(message) or [None]).pop()
                self._notebook.put_message(message, was)
            else:
                was = self._notebook.message(message)
                self._replaced.setdefault(message, []).append(was)
                now = Spoken(1 + (was.uses if was else 0)) if spoken else None
                self._notebook.put_message(message, now)
            times = 1 if spoken else -(was.uses if was else 0)
            lesson.add(self._lessons.of_message(message), times)

    def _learn(self, lesson: Lesson, sign: int) -> None:
        if words := sorted((sign * n, form) for form, n in lesson.words.items() if n):
            self._words.know(self._notebook.count((form, n, 0) for n, form in words))
        changes = sorted((sign * n, text) for text, n in lesson.sentences.items() if n)
        if sentences := {text: n for n, text in changes}:
            self._notebook.count_sentences(sentences)
            self._words.sequences.count(sentences)

    def keep_setting(self, name: str, value: float) -> None:
        self._notebook.put("settings", kept_settings(self._profile) | {name: str(value)})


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
