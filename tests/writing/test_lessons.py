"""What is learnt from a person's writing, and unlearnt."""

import random

import pytest

from speller.profile.profiles import Profile
from speller.profile.vocabulary import add_words
from tests.support import EVERYDAY, speller
from tests.writing.wishes import keys, sure_session

SENTENCE = "please turn the radio down a bit"


def offered(*wishes, **options):
    offer = sure_session(*wishes, "clear", "undo", **options).keyboard.state.offer
    Profile("Kim").notebook.put("text", "")
    return (*offer.words, *offer.sentences)


def test_yesterdays_sentence_takes_a_fifth_of_a_selection_a_character():
    sure_session(*keys(SENTENCE), "speak")
    rig = sure_session("P", ("sentence", SENTENCE.capitalize()))
    assert sum(rig.counts) <= 0.2 * len(SENTENCE)
    assert rig.keyboard.text == SENTENCE.capitalize() + " "


@pytest.mark.slow
@pytest.mark.parametrize("preset", EVERYDAY)
def test_every_keyboard_offers_the_rest_of_an_imported_sentence(preset):
    add_words(Profile("Kim"), "We met Zorv at\nthe lake. It rained.")
    assert "Zorv at the lake." in offered(*keys("we met "), preset=preset)


def test_a_run_of_words_is_offered_in_a_new_sentence():
    assert "baclofen" not in offered(*keys("is that my "))
    add_words(Profile("Kim"), "I need my baclofen\nWhere is my baclofen\nGive me my baclofen")
    assert "baclofen" in offered(*keys("is that my "))


@pytest.mark.slow
@pytest.mark.parametrize("removal", ["message", "word"])
def test_what_is_removed_is_no_longer_offered(removal):
    sure_session(*keys("we met zorv today"), "speak")
    assert {"zorv", "zorv today"} <= set(offered(*keys("we met z")))
    if removal == "word":
        speller("words", "--profile", "Kim", "--remove", "zorv")
    else:
        rig = sure_session(("delete-message", "We met zorv today"), *keys("we met z"))
        assert "zorv" not in str(rig.keyboard.state.offer)
        Profile("Kim").notebook.put("text", "")
    assert "zorv" not in str(offered(*keys("we met z")))


def test_a_name_does_not_change_the_word_that_it_looks_like():
    sure_session(*keys("ask "), "shift", *keys("will"), "speak")
    assert sure_session(*keys("i will go"), "speak").text == "I will go"
    assert "will" in offered(*keys("you wi"))
    assert "Will" in offered(*keys("so ask wi"))


def test_a_word_that_speak_ends_is_learnt_with_its_capitals():
    sure_session(*keys("the "), "caps-lock", *keys("nhs"), "caps-lock", "speak")
    assert sure_session(*keys("nhs is an nhs ")).text == "NHS is an NHS"


def test_an_unknown_word_keeps_no_capital_that_it_had_by_chance():
    sure_session(*keys("zorving now "), "caps-lock", *keys("quibbler"), "caps-lock", "speak")
    sure_session(*keys("a "), "shift", *keys("zorving "), "undo", "clear")
    assert sure_session(*keys("my zorving quibbler ")).text == "My zorving quibbler"


def test_a_deleted_messages_sentence_is_forgotten_however_often_it_was_written():
    sentence = keys("i saw zorv.")
    sure_session(*sentence, "clear", *sentence, "speak", ("delete-message", "I saw zorv."))
    assert Profile("Kim").notebook.sentences() == {}


@pytest.mark.slow
def test_a_history_makes_repeats_cheap_and_new_sentences_no_dearer(data, tmp_path):
    lines = (data / "sentences" / "english-comm2.txt").read_text().lower().splitlines()
    random.Random(1).shuffle(lines := [line.strip(".?!") for line in lines])
    (history := tmp_path / "history.txt").write_text("\n".join(lines[:500]))

    def cost(sentences, *more):
        (path := tmp_path / "sentences.txt").write_text("\n".join(sentences))
        result = speller("simulate", "--participant", "ideal", "--sentences", path, *more)
        return result["selections"] / result["characters"]

    assert cost(lines[:30], "--history", history) <= 0.2
    assert cost(lines[500:550], "--history", history) <= cost(lines[500:550])


@pytest.mark.slow
@pytest.mark.parametrize("start", [[], ["new"]], ids=["message", "document"])
def test_a_sentence_that_is_cleared_unspoken_is_forgotten_until_it_is_brought_back(start):
    notebook = Profile("Kim").notebook
    rig = sure_session(*start, *keys("i saw zorv."), "clear", *keys("i saw z"))
    assert "zorv" not in str(rig.keyboard.state.offer).lower()
    sure_session("delete-word", "delete-word", "delete-word")
    assert (notebook.sentences(), notebook.words()) == ({}, [])
    sure_session("restore")
    assert notebook.sentences() == {"I saw zorv.": 1}


def test_clearing_forgets_nothing_that_was_once_spoken():
    sure_session(*keys("i saw zorv."), "speak", *keys("i saw zorv."), "clear")
    assert Profile("Kim").notebook.sentences() == {"I saw zorv.": 1}
