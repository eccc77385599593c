"""The notebook's SQLite file: opening it, keeping a copy, and mending it from that."""

import json
import os
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import TypeVar

from speller.catalogue import _
from speller.errors import InputError, RunError
from speller.files import OWNER_ONLY, make_private, write_bytes
from speller.profile import tables
from speller.profile.salvage import salvaged_rows
from speller.profile.upgrades import NOTEBOOK_VERSION, upgrade_notebook

RECOVERED = "recovered"
"""The note which says that the notebook was mended, until a caregiver has been told."""
BUSY_SECONDS = 2.0
"""The time for another program's transaction to end. Writing waits for this long, so it is
short."""
DAMAGED_DAYS = 30
"""For so long, a damaged file is kept for whoever can read more of it. Nothing can be erased from
it, so it is not kept for ever."""
_SIGNS_OF_DAMAGE = ("no such", "decode", "malformed", "unsupported file format", "columns but")
"""SQLite's words for damage that it reports like a fault of the disk."""
_LAST_VERSION = 99
"""No notebook will have a higher version, so a higher number is damage."""
_WRITE_FORMAT, _LAST_FORMAT = 18, 2
"""A byte of SQLite's header, and the highest value with which SQLite writes to the file."""

T = TypeVar("T")


class _Damaged(Exception):
    """The file is not as any Speller left it."""


class Database:
    """An SQLite file that mends itself when it is found damaged.

    Any thread may call. A full disk raises RunError from writes, and never from reads.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self.copy_path = path.with_name("notebook-copy.sqlite")
        self.damaged_path = path.with_name("notebook-damaged.sqlite")

    def read(self, query: Callable[[sqlite3.Connection], T]) -> T:
        """The result of a query. A damaged file is mended first."""
        with self._explained():
            try:
                with _noticing_damage(self.path), closing(self._for_reading()) as database:
                    return query(database)
            except _Damaged:
                with closing(self._rescued()) as database:
                    with suppress(RunError, OSError, sqlite3.Error):  # The next write says why.
                        self._replace_damaged(database)
                    return query(database)

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        """A transaction: all that the `with` writes is on the disk after it, or nothing is."""
        with self._explained():
            try:
                with _noticing_damage(self.path), closing(self._for_writing()) as database:
                    database.execute("BEGIN IMMEDIATE")
                    yield database
                    database.execute("COMMIT")
            except _Damaged:
                with closing(self._rescued()) as database:
                    self._replace_damaged(database)
                told = _("{path} was damaged, and has been mended. Please try again.")
                raise RunError(told.format(path=self.path)) from None

    def check(self) -> None:
        """Read the whole file, and so mend any damage that it has."""
        self.read(lambda database: _check(database, self.path))

    def keep_copy(self, erasing: bool = False) -> None:
        """Bring the copy up to date. With `erasing`, no older one stays, even if that fails."""
        with self._explained():
            if erasing or self._damaged_has_expired():
                self.damaged_path.unlink(missing_ok=True)
            try:
                self.copy_to(self.copy_path)
            except RunError:
                if erasing:
                    self.copy_path.unlink(missing_ok=True)
                raise

    def _damaged_has_expired(self) -> bool:
        try:
            return time.time() - self.damaged_path.stat().st_mtime > DAMAGED_DAYS * 86400
        except OSError:
            return False

    def copy_to(self, path: Path) -> None:
        """Write a checked copy of the notebook as it is at one moment."""
        with self._explained():
            self.check()
            with closing(self._for_reading()) as database:
                _write_whole(database, path)

    def _for_reading(self) -> sqlite3.Connection:
        """The file, or an upgraded copy in memory, so that reading needs no room on the disk."""
        if not self.path.exists() and not self.copy_path.exists():
            upgrade_notebook(memory := _connect(":memory:"))
            return memory
        database = self._connected()
        if _version(database) == NOTEBOOK_VERSION:
            return database
        with closing(database):
            database.backup(memory := _connect(":memory:"))
        upgrade_notebook(memory)
        return memory

    def _for_writing(self) -> sqlite3.Connection:
        if not self.path.exists() and not self.copy_path.exists():
            make_private(self.path.parent)
            self.path.touch(OWNER_ONLY)
        database = self._connected()
        try:
            upgrade_notebook(database)
        except BaseException:
            database.close()
            raise
        return database

    def _connected(self) -> sqlite3.Connection:
        if not self.path.exists():
            raise _Damaged
        database = _connect(self.path)
        try:
            if _is_newer(database):
                told = _("{path} comes from a newer Speller. Update Speller to open it.")
                raise InputError(told.format(path=self.path))
            version = _version(database)
            emptied = version == 0 and self.copy_path.exists()
            if emptied or not 0 <= version <= NOTEBOOK_VERSION:
                raise _Damaged
        except BaseException:
            database.close()
            raise
        return database

    def _rescued(self) -> sqlite3.Connection:
        """A database in memory: the copy's rows, and over them all that the damaged file holds."""
        upgrade_notebook(memory := _connect(":memory:"))
        for path in (self.copy_path, self.path):
            for row in salvaged_rows(path.read_bytes() if path.exists() else b""):
                if table := tables.table_of(row):
                    tables.put_row(memory, table, row[0], row)
        tables.put_note(memory, RECOVERED, True)
        memory.execute("PRAGMA user_version = 1")  # Its notes may be of any version.
        upgrade_notebook(memory)
        return memory

    def _replace_damaged(self, rescued: sqlite3.Connection) -> None:
        if self.path.exists():
            write_bytes(self.damaged_path, self.path.read_bytes())
        # SQLite would apply the damaged file's journal to the new one.
        self.path.with_name(self.path.name + "-journal").unlink(missing_ok=True)
        _write_whole(rescued, self.path)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError, _Damaged) as error:
            told = _("{path} could not be used: {error}. Check the disk's space and rights.")
            raise RunError(told.format(path=self.path, error=error)) from None


