"""What a person writes and prefers, in one SQLite file that survives a power cut."""

import json
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, Literal

from speller.catalogue import _
from speller.errors import InputError, RunError
from speller.files import OWNER_ONLY, make_private
from speller.language.prediction import Word
from speller.language.sequences import tokens
from speller.profile.preferences import N, read_notes

VERSION = 2
"""Version 1 has no sentences and no messages. It gains their tables when it is opened."""
MAX_WORD, MAX_WORDS = 60, 200_000
MAX_SENTENCES = 100_000
"""Some four years of writing. Past that, those written longest ago are forgotten."""

_TABLES = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS notes (name TEXT PRIMARY KEY, json TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS words (
    folded TEXT PRIMARY KEY, form TEXT NOT NULL, spelt INTEGER NOT NULL, imported INTEGER NOT NULL
);
CREATE TABLE IF NOT EXISTS sentences (
    folded TEXT PRIMARY KEY, form TEXT NOT NULL, uses INTEGER NOT NULL
);
CREATE TABLE IF NOT EXISTS messages (
    text TEXT PRIMARY KEY, uses INTEGER NOT NULL, latest INTEGER NOT NULL
);
CREATE INDEX IF NOT EXISTS messages_in_order ON messages (latest);
PRAGMA user_version = {VERSION};
COMMIT;
"""


Table = Literal["words", "sentences", "messages"]
Rows = dict[str, tuple[Any, ...] | None]
"""Rows by their key, with None for one that does not exist."""
_KEYS = {"words": "folded", "sentences": "folded", "messages": "text"}


class Notebook:
    """Notes are JSON values by name: the text, the phrases, the settings. Any thread may call."""

    def __init__(self, path: Path) -> None:
        self.path = path

    @contextmanager
    def _open(self) -> Iterator[sqlite3.Connection]:
        try:
            if not self.path.exists():
                make_private(self.path.parent)
                self.path.touch(OWNER_ONLY)
            with closing(sqlite3.connect(self.path)) as database:
                if (version := database.execute("PRAGMA user_version").fetchone()[0]) > VERSION:
                    raise InputError(
                        _("{path} comes from a newer Speller. Update Speller to open it.").format(
                            path=self.path
                        )
                    )
                if version < VERSION:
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

    def read(self, kind: type[N]) -> N:
        """The notes of one kind."""
        if not self.path.exists():
            return kind()
        with self._open() as database:
            return read_notes(kind, _notes(database))

    @contextmanager
    def changing(self, kind: type[N]) -> Iterator[N]:
        """The notes of one kind, to be changed within a `with`, in one transaction."""
        with self._open() as database:
            database.execute("BEGIN IMMEDIATE")
            before = (notes := read_notes(kind, _notes(database))).model_dump(mode="json")
            yield notes
            for name, value in notes.model_dump(mode="json").items():
                if value != before[name]:
                    database.execute("REPLACE INTO notes VALUES (?, ?)", (name, json.dumps(value)))

    def put(self, name: str, value: Any) -> None:
        self.put_all({name: value})

    def put_all(self, notes: Mapping[str, Any]) -> None:
        with self._open() as database:
            rows = ((name, json.dumps(value)) for name, value in notes.items())
            database.executemany("REPLACE INTO notes VALUES (?, ?)", rows)

    def words(self) -> list[Word]:
        if not self.path.exists():
            return []
        with self._open() as database:
            rows = database.execute("SELECT form, spelt, imported FROM words ORDER BY folded")
            return [_word(*row) for row in rows]

    def count(self, changes: Iterable[tuple[str, int, int]]) -> list[Word]:
        """Add to how often each word was spelt and imported, and return how they now stand."""
        with self._open() as database:
            return _count_words(database, changes)

    def take_in(self, words: Mapping[str, int], sentences: Mapping[str, int]) -> None:
        """Count all that was imported, or if that fails, nothing."""
        with self._open() as database:
            _count_words(database, ((form, 0, uses) for form, uses in words.items()))
            _count_sentences(database, sentences)

    def forget(self, forms: Iterable[str]) -> int:
        """Remove words, with each learnt sentence that has one. Returns how many there were."""
        keys = {form.casefold() for form in forms}
        with self._open() as database:
            rows = database.execute("SELECT folded FROM sentences").fetchall()
            runs = [f" {' '.join(tokens(key))} " for key in keys]  # Anne-Marie is two tokens.
            spaced = ((row, f" {' '.join(tokens(row[0]))} ") for row in rows)
            tainted = (row for row, words in spaced if any(run in words for run in runs))
            database.executemany("DELETE FROM sentences WHERE folded = ?", tainted)
            rows = [(key,) for key in keys]
            return database.executemany("DELETE FROM words WHERE folded = ?", rows).rowcount

    def sentences(self) -> dict[str, int]:
        """How often each was written."""
        with self._open() as database:
            return dict(database.execute("SELECT form, uses FROM sentences"))

    def count_sentences(self, changes: Mapping[str, int]) -> None:
        with self._open() as database:
            _count_sentences(database, changes)

    def messages(self, most: int) -> tuple[str, ...]:
        """The latest first."""
        with self._open() as database:
            query = "SELECT text FROM messages ORDER BY latest DESC LIMIT ?"
            return tuple(text for (text,) in database.execute(query, (most,)))

    def count_message(self, text: str) -> None:
        """It becomes the latest."""
        with self._open() as database:
            database.execute(
                "REPLACE INTO messages VALUES (?1, "
                "1 + coalesce((SELECT uses FROM messages WHERE text = ?1), 0), "
                "1 + (SELECT coalesce(max(latest), 0) FROM messages))",
                (text,),
            )

    def delete_message(self, text: str) -> int:
        """Returns how often it was written."""
        with self._open() as database:
            row = database.execute("SELECT uses FROM messages WHERE text = ?", (text,)).fetchone()
            database.execute("DELETE FROM messages WHERE text = ?", (text,))
            return int(row[0]) if row else 0

    def rows(self, table: Table, keys: Iterable[str]) -> Rows:
        """As they stand, for `put_back`."""
        with self._open() as database:
            query = f"SELECT * FROM {table} WHERE {_KEYS[table]} = ?"
            return {key: database.execute(query, (key,)).fetchone() for key in keys}

    def put_back(self, table: Table, rows: Rows) -> None:
        with self._open() as database:
            for key, row in rows.items():
                database.execute(f"DELETE FROM {table} WHERE {_KEYS[table]} = ?", (key,))
                if row:
                    database.execute(
                        f"INSERT INTO {table} VALUES ({', '.join('?' * len(row))})", row
                    )

    def put_back_words(self, rows: Rows) -> list[Word]:
        """Returns how they now stand."""
        self.put_back("words", rows)
        return [_word(*row[1:]) if row else Word(key, 0, False) for key, row in rows.items()]


def _notes(database: sqlite3.Connection) -> dict[str, Any]:
    return {name: json.loads(text) for name, text in database.execute("SELECT * FROM notes")}


def check_room(words: int) -> None:
    if words > MAX_WORDS:
        raise InputError(
            _("A profile holds at most {max_words} words. Remove some first.").format(
                max_words=MAX_WORDS
            )
        )


def _count_words(
    database: sqlite3.Connection, changes: Iterable[tuple[str, int, int]]
) -> list[Word]:
    words = []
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
    check_room(database.execute("SELECT count(*) FROM words").fetchone()[0])
    return words


def _count_sentences(database: sqlite3.Connection, changes: Mapping[str, int]) -> None:
    for form, change in changes.items():
        query, key = "SELECT uses FROM sentences WHERE folded = ?", form.casefold()
        uses = change + (database.execute(query, (key,)).fetchone() or [0])[0]
        database.execute("DELETE FROM sentences WHERE folded = ?", (key,))
        if uses > 0:
            database.execute("INSERT INTO sentences VALUES (?, ?, ?)", (key, form, uses))
    oldest = "SELECT rowid FROM sentences ORDER BY rowid DESC LIMIT 1 OFFSET ?"
    database.execute(f"DELETE FROM sentences WHERE rowid <= ({oldest})", (MAX_SENTENCES,))


def _word(form: str, spelt: int, imported: int) -> Word:
    return Word(form, spelt + imported, spelt > 0)
