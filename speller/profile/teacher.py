"""Learning from each key what it teaches, and unlearning that on undo."""

from speller.keyboard.documents import has_own_name
from speller.keyboard.keyboard import MAX_UNDO
from speller.keyboard.state import Sheet, State
from speller.language.own import Lesson
from speller.profile.ledger import ChangedRows, Ledger
from speller.profile.lessons import Lessons

_EVERY_USE = 10**9


class Teacher:
    """Counts into a ledger the words, sentences and messages that keys add and take away.

    Both methods return whether a word or a sentence has changed, and with it the suggestions.
    """

    def __init__(self, ledger: Ledger, lessons: Lessons) -> None:
        self._ledger, self._lessons = ledger, lessons
        self._replaced: dict[int, ChangedRows] = {}
        """For each step of the keyboard, the rows as they were before it."""
        self._as_opened: dict[str, str] = {}
        """The text of each document when it was first seen."""

    def learn(self, before: State, after: State, step: int) -> bool:
        """Count what the key of this step has changed."""
        if before.sheet.document is not None:
            self._as_opened.setdefault(before.sheet.document, before.text)
        replaced = self._replaced[step] = ChangedRows()
        self._replaced.pop(step - MAX_UNDO, None)
        lesson = self._of_text(before, after)
        lesson.add(self._change_history(before, after, replaced), 1)
        self._ledger.count_words(lesson.words, replaced)
        self._ledger.count_sentences(lesson.sentences, replaced)
        return _changes_suggestions(replaced)

    def unlearn(self, step: int) -> bool:
        """Take back what all keys after this step have taught."""
        undone = sorted((number for number in self._replaced if number > step), reverse=True)
        changed = False
        for number in undone:
            self._ledger.put_back(replaced := self._replaced.pop(number))
            changed |= _changes_suggestions(replaced)
        return changed

    def _of_text(self, before: State, after: State) -> Lesson:
        """What the change in the open text teaches. Opening or closing one teaches nothing."""
        if after.turn == before.turn:
            edited = after.text != before.text
            return self._lessons.of_edit(before.sheet, after.sheet) if edited else Lesson()
        lesson = Lesson()
        if len(after.ended) > len(before.ended):  # It is learnt anew, as a message.
            lesson.add(self._lessons.of_sheet(before.sheet), -1)
        elif after.just_cleared:
            lesson.add(self._of_unspoken(before.sheet), -1)
        else:
            for back in (entry for entry in before.cleared if entry not in after.cleared):
                if back.document is None or has_own_name(back.document):
                    lesson.add(self._lessons.of_sheet(Sheet.of(back.text)), 1)
        return lesson

    def _of_unspoken(self, sheet: Sheet) -> Lesson:
        """What a text has taught, less its part that was spoken, or that somebody else wrote."""
        others = sheet.text[: sheet.spoken]
        if sheet.document is not None and not has_own_name(sheet.document):
            others = self._as_opened[sheet.document]
        lesson = self._lessons.of_edit(Sheet.of(others), sheet)
        return Lesson(+lesson.words, +lesson.sentences)

    def _change_history(self, before: State, after: State, replaced: ChangedRows) -> Lesson:
        """Add or delete messages, and return what that teaches."""
        lesson = Lesson()
        for message in after.ended[len(before.ended) :]:
            self._ledger.count_message(message, replaced)
            lesson.add(self._lessons.of_message(message), 1)
        if len(after.messages) < len(before.messages):
            for message in set(before.messages).difference(after.messages):
                taught = self._lessons.of_message(message)
                uses = self._ledger.delete_message(message, replaced)
                lesson.add(Lesson(words=taught.words), -uses)
                lesson.add(Lesson(sentences=taught.sentences), -_EVERY_USE)
        return lesson


def _changes_suggestions(replaced: ChangedRows) -> bool:
    return any(table != "messages" for table, _ in replaced)
