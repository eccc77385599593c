"""Keeping documents twice: as files for the family, and as copies in the notebook.

A change goes into the notebook first, in one transaction with all else that the key changed, and
then into the file. So a write that fails, a kill or a lost folder never costs a document.
"""

import sqlite3
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import astuple, dataclass, replace
from datetime import date
from itertools import count
from pathlib import Path

from speller.catalogue import _
from speller.errors import RunError, SpellerError
from speller.keyboard.documents import Shelf, has_own_name, title
from speller.profile import edits, tables
from speller.profile.documents import DocumentFolder, digest
from speller.profile.notebook import Notebook

MISSING_DAYS = 30
"""For so long, the copy of a file that has gone or was replaced can still be opened. That may have
been done on purpose, so it is not written again unasked, nor kept for ever."""
_LONGEST_STEM = 50
"""How much of a document's name its earlier versions take, so that any disk allows theirs."""


@dataclass(frozen=True)
class _Copy:
    """A document's text, the `digest` of its file as last seen, and whether that has the text."""

    text: str
    digest: str = ""
    filed: bool = False
    missed_on: int = 0
    """The ordinal of the day since which the file has been gone, if it has."""
    own: bool = False
    """Whether it may be the only copy of some of the person's words."""
    earlier_of: str = ""
    """The document that had this text until another program replaced it, if one did."""


