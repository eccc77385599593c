import pytest

from speller.profile import vocabulary
from speller.profile.profiles import Profile
from tests.support import speller
from tests.writing.wishes import session


def own_words():
    return [row["word"] for row in speller("words", "--profile", "Kim")["words"]]


def test_a_name_is_learnt_at_once_and_an_undone_word_is_not():
    assert (
        session(*"TO ZORV", "capital", " ", "Z", "Zorv", *"XQ ", "undo").text == "To Zorv Zorv xq"
    )
    assert own_words() == ["to", "Zorv"]
    speller("words", "--profile", "Kim", "--remove", "zorv")
    assert own_words() == ["to"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_word_lists_and_phrases_are_read_as_people_save_them(tmp_path, encoding):
    (path := tmp_path / "list.txt").write_bytes(
        "Jürgen\r\n\r\nO’Neil, baclofen;12\r\n".encode(encoding)
    )
    assert vocabulary.import_words(Profile("Kim"), path) == 3
    assert [word.form for word in Profile("Kim").notebook.words()] == [
        "baclofen",
        "Jürgen",
        "O'Neil",
    ]
