"""A person's phrases, in groups, and which of them call for help.

As text, a line such as "# Meals" starts a group, and "! I need suction" is a call for help.
"""

import sqlite3
from collections.abc import Collection, Iterable, Sequence

from pydantic import BaseModel

from speller.catalogue import _
from speller.errors import InputError
from speller.keyboard import labels
from speller.keyboard.messages import MAX_PHRASE
from speller.keyboard.state import PhraseGroup
from speller.profile.notebook import changing_notes
from speller.profile.personal import preset_for
from speller.profile.preferences import Notes
from speller.profile.profiles import Profile
from speller.settings.schema import Settings

MAX_PHRASES = 2000
HEADING, CALL = "# ", "! "


class _Phrases(BaseModel):
    usual_phrases: bool = False
    """Whether the usual groups come first. They are not stored, so they follow the language."""
    phrase_groups: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """Each group's name and phrases. One with no name has that of the first usual group."""
    calling_phrases: tuple[str, ...] = ()
    """The phrases that the family has marked as calls for help."""

    def groups(self, language: str) -> tuple[PhraseGroup, ...]:
        usual = labels.usual_phrases(language)
        own = [(name or usual[0][0], phrases) for name, phrases in self.phrase_groups]
        groups = [*usual, *own] if self.usual_phrases or not own else own
        return tuple(PhraseGroup(name, phrases) for name, phrases in groups)

    def set_groups(self, groups: Iterable[PhraseGroup], language: str) -> None:
        noted = [(group.name, group.phrases) for group in groups if group.phrases]
        usual = labels.usual_phrases(language)
        self.usual_phrases = noted[: len(usual)] == usual
        self.phrase_groups = tuple(noted[len(usual) :] if self.usual_phrases else noted)

    def snapshot(self) -> "_Phrases":
        return _Phrases(**{name: getattr(self, name) for name in _Phrases.model_fields})


class PhraseBook(Notes, _Phrases):
    """The notebook's notes on phrases."""

    replaced_phrases: _Phrases | None = None
    """The phrases that the last import replaced."""


def phrase_groups(profile: Profile, language: str) -> tuple[PhraseGroup, ...]:
    """The person's phrases, or the usual ones if they have none."""
    return profile.notebook.notes(PhraseBook).groups(language)


def calling_phrases(profile: Profile) -> tuple[str, ...]:
    """The phrases that the family has marked as calls for help."""
    return profile.notebook.notes(PhraseBook).calling_phrases


def change_own(
    database: sqlite3.Connection, before: Sequence[str], after: Sequence[str], language: str
) -> None:
    """Write what the person has kept or deleted, and leave whatever else was changed meanwhile."""
    name, deleted = labels.name("own-phrases", language), set(before) - set(after)
    with changing_notes(database, PhraseBook) as book:
        groups = {group.name: group.phrases for group in book.groups(language)}
        stored = groups.get(name, ())
        kept = (phrase for phrase in after if phrase in stored or phrase not in before)
        groups[name] = tuple(dict.fromkeys((*kept, *_without(stored, deleted))))
        book.set_groups((PhraseGroup(*group) for group in groups.items()), language)
        if replaced := book.replaced_phrases:
            rest = ((group, _without(own, deleted)) for group, own in replaced.phrase_groups)
            replaced.phrase_groups = tuple(group for group in rest if group[1])
        for phrases in filter(None, (book, replaced)):
            present = {phrase for group in phrases.groups(language) for phrase in group.phrases}
            phrases.calling_phrases = _without(phrases.calling_phrases, deleted - present)


def _without(phrases: Iterable[str], deleted: Collection[str]) -> tuple[str, ...]:
    return tuple(phrase for phrase in phrases if phrase not in deleted)


def undo_import(profile: Profile) -> None:
    """Swap the phrases for those that the last import replaced, so that this too can be undone."""
    with profile.existing().notebook.changing(PhraseBook) as book:
        if not (replaced := book.replaced_phrases):
            told = _("No import has replaced the phrases of {name}.")
            raise InputError(told.format(name=profile.name))
        book.replaced_phrases = book.snapshot()
        for name, value in replaced:
            setattr(book, name, value)


def as_lines(groups: Iterable[PhraseGroup], calls: Collection[str] = ()) -> list[str]:
    """Phrases as text. One that looks like a heading or a call is set in by a space."""
    lines = []
    for group in groups:
        lines.append(HEADING + group.name)
        for phrase in group.phrases:
            escape = " " if phrase.startswith((HEADING, CALL.strip())) else ""
            lines.append((CALL if phrase in calls else escape) + phrase)
        lines.append("")
    return lines


def keep_phrases(
    profile: Profile,
    lines: Sequence[str],
    undoable: bool = False,
    shown: Sequence[PhraseGroup] | None = None,
) -> None:
    """Replace a person's phrases by those of a text.

    If the text is an edit of the groups that were `shown`, any phrase added since then stays.
    """
    settings = preset_for(profile, None, ()).settings
    groups, calls = _parsed(lines, settings.language)
    _check_room(groups, settings)
    with profile.create().notebook.changing(PhraseBook) as book:
        before = book.snapshot()
        if shown is not None:
            known = {phrase for group in shown for phrase in group.phrases}
            known.update(*groups.values())
            for group in before.groups(settings.language):
                groups.setdefault(group.name, []).extend(_without(group.phrases, known))
            calls += _without(before.calling_phrases, known)
        book.set_groups(
            (PhraseGroup(n, tuple(own)) for n, own in groups.items()), settings.language
        )
        book.calling_phrases = tuple(dict.fromkeys(calls))
        # The same import once more must not take the place of what the first replaced.
        if undoable and book.snapshot() != before:
            book.replaced_phrases = before
    profile.notebook.keep_copy(erasing=not undoable)


def _parsed(lines: Sequence[str], language: str) -> tuple[dict[str, list[str]], list[str]]:
    """The phrases of a text by their group's name, and those that are marked as calls."""
    groups, calls = dict[str, list[str]](), []
    name = labels.usual_phrases(language)[0][0]
    for line in filter(str.strip, lines):
        tidy = " ".join(line.split())
        if line.startswith(HEADING) and tidy[2:]:
            name = tidy[2:]
            continue
        if line.startswith(CALL.strip()) and (marked := tidy[1:].strip()):
            calls.append(tidy := marked)
        groups.setdefault(name, []).append(tidy)
    return groups, calls


def _check_room(groups: dict[str, list[str]], settings: Settings) -> None:
    """Refuse phrases that a layout with no More key would drop, and any that is too long."""
    phrases = [phrase for group in groups.values() for phrase in group]
    actions = [box.do for box in settings.layout.boxes]
    most = MAX_PHRASES if "more" in actions else actions.count("phrase") or MAX_PHRASES
    if not 0 < len(phrases) <= most or max(map(len, (*phrases, *groups))) > MAX_PHRASE:
        raise InputError(
            _(
                "There are {lines} phrases. This keyboard takes 1 to {most}, one a line, of at "
                "most {max_phrase} characters each."
            ).format(lines=len(phrases), most=most, max_phrase=MAX_PHRASE)
        )
