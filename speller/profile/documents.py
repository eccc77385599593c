"""A person's documents, as plain text files that anyone may also open in another program."""

from collections.abc import Callable
from contextlib import suppress
from heapq import nlargest
from pathlib import Path

from speller.catalogue import _
from speller.errors import SpellerError
from speller.files import make_private, read_text, write_text
from speller.keyboard.documents import Documents, has_own_name, title

MAX_BYTES = 256 * 2**10
"""Some 40,000 words. Undo keeps a copy of the text for each of a thousand keys."""
MOST_LISTED = 200


class DocumentFiles(Documents):
    """What cannot be written is told to `complain`, kept in memory, and tried again."""

    def __init__(self, folder: Path, complain: Callable[[str], None]) -> None:
        super().__init__()
        self._folder, self._complain = folder, complain
        self._titles: dict[str, str] = {}
        self._stamps: dict[str, tuple[int, int] | None] = {}
        """Each file's time and size when it was last read or written here."""
        self.refresh()

    def _path(self, name: str) -> Path:
        return self._folder / f"{Path(name).name}.txt"

    def _stamp(self, name: str) -> tuple[int, int] | None:
        try:
            status = self._path(name).stat()
        except OSError:
            return None
        return status.st_mtime_ns, status.st_size

    def titles(self) -> dict[str, str]:
        return super().titles() | self._titles

    def refresh(self) -> None:
        found = {p.stem: self._stamp(p.stem) for p in self._folder.glob("[!.]*.txt")}
        filled = {name: stamp for name, stamp in found.items() if stamp and stamp[1]}
        self._titles = {}
        for name in nlargest(MOST_LISTED, filled, filled.__getitem__):
            self._titles[name] = name
            with suppress(SpellerError):  # It is told when the document is opened.
                self._titles[name] = title(name, read_text(self._path(name), MAX_BYTES))

    def exists(self, name: str) -> bool:
        return super().exists(name) or self._stamp(name) is not None

    def read(self, name: str) -> str | None:
        if super().exists(name) or (stamp := self._stamp(name)) is None:
            return super().read(name)
        try:
            text = read_text(self._path(name), MAX_BYTES, keep_end=True)
        except SpellerError as error:
            self._complain(str(error))
            return None
        self._stamps[name] = stamp
        return text

    def write(self, name: str, text: str) -> None:
        told_before = bool(self._texts)
        super().write(name, text)
        try:
            for waiting in list(self._texts):
                self._save(waiting, self._texts[waiting])
                del self._texts[waiting]
        except (SpellerError, OSError) as error:
            if not told_before:
                told = _("The document is not saved yet. {error}")
                self._complain(told.format(error=error))

    def _save(self, name: str, text: str) -> None:
        if not self._folder.exists():
            make_private(self._folder)
        if self._stamp(name) not in (None, self._stamps.get(name)):
            self._path(name).rename(other := self._path(self.new_name()))
            told = _("{name} was changed in another program. That version is now {other}.")
            self._complain(told.format(name=self._path(name).name, other=other.name))
            self.refresh()
        if text or not has_own_name(name):
            write_text(self._path(name), text)
        else:
            self._path(name).unlink(missing_ok=True)
        self._stamps[name] = self._stamp(name)
