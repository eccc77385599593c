from functools import cache

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from speller import InputError
from speller.keyboard.planning import check_spellable, next_key
from speller.keyboard.text import same
from speller.selection.system import build_system
from speller.settings.presets import load_preset, preset_names

SPELLING = [name for name in preset_names() if load_preset(name).settings.layout.spells]
presses = st.lists(st.integers(0, 255), max_size=12)


@cache
def built(preset, *overrides):
    return build_system(load_preset(preset, overrides)).keyboard


def after(preset, choices):
    keyboard = built(preset)
    keyboard.start()
    for choice in choices:
        keys = list(keyboard.keys())
        keyboard.press(keys[choice % len(keys)])
    return keyboard


def write(keyboard, goal):
    for count in range(400):
        if same(keyboard.text, goal):
            return count
        keyboard.press(next_key(keyboard, goal))
    pytest.fail(f"{goal!r} stands at {keyboard.text!r}")


def test_the_papers_keyboard_has_its_32_keys():
    keyboard = after("cvep-32", [])
    labels = [patch.label for patch in keyboard.scene().patches]
    assert "".join(labels[:10]) == "QWERTZUIOP"
    assert keyboard.alphabet == set("abcdefghijklmnopqrstuvwxyz .")
    assert [box.do for box in keyboard.keys().values()][28:] == ["suggestion"] * 3 + ["undo"]
    assert built("cvep-32", "layout=qwerty").scene().patches[5].label == "Y"


def test_a_suggestion_finishes_the_word_and_undo_takes_it_back():
    keyboard = after("cvep-32", [])
    keyboard.start("THANK Y")
    keyboard.press(28)
    assert keyboard.text == "THANK YOU "
    keyboard.press(31)
    assert keyboard.text == "THANK Y"


def test_the_cue_after_an_error_is_undo():
    assert next_key(after("cvep-32", [0]), "HELLO") == 31


@pytest.mark.slow
@pytest.mark.parametrize("preset", SPELLING)
@given(choices=presses, last=st.integers(0, 255))
def test_undo_reverses_any_selection(preset, choices, last):
    keyboard = after(preset, choices)
    before = keyboard.state
    keys = [key for key, box in keyboard.keys().items() if box.do != "undo"]
    assume(keys)  # A page of suggestions may be empty.
    keyboard.press(keys[last % len(keys)])
    keyboard.undo()
    assert keyboard.state == before


@pytest.mark.slow
@pytest.mark.parametrize("preset", SPELLING)
@given(choices=presses, data=st.data())
def test_any_text_can_be_reached_after_any_errors(preset, choices, data):
    keyboard = after(preset, choices)
    goal = data.draw(st.text(sorted(keyboard.alphabet - {"\n"}), min_size=1, max_size=6))
    goal = " ".join(goal.split()) or "a a"
    write(keyboard, goal)
    assert same(keyboard.text, goal)


@pytest.mark.slow
@pytest.mark.parametrize("preset", SPELLING)
def test_every_character_can_be_reached(preset):
    for character in built(preset).alphabet:
        keyboard = after(preset, [])
        assert write(keyboard, f"x{character}x") > 0


def test_a_character_without_a_key_is_named():
    with pytest.raises(InputError, match="no key for '3', '€'"):
        check_spellable(after("cvep-32", []), "PAY 3€")


@pytest.mark.parametrize(
    ("preset", "selections", "codes"),
    [
        ("cvep-4", 3, 4),
        ("ssvep-4-moving", 3, 4),
        ("ssvep-4-dictionary", 3, 4),
        ("ssvep-6", 2, 6),
        ("cvep-8", 2, 8),
        ("ssvep-28", 1, 28),
        ("ssvep-40", 1, 40),
    ],
)
def test_a_letter_takes_the_published_steps_on_the_published_codes(preset, selections, codes):
    keyboard = after(preset, [])
    assert (write(keyboard, "B"), keyboard.codes) == (selections, codes)


def test_a_row_flickers_as_one_and_then_box_by_box_in_place():
    def codes():
        return {p.label: (p.code, p.rect) for p in keyboard.scene().patches}

    keyboard = after("ssvep-6", [])
    before = codes()
    assert [before[label][0] for label in ("F", "J", "K", "Back")] == [1, 1, 2, None]
    keyboard.press(1)
    assert [codes()[label][0] for label in ("F", "J", "K", "Back")] == [0, 4, None, 5]
    assert codes()["H"][1] == before["H"][1]


def test_every_target_has_the_same_neighbours():
    patches = after("matrix-16-cvep", []).scene().patches
    grid = {(round(6 * p.rect.y), round(6 * p.rect.x)): p for p in patches}
    assert sum(not patch.selectable for patch in patches) == 20
    for (row, column), patch in grid.items():
        if patch.selectable:
            around = [grid[row + r, column + c].code for r, c in ((0, -1), (0, 1), (-1, 0), (1, 0))]
            assert [(code - patch.code) % 16 for code in around] == [15, 1, 12, 4]


@pytest.mark.parametrize(
    ("pages", "reason"),
    [
        ("{main: [[A, {open: absent}]]}", "no page or group"),
        ("{main: [[A, {open: more}]], more: [[B]]}", "no way back"),
        ("{main: [[{type: A, code: 1}, {type: B, code: 1}]]}", "same code"),
    ],
)
def test_a_layout_that_would_trap_someone_is_refused(pages, reason):
    with pytest.raises(InputError, match=reason):
        built("cvep-32", f"layout={{pages: {pages}}}")
