"""The exact text that keys give."""

import string

import pytest
from hypothesis import given
from hypothesis import strategies as st

from speller.keyboard.planning import check_spellable
from tests.support import EVERYDAY, system
from tests.writing.wishes import keys, route_to


def written(keyboard, *wishes):
    keyboard.start()
    for wish in wishes:
        while (route := route_to(keyboard, wish)).selections > 1:
            keyboard.press(route.key)
        keyboard.press(route.key)
    return keyboard.text.rstrip(" ")


@pytest.fixture(scope="module")
def english():
    return system("everyday").keyboard


@pytest.mark.parametrize(
    "text",
    [
        "At 3 p.m. today",
        "At 3 p. m. today",
        "See www.example.org. Then call",
        "www.bbc.co.uk/news?id=1",
        "Go to example.com now",
        "Open notes.txt or bit.ly/abc",
        "Mail kim.lee@example.org, please",
        "I met O'Neil and O'Connor's iPhone",
        "I am at Dr. Lee. So... ok? Yes",
        "Tea, milk etc. and bread",
        "He said 'hello there.' Then he left",
        "It is 10:30, or 3.5. So",
        "I will go in may, with bill",
    ],
)
def test_a_text_comes_out_as_it_is_spelt(english, text):
    assert written(english, *keys(text), " ") == text


@pytest.mark.parametrize(
    "text",
    [
        "Ich liebe dich. Wir essen mit Herrn Strauss.",
        "Die Maße der Masse bzw. der Straße",
        "Liebe Anna,\nwie war der 3. und 4. Juni?",
    ],
)
def test_german_keeps_its_letters_and_its_small_verbs(text):
    assert written(system("everyday", "language=de").keyboard, *keys(text), " ") == text


def test_an_abbreviation_may_start_a_sentence(english):
    assert written(english, *keys("yes.e.g.now")) == "Yes. E.g. now"


def test_german_suggestions_are_small_where_they_are_verbs():
    keyboard = system("everyday", "language=de").keyboard
    for text, word in (("Wir ess", "essen"), ("Das Ess", "Essen"), ("Ich habe schm", "Schmerzen")):
        keyboard.start(text)
        assert word in keyboard.state.suggestions


@pytest.mark.parametrize("preset", EVERYDAY)
def test_shift_holds_for_a_letter_and_caps_lock_until_it_is_chosen_again(preset):
    wishes = ("A", " ", "shift", *"XX", "caps-lock", *"X1X", "caps-lock", "X")
    assert written(system(preset).keyboard, *wishes) == "A XxX1Xx"


def test_shift_shows_on_the_suggestions(english):
    written(english, *keys("ask "), "shift")
    assert all(word[0].isupper() for word in english.state.suggestions)


@pytest.mark.parametrize("quote", "\"'")
def test_words_are_offered_after_an_opening_quote(english, quote):
    written(english, *keys("he said "), quote, "suggestion")
    assert english.text == f"He said {quote}he "


@pytest.mark.slow
@pytest.mark.parametrize("preset", EVERYDAY)
@pytest.mark.parametrize("language", ["en", "de"])
def test_all_printable_ascii_and_the_languages_letters_can_be_written(preset, language):
    keyboard = system(preset, f"language={language}").keyboard
    for character in string.printable[:94] + "äöüßÄÖÜ":
        wishes = ["shift"] * character.isupper() + keys(character)
        assert written(keyboard, "1", " ", *wishes)[-1] == character


@given(st.text("ab1.,@'\":/w ", min_size=1, max_size=10).filter(str.strip))
def test_no_run_of_marks_is_beyond_a_copy_task(english, text):
    check_spellable(english, " ".join(text.split()))
    assert english.text == ""


@given(st.text("abiswß.,'@ ", max_size=12))
def test_no_letter_is_ever_changed(english, text):
    assert written(english, *keys(text)).lower().replace(" ", "") == text.replace(" ", "")
