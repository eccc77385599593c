"""Documents and the cursor, through whole sessions with a profile."""

import os
import shutil
from datetime import date, timedelta
from pathlib import Path

import pytest

from speller.profile import documents, library
from speller.profile.documents import MAX_BYTES
from speller.profile.profiles import Profile
from speller.rig.events import Copied, Hushed, Notice, Speak, Unsaved
from tests.support import EVERYDAY, linux
from tests.writing.wishes import keys, sure_session


def files():
    return {path.name: path.read_text("utf-8") for path in Profile("Kim").documents.iterdir()}


def given(name, content):
    (folder := Profile("Kim").create().documents).mkdir(parents=True, exist_ok=True)
    (folder / name).write_bytes(content)
    return folder / name


@pytest.mark.slow
@pytest.mark.parametrize("preset", EVERYDAY)
def test_a_letter_is_saved_at_each_key_and_goes_on_the_next_day(preset):
    sure_session(*keys("hi"), "new", *keys("dear ann,\nbye"), "word-left", preset=preset)
    assert list(files().values()) == ["Dear Ann,\nBye"]
    rig = sure_session(*keys("ie"), "read", "hush", "done", "copy", "close", preset=preset)
    assert rig.said(Speak) == rig.said(Copied) == list(files().values()) == ["Dear Annie,\nBye"]
    assert (rig.keyboard.text, Hushed() in rig.events) == ("Hi", True)
    rig = sure_session(("document", "Dear Annie, Bye"), "!", "undo", preset=preset)
    assert [rig.keyboard.text] == list(files().values()) == ["Dear Annie,\nBye"]


def test_a_message_becomes_a_document_and_each_gets_a_name_of_its_own():
    sure_session(*keys("one"), "save", "new", *keys("two"), "new", "close")
    assert sorted(files().values()) == ["One", "Two"]


def test_a_word_three_back_is_replaced_in_five_selections_and_the_word():
    Profile("Kim").notebook.put("text", "I want cold water now, please")
    rig = sure_session(("word", "water"), *keys("tea "), "end", "!")
    assert (rig.keyboard.text, rig.counts[0] + rig.counts[-2]) == (
        "I want cold tea now, please! ",
        5,
    )


@pytest.mark.slow
@pytest.mark.parametrize("preset", EVERYDAY)
@pytest.mark.parametrize(
    ("moves", "text"),
    [
        (["left", "left", "right"], "Ask Dr. Lee. It is lat#e"),
        (["word-left", "word-left"], "Ask Dr. Lee. It# is late"),
        (["sentence-left"], "Ask Dr. Lee. #It is late"),
        (["sentence-left"] * 3 + ["word-right"], "Ask# Dr. Lee. It is late"),
        (["start", "sentence-right"], "Ask Dr. Lee. #It is late"),
    ],
)
def test_the_cursor_moves_by_letter_word_and_sentence(preset, moves, text):
    Profile("Kim").notebook.put("text", "Ask Dr. Lee. It is late")
    wishes = [wish for move in moves for wish in (move, "done")]
    assert sure_session(*wishes, "#", preset=preset).keyboard.text == text


def test_speak_reads_the_cursors_sentence_and_leaves_the_document():
    given("Letter.txt", b"One here. Two  there. Three.\r\n")
    rig = sure_session(("document", "Letter"), *["word-left"] * 3, "done", "speak")
    assert rig.said(Speak) == ["Two  there."]
    assert rig.keyboard.text == "One here. Two  there. Three.\n"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_caregivers_file_opens_as_it_was_saved(encoding):
    given("Brief.txt", "Grüße\r\n\r\nJürgen".encode(encoding))
    assert sure_session(("document", "Brief")).keyboard.text == "Grüße\n\nJürgen"


@pytest.mark.parametrize("content", [b"\0\0\0\1\2", b"a" * (MAX_BYTES + 1)], ids=["binary", "huge"])
def test_a_file_that_cannot_be_opened_is_named_and_left(content):
    path = given("Odd.txt", content)
    rig = sure_session(("document", "Odd"), "A")
    assert "Odd.txt" in rig.said(Notice)[0]
    assert (rig.keyboard.text, path.read_bytes()) == ("A", content)


def test_a_change_made_in_another_program_meanwhile_is_kept():
    path = given("List.txt", b"Tea")
    rig = sure_session(("document", "List"), lambda: path.write_text("Tea, milk"), "S")
    assert sorted(files().values()) == ["Tea, milk", "Teas"]
    assert "another program" in rig.said(Notice)[0]


def test_what_could_not_be_saved_is_told_and_saved_once_it_can_be():
    (folder := Profile("Kim").documents).parent.mkdir(parents=True)
    folder.write_text("in the way")
    rig = sure_session("new", *keys("hi"), folder.unlink, "!")
    assert [bool(text) for text in rig.said(Unsaved)] == [True, False]
    assert list(files().values()) == ["Hi! "]


@pytest.mark.parametrize("name", ["../x", "CON", "a/b", "."])
def test_any_name_gets_a_folder_among_the_documents(home, name):
    sure_session("new", "A", name=name)
    assert [path.parent.parent for path in home.rglob("2*.txt")] == [home / "documents"]
    assert len(list(Profile(name).rename("Kim").documents.iterdir())) == 1


