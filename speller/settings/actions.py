"""The table of actions: all that a key can do, with one row for each.

A row says what the action is. A function of the same name in `keyboard/actions.py` carries it out,
if it changes the keyboard's state.
"""

import re
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import TYPE_CHECKING, Literal

from speller.catalogue import N_


class Changes(Enum):
    """The part of the keyboard's state that an action is about."""

    NOTHING = auto()
    DRAFT = auto()
    """Just what stands before the cursor."""
    TEXT = auto()
    """The open text as a whole."""
    CURSOR = auto()
    SHIFT = auto()
    MESSAGES = auto()
    """The history, or what was said last."""
    PHRASES = auto()
    DOCUMENTS = auto()
    PAGE = auto()
    SETTING = auto()


class Effect(Enum):
    """What an action does outside the keyboard."""

    NONE = auto()
    SAY = auto()
    READ = auto()
    HUSH = auto()
    CALL = auto()
    COPY = auto()
    SLEEP = auto()
    WAY = auto()
    """Another way in is tried."""


class Paging(Enum):
    """Where the keyboard goes after an action."""

    HOME = auto()
    STAYS = auto()
    IN_PASSING = auto()
    """The page stays, and an undo key that is labelled Back takes back a whole run of these."""


_SELDOM, _NOW_AND_THEN = 0.0004, 0.002
"""Estimates of how likely an action is at any moment. The dictionary knows only words."""


@dataclass(frozen=True)
class ActionRow:
    """One action, and its traits."""

    name: str
    changes: Changes
    caption: str = ""
    """What its key shows, in English."""
    effect: Effect = Effect.NONE
    paging: Paging = Paging.HOME
    in_copy_tasks: bool = False
    """Whether it acts in a copy task, where other keys only turn pages."""
    slot: bool = False
    """Whether its key shows an item of a list."""
    purpose: str = ""
    """What choosing from its list does, where the items do not tell."""
    erases: bool = False
    """Whether it takes away something that the person wrote."""
    mends: bool = False
    """Whether it hints that the selection before it was wrong."""
    chance: float = _SELDOM
    """How likely it is to be wanted, before any EEG."""
    harshens: bool = False
    """Whether it makes the flicker stronger."""

    @property
    def needs_fresh_look(self) -> bool:
        """Whether a stare must never choose it: it speaks, deletes, or changes the keys."""
        is_heard = self.effect in (Effect.SAY, Effect.READ, Effect.CALL)
        return is_heard or self.erases or self.harshens or self.effect in (Effect.SLEEP, Effect.WAY)


def _edit(name: str, caption: str, chance: float = _SELDOM, slot: bool = False) -> ActionRow:
    return ActionRow(name, Changes.DRAFT, caption, in_copy_tasks=True, slot=slot, chance=chance)


def _erase(name: str, caption: str) -> ActionRow:
    return replace(_edit(name, caption, 0.005), erases=True, mends=True)


def _move(name: str, caption: str, paging: Paging = Paging.STAYS) -> ActionRow:
    return ActionRow(name, Changes.CURSOR, caption, paging=paging)


def _dial(name: str, caption: str, paging: Paging = Paging.STAYS) -> ActionRow:
    return ActionRow(name, Changes.SETTING, caption, paging=paging)


def _answer(name: str, caption: str, chance: float = _NOW_AND_THEN) -> ActionRow:
    return ActionRow(name, Changes.MESSAGES, caption, Effect.SAY, Paging.IN_PASSING, chance=chance)


def _list(
    name: str, changes: Changes, purpose: str, effect: Effect = Effect.NONE, erases: bool = False
) -> ActionRow:
    return ActionRow(name, changes, effect=effect, slot=True, purpose=purpose, erases=erases)


