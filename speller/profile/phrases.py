"""A person's phrases, in groups. As text, a line such as "# Meals" starts a group."""

import json
from collections.abc import Iterable, Sequence
from typing import Any

from speller.catalogue import _
from speller.errors import InputError
from speller.keyboard.labels import usual_phrases
from speller.keyboard.messages import MAX_PHRASE
from speller.keyboard.state import PhraseGroup
from speller.profile.notebook import Notebook
from speller.profile.personal import preset_for
from speller.profile.profiles import Profile

MAX_PHRASES = 2000
_HEADING = "# "
_NOTES: dict[str, Any] = {"phrase_groups": [], "usual_phrases": False, "phrases": None}
_REPLACED = "replaced_phrases"


def phrase_groups(profile: Profile, language: str) -> tuple[PhraseGroup, ...]:
    """An older profile has one list, which becomes the first group."""
    usual, notebook = usual_phrases(language), profile.notebook
    listed = notebook.get("phrases")
    groups = [*usual * notebook.get("usual_phrases", False), *notebook.get("phrase_groups", ())]
    groups = groups or ([(usual[0][0], listed)] if listed else usual)
    return tuple(PhraseGroup(str(name), tuple(map(str, phrases))) for name, phrases in groups)


def keep_groups(
    notebook: Notebook, groups: Iterable[PhraseGroup], language: str, undoable: bool = False
) -> None:
    """The usual ones are not stored, so that they go on following the person's language."""
    noted, usual = [(group.name, group.phrases) for group in groups], usual_phrases(language)
    unchanged = noted[: len(usual)] == usual
    own = noted[len(usual) * unchanged :]
    notes: dict[str, Any] = {"phrase_groups": own, "usual_phrases": unchanged, "phrases": None}
    before = _notes(notebook) if undoable else None
    # The same import once more must not take the place of what the first replaced.
    if before and before != json.loads(json.dumps(notes)):
        notes[_REPLACED] = before
    notebook.put_all(notes)


def _notes(notebook: Notebook) -> dict[str, Any]:
    return {name: notebook.get(name, default) for name, default in _NOTES.items()}


def undo_import(profile: Profile) -> None:
    """Swap the phrases for those that the last import replaced, so that this too can be undone."""
    notebook = profile.existing().notebook
    if not (replaced := notebook.get(_REPLACED)):
        raise InputError(
            _("No import has replaced the phrases of {name}.").format(name=profile.name)
        )
    notebook.put_all(replaced | {_REPLACED: _notes(notebook)})


def as_lines(groups: Iterable[PhraseGroup]) -> list[str]:
    """A phrase that looks like a heading is set in by a space."""
    return [
        line
        for group in groups
        for line in (
            _HEADING + group.name,
            *(" " * phrase.startswith(_HEADING) + phrase for phrase in group.phrases),
            "",
        )
    ]


def keep_phrases(profile: Profile, lines: Sequence[str], undoable: bool = False) -> None:
    settings = preset_for(profile, None, ()).settings
    groups: dict[str, list[str]] = {}
    name = usual_phrases(settings.language)[0][0]
    for line in filter(str.strip, lines):
        tidy = " ".join(line.split())
        if line.startswith(_HEADING) and tidy[2:]:
            name = tidy[2:]
        else:
            groups.setdefault(name, []).append(tidy)
    phrases = [phrase for group in groups.values() for phrase in group]
    # A layout with no More key would drop those that it has no place for.
    actions = [box.do for box in settings.layout.boxes]
    most = MAX_PHRASES if "more" in actions else actions.count("phrase") or MAX_PHRASES
    if not 0 < len(phrases) <= most or max(map(len, (*phrases, *groups))) > MAX_PHRASE:
        raise InputError(
            _(
                "There are {lines} phrases. This keyboard takes 1 to {most}, one a line, of at "
                "most {max_phrase} characters each."
            ).format(lines=len(phrases), most=most, max_phrase=MAX_PHRASE)
        )
    kept = (PhraseGroup(name, tuple(group)) for name, group in groups.items())
    keep_groups(profile.create().notebook, kept, settings.language, undoable)