class Library:
    """A person's documents. `complain` is told what the caregiver should know of them."""

    def __init__(self, folder: Path, notebook: Notebook, complain: Callable[[str], None]) -> None:
        self._folder, self._complain = DocumentFolder(folder), complain
        rows = notebook.rows("documents").values()
        self._copies = {
            name: _Copy(text, seen, bool(filed), day, bool(own), earlier_of)
            for name, text, seen, filed, day, own, earlier_of in rows
        }
        self._noted = dict(self._copies)
        """The copies as the notebook has them."""
        self._versions: defaultdict[str, set[str]] = defaultdict(set)
        """The digests of what each file has held. A synced folder may bring an earlier one back."""

    @property
    def noted(self) -> bool:
        """Whether the notebook has every copy."""
        return self._copies == self._noted

    @property
    def filed(self) -> bool:
        """Whether every file has its document's text."""
        return all(copy.filed for copy in self._copies.values())

    def catch_up(self, open_now: str | None) -> None:
        """Take in what has happened to the files elsewhere.

        A single file that has gone is not written again, unless it is the one that is open.
        """
        with suppress(OSError):  # Writing a file says what is wrong with the folder.
            self._notice_loss(open_now)
            own = filter(has_own_name, self._folder.names())
            for name in {*own, *self._copies} - {open_now}:
                with suppress(SpellerError):  # It is told when the document is opened.
                    self._take_in(name)

    def follow_renaming(self, name: str) -> str:
        """Give a copy the name that its file was given elsewhere, if any, and return its name."""
        copy = self._copies.get(name)
        with suppress(OSError):
            if copy and not self._folder.has(name):
                renamed = self._folder.digests().get(copy.digest)
                if renamed and renamed not in self._copies:  # Or it is just a document like it.
                    self._copies[renamed] = replace(self._copies.pop(name), missed_on=0)
                    return renamed
        return name

    def _notice_loss(self, open_now: str | None = None) -> None:
        filed = [name for name, copy in self._copies.items() if copy.filed and copy.text]
        missing = [name for name in filed if not self._folder.has_content(name)]
        newly = [name for name in missing if not self._copies[name].missed_on]
        # A synced folder may come back empty. With just one document, that may be a deletion.
        gone = not self._folder.path.is_dir() or (len(newly) > 1 and not self._folder.names())
        if lost := [name for name in missing if (gone and name in newly) or name == open_now]:
            if not all(self._copies[name].earlier_of for name in lost):
                told = _("Documents were missing from {folder}. Speller puts its own copies there.")
                self._complain(told.format(folder=self._folder.path))
            self._copies |= {name: _Copy(self._copies[name].text, own=True) for name in lost}

    def _take_in(self, name: str) -> None:
        """Make a document's copy follow its file, unless it is the file that is behind."""
        copy = self._copies.get(name)
        if copy and not copy.filed:
            return
        if copy and copy.text and not self._folder.has_content(name):
            self._miss(name, copy)
        elif not self._folder.has(name):
            self._copies.pop(name, None)
        elif copy is None or copy.missed_on or self._folder.digest_of(name) != copy.digest:
            text, seen = self._folder.read(name, len(copy.text.encode()) if copy else 0)
            self._copies[name] = _Copy(text, seen, filed=True)
            if copy:
                self._keep_replaced(name, copy)

    def _keep_replaced(self, name: str, old: _Copy) -> None:
        """Keep a document's `old` copy as an earlier version, if its new one lacks any of that.

        Of the versions that hold no word of the person's alone, only the latest stays.
        """
        new = self._copies[name]
        back = [self._copies.pop(other) for other in self._earlier(name, within=new.text)]
        adds = edits.holds(new.text, old.text)
        keeps_words = adds or edits.is_corrected(old.text, new.text)
        own = (old.own and keeps_words) or any(copy.own for copy in back)
        self._copies[name] = replace(new, own=own)
        if adds:
            return
        is_loss = (old.own and not keeps_words) or edits.is_cut_short(old.text, new.text)
        text, today = old.text, date.today().toordinal()
        for other in self._earlier(name):
            kept = self._copies[other]
            if is_loss and kept.own and edits.holds(kept.text, text):
                text = self._copies.pop(other).text
            elif not kept.own:
                del self._copies[other]
        self._copies[self._earlier_name(name)] = _Copy(text, "", True, today, is_loss, name)
        if is_loss:
            told = _(
                "Some text has gone from {name}. The person can still open the earlier version "
                "for {days} days."
            )
            self._complain(told.format(name=f"{name}.txt", days=MISSING_DAYS))

    def _earlier(self, name: str, within: str | None = None) -> list[str]:
        """The names of a document's earlier versions, or just of those that a text holds whole."""
        return [
            other
            for other, copy in self._copies.items()
            if copy.earlier_of == name and (within is None or edits.holds(within, copy.text))
        ]

    def _earlier_name(self, name: str) -> str:
        """A free name for an earlier version. The keyboard gives no new document one like it."""
        pattern, stem = _("{name} (earlier {number})"), name[:_LONGEST_STEM]
        names = (pattern.format(name=stem, number=number) for number in count(1))
        return next(n for n in names if n not in self._copies and not self._folder.has(n))

    def _miss(self, name: str, copy: _Copy) -> None:
        """Follow a file that has gone to its new name, or else keep its copy for a while."""
        today = date.today().toordinal()
        if copy.missed_on:
            if today - copy.missed_on > MISSING_DAYS:
                del self._copies[name]
        elif renamed := self._folder.digests().get(copy.digest):
            self._copies.setdefault(renamed, self._copies.pop(name))
        else:
            self._copies[name] = replace(copy, missed_on=today)
            told = _(
                "A document has gone from {folder}. The person can still open it for {days} days."
            )
            self._complain(told.format(folder=self._folder.path, days=MISSING_DAYS))

    def read(self, name: str) -> str | None:
        """A document's text as it is now. None if it cannot be read, which is told."""
        try:
            self._notice_loss(name)
            self._take_in(name)
        except (SpellerError, OSError) as error:
            self._complain(str(error))
            if name not in self._copies:
                return None
        return self._copies[name].text if name in self._copies else ""

    def shelf(self) -> Shelf:
        """What the keyboard needs to list the documents, and to name a new one."""
        waiting = {name: copy.text for name, copy in self._copies.items() if not copy.filed}
        titles = {name: title(name, text) for name, text in waiting.items() if text}
        names = {name for name, copy in self._copies.items() if copy.text}
        with suppress(OSError):
            titles |= {n: shown for n, shown in self._folder.titles().items() if n not in waiting}
            names.update(self._folder.names())
        for name, copy in self._copies.items():
            if copy.earlier_of:
                titles[name] = _("Earlier: {title}").format(title=title(copy.earlier_of, copy.text))
            elif copy.missed_on:
                titles[name] = _("Missing: {title}").format(title=title(name, copy.text))
        return Shelf(titles, frozenset(names))

    def put(self, name: str, text: str, before: str | None) -> None:
        """Note a document's new text, in memory. `before` is the text that it was made from."""
        copy = self._copies.get(name, _Copy("", filed=True))
        if text != copy.text:
            # If the file has changed since, it counts as another program's, and so is kept.
            seen = copy.digest if before in (None, copy.text) else ""
            self._copies[name] = _Copy(text, seen, own=True)

    def write_copies(self, database: sqlite3.Connection, whole: bool) -> None:
        """Write the copies that have changed into the notebook, or if `whole`, all of them."""
        for name in (*self._noted.keys() - self._copies.keys(), *self._copies):
            copy = self._copies.get(name)
            if whole or copy != self._noted.get(name):
                tables.put_row(
                    database, "documents", name, (name, *astuple(copy)) if copy else None
                )

    def mark_noted(self) -> None:
        """Note that the transaction with the copies has been committed."""
        self._noted = dict(self._copies)

    def keep_only_unfiled(self) -> set[str]:
        """Drop each copy whose text is in a file, and return the digests that the rest will have.

        What is left is what an export must carry.
        """
        self.catch_up(None)
        self._copies = {name: copy for name, copy in self._copies.items() if self._is_sole(name)}
        return {digest(copy.text.encode()) for copy in self._copies.values()}

    def write_every_file(self) -> None:
        """Give each text that only the notebook holds a file. Raises RunError if that fails."""
        self.catch_up(None)
        for name, copy in self._copies.items():
            if copy.filed and self._is_sole(name) and (copy.own or not copy.earlier_of):
                self._copies[name] = _Copy(copy.text)
        self.write_files()

    def _is_sole(self, name: str) -> bool:
        """Whether a copy has a text that its file lacks, or the file cannot be read."""
        copy = self._copies[name]
        with suppress(OSError):
            if copy.filed and not copy.missed_on and self._folder.digest_of(name) == copy.digest:
                return False
        return bool(copy.text)

    def write_files(self) -> None:
        """Bring every file up to date that can be. Raises RunError if one cannot."""
        failure: Exception | None = None
        with suppress(OSError):
            self._notice_loss()
        for name, copy in list(self._copies.items()):
            try:
                if not copy.filed:
                    self._write_file(name, copy)
            except (RunError, OSError) as error:
                failure = error
        if failure:
            raise RunError(str(failure))

    def _write_file(self, name: str, copy: _Copy) -> None:
        new, found = digest(copy.text.encode()), self._folder.digest_of(name)
        if found not in {"", digest(b""), new, copy.digest, *self._versions[name]}:
            other = self._folder.set_aside(name, self._copies)
            told = _("{name} was changed in another program. That version is now {other}.")
            self._complain(told.format(name=f"{name}.txt", other=f"{other}.txt"))
        self._versions[name] |= {found, new}
        if found != new or not copy.text:
            try:
                self._folder.write(name, copy.text)
            except OSError:  # It was written in place, and what is left of that is no new version.
                self._versions[name].add(self._folder.digest_of(name))
                raise
        if copy.text:
            self._copies[name] = _Copy(copy.text, new, filed=True, own=True)
        else:
            del self._copies[name]
