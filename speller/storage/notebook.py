"""What a person writes and prefers, in one SQLite file that survives a power cut."""

import json
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from speller.catalogue import _
from speller.errors import InputError, RunError
from speller.language.prediction import Word

VERSION = 1
MAX_WORD, MAX_WORDS = 60, 200_000

_TABLES = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS notes (name TEXT PRIMARY KEY, json TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS words (
    folded TEXT PRIMARY KEY, form TEXT NOT NULL, spelt INTEGER NOT NULL, imported INTEGER NOT NULL
);
PRAGMA user_version = {VERSION};
COMMIT;
"""


class Notebook:
    """Notes are JSON values by name: the text, the phrases, the settings. Any thread may call."""

    def __init__(self, path: Path) -> None:
        self.path = path

    @contextmanager
    def _open(self) -> Iterator[sqlite3.Connection]:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with closing(sqlite3.connect(self.path)) as database:
                if (version := database.execute("PRAGMA user_version").fetchone()[0]) > VERSION:
                    raise InputError(
                        _("{path} comes from a newer Speller. Update Speller to open it.").format(
                            path=self.path
                        )
                    )
                if not version:
                    database.executescript(_TABLES)
                database.execute("PRAGMA secure_delete = ON")
                with database:
                    yield database
        except (sqlite3.OperationalError, OSError) as error:
            raise RunError(
                _("{path} could not be used: {error}. Check the disk's space and rights.").format(
                    path=self.path, error=error
                )
            ) from None
        except (sqlite3.DatabaseError, json.JSONDecodeError):
            raise InputError(
                _(
                    "{path} is damaged, and was left untouched. Move it away to start afresh."
                ).format(path=self.path)
            ) from None

    def get(self, name: str, default: Any = None) -> Any:
        if not self.path.exists():
            return default
        with self._open() as database:
            row = database.execute("SELECT json FROM notes WHERE name = ?", (name,)).fetchone()
            return json.loads(row[0]) if row else default

    def put(self, name: str, value: Any) -> None:
        with self._open() as database:
            database.execute("REPLACE INTO notes VALUES (?, ?)", (name, json.dumps(value)))

    def words(self) -> list[Word]:
        if not self.path.exists():
            return []
        with self._open() as database:
            rows = database.execute("SELECT form, spelt, imported FROM words ORDER BY folded")
            return [_word(*row) for row in rows]

    def count(self, changes: Iterable[tuple[str, int, int]]) -> list[Word]:
        """Add to how often each word was spelt and imported, and return how they now stand."""
        words = []
        with self._open() as database:
            for form, spelt, imported in changes:
                if len(form) > MAX_WORD:
                    continue
                key = form.casefold()
                query = "SELECT form, spelt, imported FROM words WHERE folded = ?"
                known = database.execute(query, (key,)).fetchone() or (form, 0, 0)
                form = form if max(spelt, imported) > 0 else known[0]
                row = (form, max(0, known[1] + spelt), max(0, known[2] + imported))
                database.execute("DELETE FROM words WHERE folded = ?", (key,))
                if row[1] or row[2]:
                    database.execute("INSERT INTO words VALUES (?, ?, ?, ?)", (key, *row))
                words.append(_word(*row))
            if database.execute("SELECT count(*) FROM words").fetchone()[0] > MAX_WORDS:
                raise InputError(
                    _("A profile holds at most {max_words} words. Remove some first.").format(
                        max_words=MAX_WORDS
                    )
                )
        return words

    def forget(self, forms: Iterable[str]) -> int:
        """Remove words, and return how many there were."""
        with self._open() as database:
            keys = ((form.casefold(),) for form in forms)
            return database.executemany("DELETE FROM words WHERE folded = ?", keys).rowcount


def _word(form: str, spelt: int, imported: int) -> Word:
    return Word(form, spelt + imported, spelt > 0)