_ROWS = (
    # Pages.
    ActionRow("undo", Changes.PAGE, N_("Undo"), mends=True),
    ActionRow("back", Changes.PAGE, N_("Back"), mends=True),
    ActionRow("done", Changes.PAGE, N_("Done")),
    ActionRow(
        "more", Changes.PAGE, N_("Next page"), paging=Paging.IN_PASSING, chance=_NOW_AND_THEN
    ),
    ActionRow("nothing", Changes.NOTHING, chance=_NOW_AND_THEN),
    ActionRow("gap", Changes.NOTHING),
    # Text.
    _edit("suggestion", N_("Words"), slot=True),
    _edit("sentence", N_("Sentence"), slot=True),
    _erase("delete", N_("Delete")),
    _erase("delete-word", N_("Clear word")),
    _edit("capital", N_("Capital"), _NOW_AND_THEN),
    ActionRow("shift", Changes.SHIFT, N_("Shift"), in_copy_tasks=True, chance=_NOW_AND_THEN),
    ActionRow("caps-lock", Changes.SHIFT, N_("Caps lock"), in_copy_tasks=True),
    ActionRow(
        "clear",
        Changes.TEXT,
        N_("Clear all"),
        in_copy_tasks=True,
        erases=True,
        chance=_NOW_AND_THEN,
    ),
    ActionRow("restore", Changes.TEXT, N_("Bring back cleared")),
    ActionRow("copy", Changes.TEXT, N_("Copy"), Effect.COPY, chance=_NOW_AND_THEN),
    # Speech.
    ActionRow("speak", Changes.MESSAGES, N_("Speak"), Effect.SAY, chance=0.01),
    ActionRow("phrase", Changes.MESSAGES, N_("Phrases"), Effect.SAY, slot=True, chance=0.003),
    ActionRow("again", Changes.MESSAGES, N_("Say it again"), Effect.SAY, chance=_NOW_AND_THEN),
    _answer("yes", N_("Yes")),
    _answer("no", N_("No")),
    _answer("unsure", N_("I don't know"), _SELDOM),
    ActionRow("read", Changes.TEXT, N_("Read it all aloud"), Effect.READ, Paging.IN_PASSING),
    ActionRow("hush", Changes.NOTHING, N_("Stop reading"), Effect.HUSH, Paging.IN_PASSING),
    ActionRow("help", Changes.MESSAGES, N_("Call for help"), Effect.CALL, chance=_NOW_AND_THEN),
    ActionRow("sleep", Changes.NOTHING, N_("Sleep"), Effect.SLEEP, chance=_NOW_AND_THEN),
    # The history and the phrases.
    ActionRow("group", Changes.PAGE, slot=True),
    ActionRow("keep", Changes.PHRASES, N_("Keep as a phrase")),
    _list("delete-phrase", Changes.PHRASES, N_("Choose a phrase to delete"), erases=True),
    _list("message", Changes.MESSAGES, N_("Choose a message to say again"), Effect.SAY),
    _list("keep-message", Changes.PHRASES, N_("Choose a message to keep")),
    _list("delete-message", Changes.MESSAGES, N_("Choose a message to delete"), erases=True),
    # The cursor.
    _move("left", N_("◀\u00a0Letter")),
    _move("right", N_("Letter\u00a0▶")),
    _move("word-left", N_("◀\u00a0Word")),
    _move("word-right", N_("Word\u00a0▶")),
    _move("sentence-left", N_("◀\u00a0Sentence")),
    _move("sentence-right", N_("Sentence\u00a0▶")),
    _move("start", N_("To the start"), Paging.HOME),
    _move("end", N_("To the end"), Paging.HOME),
    _list("word", Changes.TEXT, N_("Choose the word to change"), erases=True),
    # Documents.
    ActionRow("new", Changes.DOCUMENTS, N_("New document")),
    _list("document", Changes.DOCUMENTS, N_("Choose a document to open")),
    ActionRow("save", Changes.DOCUMENTS, N_("Save")),
    ActionRow("close", Changes.DOCUMENTS, N_("Save and close")),
    # Settings.
    _dial("faster", N_("Faster"), Paging.HOME),
    _dial("slower", N_("Slower"), Paging.HOME),
    _dial("louder", N_("Louder")),
    _dial("quieter", N_("Quieter")),
    _dial("talk-faster", N_("Talk faster")),
    _dial("talk-slower", N_("Talk slower")),
    ActionRow(
        "stronger", Changes.SETTING, N_("Stronger flicker"), paging=Paging.STAYS, harshens=True
    ),
    _dial("softer", N_("Softer flicker")),
    _list("way", Changes.SETTING, N_("Choose a keyboard to try"), Effect.WAY),
)
ACTIONS = {row.name: row for row in _ROWS}
SLOTS = tuple(row.name for row in _ROWS if row.slot)
"""The actions whose keys show an item of a list."""
WRITING = ActionRow("type", Changes.DRAFT, in_copy_tasks=True)
OTHER_JOB = ActionRow("other", Changes.NOTHING)
"""The traits of boxes with no action: of one that writes a text, and of any other."""

if TYPE_CHECKING:
    Action = str
else:
    Action = Literal[tuple(ACTIONS)]

_WRITTEN = tuple(f"<{action}>" for action in ("space", *ACTIONS))


def tidied_action(given: str) -> str | None:
    """An action as layouts spell it: <delete-word> for <Delete word>. None if it names none."""
    tidied = re.sub("[ _]+", "-", re.sub("(?<=<) +| +(?=>)", "", given.lower()))
    return tidied if tidied in _WRITTEN else None


def no_action(given: str) -> str:
    """The error message for an action that does not exist."""
    allowed = ", ".join(_WRITTEN)
    return f'{given} is no action. Use one of {allowed}. To write it, use {{type: "{given}"}}.'
