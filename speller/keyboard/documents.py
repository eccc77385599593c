"""Documents as the keyboard knows them: their names and titles. It touches no file."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import date

_OWN_NAME = re.compile(r"\d{4}-\d\d-\d\d( \(\d+\))?")
TITLE_LENGTH = 80


@dataclass(frozen=True)
class Shelf:
    """What the store has told the keyboard of a person's documents."""

    titles: Mapping[str, str] = field(default_factory=dict)
    """What to show for each name, the latest first."""
    names: frozenset[str] = frozenset()
    """All names that are taken, also by empty files."""
    texts: Mapping[str, str | None] = field(default_factory=dict)
    """The text of the document that is about to be opened, or None if it cannot be read."""


def free_name(taken: Collection[str]) -> str:
    """A name for a new document. It is today's date, since spelling one would take a minute."""
    name = today = date.today().isoformat()
    number = 1
    while name in taken:
        name = f"{today} ({(number := number + 1)})"
    return name


def has_own_name(name: str) -> bool:
    """Whether Speller gave a document its name."""
    return bool(_OWN_NAME.fullmatch(name))


def title(name: str, text: str) -> str:
    """What stands for a document in a list: a name that somebody gave, or else its first words."""
    return (has_own_name(name) and " ".join(text[:TITLE_LENGTH].split())) or name