def _connect(path: Path | str) -> sqlite3.Connection:
    database = sqlite3.connect(path, BUSY_SECONDS, isolation_level=None)
    database.execute("PRAGMA secure_delete = ON")  # What is deleted is overwritten.
    return database


def _version(database: sqlite3.Connection) -> int:
    return int(database.execute("PRAGMA user_version").fetchone()[0])


def _is_newer(database: sqlite3.Connection) -> bool:
    """Whether a newer Speller wrote the file, going by both places that hold its version."""
    version, second = _version(database), database.execute("PRAGMA application_id").fetchone()[0]
    one_bit_off = second == NOTEBOOK_VERSION and (version ^ second).bit_count() == 1
    if version == NOTEBOOK_VERSION or one_bit_off:
        return False
    return any(NOTEBOOK_VERSION < each <= _LAST_VERSION for each in (version, second))


def _header_forbids_writing(error: sqlite3.Error, path: Path) -> bool:
    """Whether a write was refused because of the file's header, and not of its rights."""
    if "readonly" not in str(error):
        return False
    with path.open("rb") as file:
        return file.read(_WRITE_FORMAT + 1)[-1:] > bytes([_LAST_FORMAT])


@contextmanager
def _noticing_damage(path: Path) -> Iterator[None]:
    """Raise _Damaged for any error that comes from the file's content, and not from the disk."""
    try:
        yield
    except sqlite3.OperationalError as error:
        if any(sign in str(error) for sign in _SIGNS_OF_DAMAGE):
            raise _Damaged from None
        if _header_forbids_writing(error, path):
            raise _Damaged from None
        raise
    except (sqlite3.DatabaseError, json.JSONDecodeError, UnicodeDecodeError):
        raise _Damaged from None


def _check(database: sqlite3.Connection, path: Path) -> None:
    if database.execute("PRAGMA integrity_check(1)").fetchone() != ("ok",):
        raise _Damaged
    for table in tables.COLUMNS:
        if any(tables.table_of(row) != table for row in database.execute(f"SELECT * FROM {table}")):
            raise _Damaged
    database.execute("PRAGMA busy_timeout = 0")  # If another program is writing, it can be done.
    try:
        database.execute("BEGIN IMMEDIATE")
        database.execute("DELETE FROM notes WHERE 0")
    except sqlite3.OperationalError as error:
        if _header_forbids_writing(error, path):
            raise _Damaged from None
    finally:
        database.rollback()


def _write_whole(database: sqlite3.Connection, path: Path) -> None:
    """Write a database to a file, which takes the place of `path` once it is on the disk."""
    draft = path.with_name(f"{path.name}.{os.getpid()}.part")
    try:
        for left in path.parent.glob(f"{path.name}.*.part"):  # By a program that was killed.
            left.unlink(missing_ok=True)
        draft.touch(OWNER_ONLY)
        with closing(_connect(draft)) as target:
            target.execute("PRAGMA journal_mode = OFF")
            database.backup(target)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
