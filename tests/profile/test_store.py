"""Whichever write fails, and wherever the program is killed, no word is lost."""

import errno
import os
import random
import shutil
import sqlite3
from contextlib import closing
from functools import partial
from pathlib import Path

import pytest

from speller.errors import RunError
from speller.keyboard import messages
from speller.keyboard.planning import routes
from speller.profile import store
from speller.profile.desk import Desk
from speller.profile.profiles import Profile
from speller.rig.events import Unsaved
from speller.stimulus.scene import Scene
from speller.writing.saving import NotSaved
from tests.support import system, until
from tests.writing.wishes import keys, sure_session

ACTIONS = (
    *("speak", "keep", "delete-message", "delete-phrase", "keep-message", "delete-word"),
    *("new", "save", "close", "document", "clear", "restore", "undo") * 2,
)


class Disk:
    """Calls `hook` before each write of any kind. A write fails if that returns true."""

    def __init__(self, monkeypatch):
        self.hook, disk = None, self

        class Connection(sqlite3.Connection):
            def execute(self, statement, *values):
                if statement == "COMMIT" and self.on_disk:
                    disk.write(sqlite3.OperationalError("database or disk is full"))
                return super().execute(statement, *values)

            def backup(self, target):
                if target.on_disk:
                    disk.write(sqlite3.OperationalError("database or disk is full"))
                super().backup(target)

        def connect(path, *arguments, connect=sqlite3.connect, **options):
            database = connect(path, *arguments, factory=Connection, **options)
            database.on_disk = path != ":memory:"
            database.execute("PRAGMA synchronous = OFF")  # No power is cut here, and it is slow.
            return database

        def failing(function, *arguments, **options):
            self.write(OSError(errno.ENOSPC, "No space left on device"))
            return function(*arguments, **options)

        def unlink(path, missing_ok=False, unlink=Path.unlink):
            return failing(unlink, path) if path.exists() else unlink(path, missing_ok)

        monkeypatch.setattr(sqlite3, "connect", connect)
        monkeypatch.setattr(os, "fsync", partial(failing, lambda file: None))
        monkeypatch.setattr(os, "replace", partial(failing, os.replace))
        monkeypatch.setattr(Path, "unlink", unlink)

    def write(self, error):
        hook, self.hook = self.hook, None  # What the hook itself does is not counted.
        try:
            if hook and hook():
                raise error
        finally:
            self.hook = hook


@pytest.fixture
def disk(monkeypatch):
    monkeypatch.setattr(store, "RETRY_SECONDS", 1e6)  # So that the order of writes is fixed.
    return Disk(monkeypatch)


def belongings(own, documents):
    desk = Desk.of(own)
    phrases, cleared = messages.own_phrases(own, "en"), [entry.text for entry in own.cleared]
    return (
        own.sheet.text,
        desk.text,
        own.messages,
        phrases,
        cleared,
        sorted(filter(None, documents)),
    )


def on_screen(keyboard):
    return belongings(keyboard.state, keyboard.state.written.values())


class Day:
    """Random keys, by way of the store as free writing uses it."""

    def __init__(self, folder, monkeypatch):
        self.folder, self._monkeypatch = folder, monkeypatch
        monkeypatch.setenv("SPELLER_HOME", str(folder))
        built = system("everyday")
        self.keyboard = built.keyboard
        self.store = store.Store(Profile("Kim"), built.settings, built.words, [].append, [].append)
        self.keyboard.start(self.store.belongings)

    def wishes(self, seed, count):
        """Each next box: a word, or one of the ACTIONS, as far as there is anything to act on."""
        rng = random.Random(seed)
        for number in range(count):
            wish = rng.choice(("suggestion", "suggestion", ".") if number % 2 == 0 else ACTIONS)
            for _step in range(5):
                found = [way for way in routes(self.keyboard) if wish in (way.box.do, way.box.type)]
                if not found:
                    break
                # By its label, since the order of documents goes by the clock.
                way = min(found, key=lambda way: (way.selections, way.box.label or ""))
                yield way.key
                if way.selections == 1:
                    break

    def press(self, key):
        keyboard = self.keyboard
        self.store.prepare(keyboard, key)
        box, before = keyboard.keys()[key], keyboard.state
        undid = box.do == "undo" and keyboard.last is not None
        keyboard.press(key)
        self.store.follow(keyboard, box, before, undid)
        self.store.save()

    def after_a_kill(self):
        """What a restart finds in a copy of the disk as it is now, and what was learnt."""
        shutil.rmtree(copy := self.folder.with_name("restarted"), ignore_errors=True)
        shutil.copytree(self.folder, copy) if self.folder.exists() else None
        with closing((again := Day(copy, self._monkeypatch)).store):
            profile = Profile("Kim")
            files = [path.read_text("utf-8") for path in profile.documents.glob("*.txt")]
            learnt = profile.notebook.words(), profile.notebook.sentences()
        self._monkeypatch.setenv("SPELLER_HOME", str(self.folder))
        return belongings(again.store.belongings, files), learnt