def test_undo_does_not_reach_back_past_a_change_made_elsewhere():
    path, reopen = given("List.txt", b"Tea"), ("document", "List")
    sure_session(reopen, lambda: path.write_text("Tea, milk"), reopen, "undo", "undo")
    assert files() == {"List.txt": "Tea, milk"}


def test_the_last_word_is_settled_before_it_is_copied_or_closed():
    assert sure_session(*keys("see example.com"), "copy").said(Copied) == ["See example.com"]
    sure_session("new", *keys("from paris"), "close")
    assert list(files().values()) == ["From Paris"]


def test_undoing_save_leaves_no_file():
    assert (sure_session(*keys("one"), "save", "undo").keyboard.text, files()) == ("One", {})


def test_the_name_in_another_case_finds_the_same_documents():
    sure_session("new", *keys("dear"))
    assert sure_session(name="kim").keyboard.text == "Dear"


def test_undo_teaches_nothing_of_a_file_that_somebody_else_wrote():
    given("Note.txt", b"Zorv is late. Bye")
    sure_session(("document", "Note"), "delete-word", "delete-word", "undo", "undo")
    assert (Profile("Kim").notebook.words(), Profile("Kim").notebook.sentences()) == ([], {})


def test_a_cleared_document_can_be_brought_back_after_a_restart_and_many_more_clearings():
    sure_session("new", *keys("dear ann,"), "clear", "close")
    assert files() == {}
    sure_session(*(wish for letter in "CDEFGHIJKLMN" for wish in (letter, "clear")))
    rig = sure_session(("document", "Cleared: Dear Ann,"), "X")
    assert [rig.keyboard.text] == list(files().values()) == ["Dear Ann, x"]
    assert len(rig.keyboard.state.cleared) == 10


def test_bringing_back_in_a_document_gives_its_own_text_and_not_a_later_message():
    given("List.txt", b"Tea")
    sure_session(("document", "List"), "clear", "close", "X", "clear", "restore", "clear")
    assert sure_session("restore", "restore").keyboard.text == "Tea"


def test_a_document_that_has_grown_past_the_limit_opens(monkeypatch):
    given("Book.txt", b"a " * 150_000)
    sure_session(("document", "Book"), *keys("end"), "close")
    monkeypatch.setattr(documents, "MAX_BYTES", 100_000)
    assert sure_session(("document", "Book")).keyboard.text.endswith("a end")


def test_the_oldest_of_hundreds_of_documents_is_listed_and_opens():
    for number in range(250):
        os.utime(given(f"Note {number}.txt", b"Text %d" % number), (1e9 + number,) * 2)
    given("OLD.TXT", b"Capitals")
    assert sure_session(("document", "Note 0")).keyboard.text == "Text 0"
    assert sure_session(("document", "OLD")).keyboard.text == "Capitals"


@pytest.mark.parametrize("during", [False, True])
def test_when_their_folder_has_gone_the_documents_come_back_with_a_notice(during):
    def lose():
        shutil.rmtree(Profile("Kim").documents)

    sure_session("new", *keys("one"), "new", *keys("two"))
    if not during:
        lose()
    rig = sure_session(*[lose] * during, "S")
    assert sorted(files().values()) == ["One", "Twos"]
    assert ["were missing" in text for text in rig.said(Notice)] == [True]


def titles(rig):
    return list(rig.keyboard.state.shelf.titles.values())


def blix_and_two():
    sure_session("new", *keys("blix"), "new", *keys("two"), "close")
    return next(p for p in Profile("Kim").documents.iterdir() if p.read_text() == "Blix")


def test_a_document_that_the_family_deletes_stays_deleted_and_its_copy_goes_in_time(
    home, monkeypatch
):
    class Later(date):
        @classmethod
        def today(cls):
            return date.today() + timedelta(days)

    blix_and_two().unlink()
    monkeypatch.setattr(library, "date", Later)
    days = 0
    assert ["has gone" in text for text in sure_session().said(Notice)] == [True]
    days = 30
    assert (titles(rig := sure_session()), rig.said(Notice)) == (["Two", "Missing: Blix"], [])
    days = 31
    assert titles(sure_session()) == list(files().values()) == ["Two"]
    assert Profile("Kim").notebook.rows("documents").keys() == {Path(*files()).stem}
    assert not any(b"Blix" in path.read_bytes() for path in home.rglob("*.sqlite"))


@pytest.mark.slow
@pytest.mark.parametrize("lose", [Path.unlink, lambda path: path.write_bytes(b"")])
@pytest.mark.parametrize("is_open", [False, True])
def test_a_file_that_has_gone_or_was_emptied_opens_from_its_copy(lose, is_open):
    path = blix_and_two()
    sure_session(*[("document", "Blix")] if is_open else [])
    lose(path)
    rig = sure_session(*[] if is_open else [("document", "Missing: Blix")], "S")
    assert (rig.keyboard.text, sorted(files().values())) == ("Blixs", ["Blixs", "Two"])


