"""Which folder of documents is whose. Documents outlive a profile, so a name does not tell."""

from collections.abc import Callable
from itertools import count
from pathlib import Path

from speller.folders import documents_folder, home

DOCUMENTS_NOTE = "documents.txt"
"""Holds the name of the person's folder of documents. An older profile's has the person's."""


def profiles_folder() -> Path:
    """The folder that holds a folder for each profile."""
    return home() / "profiles"


def read_note(path: Path) -> str:
    """The text of one of a profile's small files, such as its name."""
    return path.read_text("utf-8", "replace")


def documents_of(folder: Path) -> Path:
    """The folder of documents that belongs to the profile in this folder."""
    by_name, note = documents_folder(read_note(folder / "name.txt")), folder / DOCUMENTS_NOTE
    noted = Path(read_note(note)).name if note.exists() else ""
    return by_name.with_name(noted) if noted.strip(".") else by_name


def free_documents_folder(
    name: str, own: Path | None = None, is_theirs: Callable[[Path], bool] = lambda path: False
) -> Path:
    """A folder for a person of that name, which holds nobody else's documents and is nobody's.

    `own` is the folder of their profile, if they have one. `is_theirs` recognises documents that
    they have brought along.
    """
    profiles = [path.parent for path in profiles_folder().glob("*/name.txt")]
    owners = {documents_of(folder).name.casefold(): folder for folder in profiles}
    first = path = documents_folder(name)
    for number in count(2):
        owner = owners.get(path.name.casefold())
        if owner == own if owner else not any(path.glob("[!.]*")) or is_theirs(path):
            break
        path = first.with_name(f"{first.name} ({number})")
    return path