@pytest.mark.parametrize("seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in (1, 2, 3))])
def test_wherever_it_is_killed_the_last_key_or_the_one_before_is_there(
    seed, disk, tmp_path, monkeypatch
):
    def kill():
        found, kills[:] = day.after_a_kill()[0], [*kills, 1]
        assert found in (shown, on_screen(day.keyboard))

    day, kills = Day(tmp_path / "day", monkeypatch), []
    with closing(day.store):
        disk.hook = kill
        for key in day.wishes(seed, 60):
            shown = on_screen(day.keyboard)
            day.press(key)
        shown = on_screen(day.keyboard)
    assert len(kills) > 40


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "failures"), [(4, 1), (5, 1), (6, 2), (7, 9)])
def test_whichever_write_fails_what_shows_as_saved_is_saved_and_the_rest_follows(
    seed, failures, disk, tmp_path, monkeypatch
):
    def run(first):
        """With so many `failures` in a row from the write of that number on."""

        def fails():
            writes.append(first <= len(writes) < first + failures)
            return writes[-1]

        day, writes = Day(tmp_path / f"day{first}", monkeypatch), []
        with closing(day.store):
            disk.hook = fails
            for key in day.wishes(seed, 36):
                before = len(writes)
                day.press(key)
                unsaved.append(not day.store.saved)
                if day.store.saved and any(writes[max(0, before - 1) :]):
                    disk.hook = None
                    assert day.after_a_kill()[0] == on_screen(day.keyboard)
                    disk.hook = fails
            disk.hook = None
            day.store.save()
            found, learnt = day.after_a_kill()
            assert (day.store.saved, found) == (True, on_screen(day.keyboard))
        return len(writes), found, learnt

    unsaved = []
    count, *expected = run(10**6)
    assert (count > 30, any(unsaved)) == (True, False)
    for first in range(count):
        assert list(run(first)[1:]) == expected, first
    assert any(unsaved)


def test_a_full_disk_shows_as_not_saved_and_all_is_saved_by_itself_with_no_further_key(
    disk, monkeypatch
):
    def fill():
        disk.hook = lambda: True

    def make_room():
        disk.hook = None
        until(lambda: notebook.messages(9) and list(Profile("Kim").documents.glob("*.txt")))
        on_disk.append((notebook.messages(9), notebook.notes(Desk).text))

    monkeypatch.setattr(store, "RETRY_SECONDS", 0.05)
    notebook, on_disk = Profile("Kim").notebook, []
    wishes = (*keys("hi"), "speak", *keys("dear"), "save", "close", "X", make_room)
    rig = sure_session(fill, *wishes)
    statuses = [event.status for event in rig.events if isinstance(event, Scene)][1:]
    assert all("Not saved yet" in status and "Saved among" not in status for status in statuses)
    assert [bool(text) for text in rig.said(Unsaved)] == [True, False]
    assert on_disk == [(("Hi",), "X")]


def test_a_session_that_ends_unsaved_says_so_and_hands_back_the_text(disk):
    def fill():
        disk.hook = lambda: True

    with pytest.raises(NotSaved, match="could not be saved") as failure:
        sure_session("A", fill, "B")
    assert "is kept" not in str(failure.value)
    assert failure.value.partial["text"] == "Ab"


def test_a_session_that_fails_while_unsaved_names_both_causes(disk):
    def fill():
        disk.hook = lambda: True

    def fail():
        raise RunError("The window failed.")

    with pytest.raises(RunError, match=r"The window failed\. The latest text could not be saved"):
        sure_session(fill, "A", fail)


def test_with_a_full_disk_an_older_notebook_opens_and_writing_starts(disk, home):
    shutil.copytree(Path(__file__).parents[1] / "samples" / "home-v1", home)
    disk.hook = lambda: True
    rig = sure_session("A", lambda: setattr(disk, "hook", None), name="Everyday")
    assert rig.keyboard.text == Profile("Everyday").notebook.notes(Desk).text == "Hello Zorv a"


@pytest.mark.parametrize("learnt", [False, True])
def test_a_restore_that_fails_or_is_killed_at_any_write_changes_nothing(
    disk, home, tmp_path, monkeypatch, learnt
):
    def files(profile):
        kept = {path.name: path.read_bytes() for path in profile.folder.glob("*.npz")}
        return kept, profile.preferences

    def fails():
        shutil.copytree(home, tmp_path / f"killed{first}-{len(writes)}")
        writes.append(len(writes) == first)
        return writes[-1]

    shutil.copytree(Path(__file__).parents[1] / "samples" / "home-v1", home)
    (profile := Profile("Sample")).save(Profile("Everyday").calibration().with_contrast())
    shutil.rmtree(Profile("Everyday").folder)
    with profile.changing() as preferences:
        preferences.flicker, preferences.habits = "textured", {"word": [[1.0]]}
    if learnt:
        profile.save_learnt({}, 120)
    before = files(profile)
    first = 0
    while first < 50:
        writes, disk.hook = [], fails
        try:
            profile.restore()
            break
        except store.SpellerError:
            disk.hook = None
            assert files(profile) == before
            first += 1
    disk.hook = None
    after = files(profile)[0]
    assert (first > 2, after != before[0]) == (True, True)
    for killed in tmp_path.glob(f"killed{first}-*"):
        monkeypatch.setenv("SPELLER_HOME", str(killed))
        assert files(Profile("Sample"))[0] in (before[0], after)