def test_the_copy_follows_a_file_that_the_family_renames():
    (path := blix_and_two()).rename(path.with_name("Letter.txt"))
    assert not sure_session().said(Notice)
    shutil.rmtree(path.parent)
    sure_session()
    assert files()["Letter.txt"] == "Blix"


@linux
def test_a_file_whose_name_is_in_another_encoding_is_left_alone():
    given(os.fsdecode(b"Gr\xfc\xdfe.txt"), b"Hello")
    assert not sure_session("new", "A", "close").said(Unsaved)
    assert titles(sure_session()) == ["A"]


def test_a_folder_that_rounds_times_or_brings_an_earlier_version_back_makes_no_copies():
    def round_time():
        os.utime(path, (1e9, 1e9))

    path = given("List.txt", b"Tea")
    wishes = ("S", round_time, "S", lambda: path.write_text("Teas"), "S", round_time)
    rig = sure_session(("document", "List"), *wishes)
    sure_session("S")
    assert (files(), rig.said(Notice)) == ({"List.txt": "Teassss"}, [])


def test_undo_does_not_write_over_a_change_made_after_the_document_was_closed():
    path, open_it = given("List.txt", b"Tea"), ("document", "List")
    given("Other.txt", b"Other")
    wishes = (lambda: path.write_text("Milk"), ("document", "Other"), *["undo"] * 8)
    sure_session(open_it, "S", "close", *wishes)
    assert {"Tea", "Milk"} <= set(files().values())


@linux
@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_a_document_that_is_a_link_stays_one_with_the_familys_permissions(tmp_path, link):
    (shared := tmp_path / "shared.txt").write_text("Tea")
    own = given("Own.txt", b"Soup")
    link(shared, path := own.with_name("List.txt"))
    for each in (shared, own):
        each.chmod(0o664)
    sure_session(("document", "List"), "S", ("document", "Own"), "S")
    assert (shared.read_text(), own.read_text(), path.samefile(shared)) == ("Teas", "Soups", True)
    assert {each.stat().st_mode & 0o777 for each in (shared, own)} == {0o664}


@pytest.mark.parametrize("is_open", [False, True])
def test_what_was_written_while_the_folder_was_away_opens_once_it_is_back(is_open):
    sure_session("new", *keys("dear ann,"))
    away = (folder := Profile("Kim").documents).rename(folder.with_name("away"))
    sure_session(*keys("i love you"), *[] if is_open else ["close"])
    shutil.rmtree(folder)
    away.rename(folder)
    assert ["text has gone" in text for text in sure_session().said(Notice)] == [True]
    rig = sure_session(("document", "Earlier: Dear Ann, I love you"), "!")
    assert (sorted(files().values()), rig.said(Notice)) == (
        ["Dear Ann, ", "Dear Ann, I love you! "],
        [],
    )


@pytest.mark.parametrize("left", ["Bl", "Bli", "Soup"])
def test_a_file_that_is_cut_short_or_replaced_is_told_and_its_text_is_kept_for_a_time(
    left, monkeypatch
):
    blix_and_two().write_text(left)
    rig = sure_session()
    assert (set(titles(rig)), len(rig.said(Notice))) == ({left, "Two", "Earlier: Blix"}, 1)
    monkeypatch.setattr(library, "MISSING_DAYS", -1)
    assert set(titles(sure_session())) == {left, "Two"}


def test_a_family_that_adds_and_corrects_day_after_day_gets_no_notice_and_one_version_at_most():
    path = given("List.txt", b"Tea")
    sure_session(("document", "List"), *keys(" milk"))
    path.write_text("Bread\nTea, milk")
    assert titles(sure_session()) == ["List"]
    for wrong, right in (("cofe", "coffee"), ("suger", "sugar"), ("aples", "apples")):
        assert not sure_session("end", *keys(f" {wrong}")).said(Notice)
        path.write_text(path.read_text().replace(wrong, right))
    rig = sure_session()
    assert (titles(rig), rig.said(Notice), len(files())) == (["List", "Earlier: List"], [], 1)


def test_later_edits_neither_push_out_the_persons_version_nor_pile_up():
    path, notices = blix_and_two(), []
    for text in ("Soup", "Bread", "Milk", "Jam"):
        path.write_text(text)
        notices += (rig := sure_session()).said(Notice)
    assert (set(titles(rig)), len(notices)) == ({"Jam", "Two", "Earlier: Blix", "Earlier: Milk"}, 1)


def test_a_synced_folder_that_goes_back_and_forth_leaves_no_version_once_it_is_right():
    sure_session("new", *keys("we go now"), "close")
    [path] = Profile("Kim").documents.iterdir()
    for text in ("We go", "We", "We go now") * 2:
        path.write_text(text)
        assert titles(sure_session()) == [text, *["Earlier: We go now"] * (text != "We go now")]


def test_the_open_document_goes_on_under_the_name_that_the_family_gave_it():
    sure_session("new", *keys("dear ann"))
    [path] = Profile("Kim").documents.iterdir()
    path.rename(path.with_name("Ann.txt"))
    assert not sure_session().said(Notice)
    sure_session("E")
    assert files() == {"Ann.txt": "Dear anne"}
