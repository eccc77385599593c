from random import Random

import pytest

from speller.keyboard.planning import next_key, routes
from speller.keyboard.prior import key_prior
from speller.keyboard.text import same, unspoken
from speller.language.prediction import Word
from speller.sessions.simulate import read_sentences, simulate
from speller.settings.presets import load_preset
from tests.support import system

EVERYDAY = ["everyday", "everyday-8", "everyday-4"]


def press(keyboard, *wanted):
    """Press the boxes that type or do these, by whatever pages lead there."""
    for what in wanted:
        while True:
            route = next(r for r in routes(keyboard) if what in (r.box.type, r.box.do))
            keyboard.press(route.key)
            if route.selections == 1:
                break
    return keyboard.text


@pytest.mark.slow
@pytest.mark.parametrize("preset", EVERYDAY)
@pytest.mark.parametrize(
    ("language", "goal"),
    [
        ("en", "Yes, I don't think Sarah's 25. Is it 10:30? Ask Müller!"),
        ("de", "Die Straße ist groß. Öl kostet 3,50 und Äpfel sind süß!"),
    ],
)
def test_capitals_and_spaces_come_by_themselves(preset, language, goal):
    built = system(preset, f"language={language}")
    built.words.know([Word("Müller", 1, True)])
    keyboard = built.keyboard
    while not same(keyboard.text, goal):
        keyboard.press(next_key(keyboard, goal))
    assert keyboard.text == goal + " "


def test_spelt_words_get_their_capitals_too():
    assert press(system("everyday").keyboard, *"SO I SAW PARIS.OK") == "So I saw Paris. Ok"


@pytest.mark.parametrize("action", ["clear", "delete-word", "delete", "capital"])
def test_undo_reverses_every_edit(action):
    keyboard = system("everyday").keyboard
    assert press(keyboard, *"MY CAT", action) != "My cat"
    assert press(keyboard, "undo") == "My cat"


def test_a_likely_word_that_was_overlooked_gets_a_second_chance():
    def offers(*overrides):
        keyboard, count = system("everyday", *overrides).keyboard, 0
        for letter in "TOMORR":
            press(keyboard, letter)
            count += "Tomorrow" in keyboard.state.suggestions
        return count

    assert offers() > offers("keyboard.second_chance=false") == 1


@pytest.mark.parametrize("preset", EVERYDAY)
@pytest.mark.parametrize("language", ["en", "de"])
def test_the_speed_is_set_on_a_page_that_stays_until_done(preset, language):
    keyboard = system(preset, f"language={language}").keyboard
    press(keyboard, "A", "faster")
    assert {"faster", "slower"} <= {box.do for box in keyboard.keys().values()}
    assert (press(keyboard, "done"), keyboard.state.path) == ("A", ("main",))


def test_without_second_chances_a_word_that_was_passed_over_is_not_offered_again():
    keyboard, seen = system("everyday", "keyboard.second_chance=false").keyboard, []
    for letter in "THEATRE":
        seen += keyboard.state.suggestions
        press(keyboard, letter)
    assert len(seen) == len(set(seen)) > 15
    assert "The" in seen
    press(keyboard, " ", "T")
    assert "the" in {*keyboard.state.suggestions, *keyboard.state.passed}


def test_an_offensive_word_is_offered_only_once_the_person_has_spelt_it():
    built = system("everyday")

    def offered():
        built.keyboard.start("Oh shi")
        return "shit" in built.keyboard.state.suggestions

    assert not offered()
    built.words.know([Word("shit", 5, spelt=False)])
    assert not offered()
    built.words.know([Word("shit", 1, spelt=True)])
    assert offered()


@pytest.mark.parametrize(("preset", "count"), [("everyday", 12), ("everyday-8", 5)])
def test_phrases_and_help_are_within_two_selections(preset, count):
    near = [route.box for route in routes(system(preset).keyboard) if route.selections <= 2]
    assert {"Yes", "No", "I am in pain"} <= {box.label for box in near}
    assert [box.do for box in near].count("phrase") == count
    assert "help" in {box.do for box in near}


@pytest.mark.parametrize("preset", [*EVERYDAY, "cvep-4", "ssvep-6"])
def test_the_prior_favours_the_likely_key_and_locks_none_out(preset):
    keyboard = system(preset, "keyboard.suggestions=false").keyboard
    keyboard.start("A Q")
    prior, keys = key_prior(keyboard), list(keyboard.keys())
    assert prior.argmax() == next_key(keyboard, "A QU")
    assert prior[keys].sum() == pytest.approx(1)
    assert prior[keys].min() > 0.1 / len(keys)


def test_undo_is_likelier_after_a_doubtful_selection():
    keyboard = system("everyday").keyboard
    press(keyboard, "A")
    undo = next_key(keyboard, "B")
    assert key_prior(keyboard, 0.2)[undo] > 5 * key_prior(keyboard, 0)[undo]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "language", "most"),
    [("english-gembler2020", "en", 0.45), ("german-tatoeba", "de", 0.49)],
)
def test_selections_a_character(data, name, language, most):
    sentences = read_sentences(data / "sentences" / f"{name}.txt")[:80]
    result = simulate(load_preset(None, [f"language={language}"]), sentences, None)
    assert result["completed"] == len(sentences)
    assert result["selections"] / result["characters"] <= most


@pytest.mark.parametrize(
    ("keys", "text"),
    [
        ('HE SAID "NO."OK', 'He said "no." Ok'),
        ("(OK)SO", "(Ok) so"),
        ("TO ME@WEB.DE", "To me@web.de"),
        ([*"COLD.\nHELP", "delete-word"], "Cold.\n"),
    ],
)
def test_quotes_brackets_addresses_and_lines(keys, text):
    assert press(system("everyday").keyboard, *keys) == text


@pytest.mark.parametrize(
    ("text", "spoken", "said"),
    [
        ("Ow. Move it. ", 0, "Ow. Move it."),
        ("Cold. Shut it", 4, "Shut it"),
        ("My water", 6, "water"),
        ("Ow. Go. ", 7, "Go."),
        ("I am at dr. Lee", 15, "I am at dr. Lee"),
    ],
)
def test_speak_says_all_that_is_new_or_else_the_last_sentence(text, spoken, said):
    assert unspoken(text, spoken) == said


@pytest.mark.slow
@pytest.mark.parametrize("preset", [*EVERYDAY, "ring"])
def test_no_page_is_a_trap(preset):
    """After any keys at all, Done or a few times Undo lead back to the first page."""
    keyboard, draw, seen = system(preset, "keyboard.suggestions=false").keyboard, Random(0), set()
    for _ in range(250):
        for _ in range(draw.randrange(1, 14)):
            onward = [key for key, box in keyboard.keys().items() if box.open]
            keyboard.press(draw.choice(onward * 5 + list(keyboard.keys())))
            seen.add(keyboard.state.path[-1])
        for _ in range(14):
            exits = {box.do: key for key, box in keyboard.keys().items()}
            if len(keyboard.state.path) > 1:
                keyboard.press(exits.get("done", exits.get("back", exits["undo"])))
        assert keyboard.state.path == ("main",)
    assert len(seen) > len(keyboard.views) / 2
