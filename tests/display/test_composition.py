"""What the screen shows around a selection."""

from dataclasses import replace

import numpy as np
import pytest

from speller.display.composition import compose
from speller.display.items import Words
from speller.display.messages import Signs
from speller.display.shapes import closing_frames, corners
from speller.keyboard.planning import routes
from speller.selection.system import build_system
from speller.settings.presets import load_preset
from speller.stimulus.scene import KEYS, Rect
from speller.writing.sleep import WAKE, WAKE_AGAIN
from speller.writing.state import WritingState

SIZE = (1366, 768)


def within(inner, outer):
    return all(outer.padded(1, 1).holds(*corner) for corner in corners(inner))


def after(preset, letter):
    """The system, the pause's scene and the next request, once a letter has been written."""
    state = WritingState(system := build_system(load_preset(preset)))
    while not system.keyboard.text:
        before = state.scene()
        state.press(next(r.key for r in routes(system.keyboard) if r.box.type == letter), 0)
    return system, state.confirmation(before, state.scene()), state.request(state.scene(), None)


@pytest.mark.parametrize("preset", ["everyday", "everyday-8", "everyday-4", "ring"])
def test_the_confirmation_stays_within_the_chosen_key(preset):
    system, scene, _ = after(preset, "H")
    plain = compose(replace(scene, chosen=None), SIZE, False, system.settings.display)
    marks = compose(scene, SIZE, False, system.settings.display).over[len(plain.over) :]
    place = Rect(0, 0, *SIZE).part(KEYS).part(scene.chosen.rect)
    assert scene.chosen in scene.patches
    assert marks
    assert all(within(mark.rect, place) for mark in marks)


@pytest.mark.parametrize("preset", ["everyday", "everyday-8"])
def test_the_suggestions_stay_under_the_gaze_into_the_flicker(preset):
    system, _, request = after(preset, "H")
    picture = compose(request.scene, SIZE, True, system.settings.display)
    shown = " ".join(getattr(item, "text", "") for item in picture.early)
    assert all(word in shown for word in system.keyboard.state.suggestions)
    assert system.settings.keyboard.pause + picture.early_seconds >= 1
    assert request.scene.hints.patch.code == request.lingering
    assert [words.text for words in picture.late] == [request.scene.hints.patch.label]


def test_there_is_a_place_to_rest_the_eyes_above_all_keys():
    system, _, request = after("everyday", "H")
    picture = compose(request.scene, SIZE, True, system.settings.display)
    [caption] = [item for item in picture.over if "Rest your" in getattr(item, "text", "")]
    assert caption.rect.y + caption.rect.height < min(rect.y for rect, _ in picture.flickering)


def test_the_wake_key_is_away_from_the_middle_and_moves_for_the_second_look():
    first, second = WAKE, WAKE_AGAIN
    assert not any(key.padded(0.25, 0).holds(0.5, key.centre[1]) for key in (first, second))
    assert not any(first.holds(*corner) for corner in corners(second))


def test_a_frame_grows_from_nothing_until_it_closes():
    def area(share):
        quads = closing_frames(np.array([corners(Rect(0, 0, 100, 60))]), np.array([share]), 2)
        return np.prod(quads[:, 2] - quads[:, 0], axis=1).sum()

    assert [area(share) for share in (0, 0.5, 1)] == [0, 320, 640]


def test_beneath_a_banner_both_the_spoken_words_and_the_status_show():
    system = build_system(load_preset())
    scene = replace(system.keyboard.scene(), said="I am cold", status="Not saved yet")
    items = compose(scene, SIZE, False, system.settings.display, signs=Signs(notice="Full")).over
    shown = {item.text: item.rect for item in items if isinstance(item, Words)}
    said, status = shown["I am cold"], shown["Not saved yet"]
    assert said.x + said.width < status.x
