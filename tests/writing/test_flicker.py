"""Stepping the flicker from the keyboard, dimming, and rests, with a simulated person's EEG."""

from dataclasses import replace
from itertools import groupby

import pytest

from speller.errors import InputError
from speller.profile import personal
from speller.profile.archive import export_profile, import_profile
from speller.profile.profiles import Profile
from speller.rig.events import Notice, Progress, Restyled
from speller.rig.rig import Stopped
from speller.rig.simulated import SimulatedRig
from speller.selection.select import EegSelector
from speller.selection.system import build_system
from speller.sessions.spelling import spell_on
from speller.settings.flickers import FULL, GENTLE, SOFT, Flicker
from speller.settings.presets import load_preset
from speller.simulation.gaze import CuedGaze
from speller.simulation.people import PEOPLE, simulate
from speller.writing.question import YES
from tests.support import EVERYDAY, calibration
from tests.writing.wishes import keys, route_to, sure_session


class Day(SimulatedRig):
    """A wish is a key's, a number of seconds to look away, or True or False for a question.

    It stays until a key is really selected. `flickers` has each one's start, scene and codebook.
    """

    def __init__(self, person, keyboard, wishes):
        self.events, self.flickers = [], []
        self._keyboard, self._wishes = keyboard, list(wishes)
        self._away_until = self._route = None
        self.person = simulate(person, 5)
        self.person.gaze = CuedGaze()
        super().__init__(self.person, listener=self.events.append)

    def flicker(self, scene, codebook, cue):
        self.flickers.append((self.now(), scene, codebook))
        if self._route and self._keyboard.state is not self._state:
            del self._wishes[: self._route.selections == 1]
        self._route, self._state = None, self._keyboard.state
        super().flicker(scene, codebook, self._next(scene))

    def _next(self, scene):
        if not self._wishes:
            raise Stopped
        if "look away" in scene.status:
            return None
        if isinstance(wish := self._wishes[0], bool):
            assert scene.patches[0].rect == YES
            return int(not self._wishes.pop(0))
        if isinstance(wish, int):
            self._away_until = self._away_until or self.now() + wish
            return None
        self._route = route_to(self._keyboard, wish)
        return self._route.key

    def read(self):
        assert self.now() < 400
        if self._away_until and self.now() > self._away_until:
            self._away_until = None
            del self._wishes[0]
            self.person.gaze.start(self.now(), 0, self._next(self.flickers[-1][1]), None)
        return super().read()

    def shown(self):
        return [f for f, _ in groupby(Flicker(c.style, c.contrast) for *_, c in self.flickers)]


def day(*wishes, calibrated=("everyday",), person=PEOPLE["strong"], overrides=()):
    if not (profile := Profile("Kim")).calibrated:
        profile.save(calibration(*calibrated))
    system = build_system(personal.preset_for(profile, None, overrides))
    rig = Day(person, system.keyboard, wishes)
    selector = EegSelector(system, rig, profile.calibration(), profile)
    rig.text = spell_on(rig, system, selector, None, profile)["text"]
    return rig


def own_flicker(preset=None):
    return Flicker.of(personal.preset_for(Profile("Kim"), preset, ()).settings)


@pytest.mark.parametrize("preset", EVERYDAY)
def test_a_step_shows_at_once_is_undone_and_is_kept(preset):
    rig = sure_session("softer", "softer", "undo", "done", preset=preset)
    assert [e.look.contrast for e in rig.events if isinstance(e, Restyled)] == [0.9, 0.8, 0.9]
    assert rig.counts[1:3] == [1, 1]
    assert preset != "everyday" or rig.counts[0] == 3
    assert own_flicker(preset).contrast == 0.9


@pytest.mark.slow
def test_from_the_full_flicker_to_the_gentle_one_and_back_with_no_new_calibration(tmp_path):
    rig = day(*["softer"] * 7, "done", *keys("gentle now"))
    assert rig.shown()[-2:] == [SOFT, GENTLE]
    assert (rig.text, own_flicker()) == ("Gentle now", GENTLE)
    assert any("A new flicker" in scene.status for _, scene, _ in rig.flickers)

    export_profile(Profile("Kim"), tmp_path / "kim.speller")
    assert import_profile(tmp_path / "kim.speller", "Copy").other_styles() == ["textured"]
    rig = day("X", "stronger", "done", "Y")
    assert (rig.shown(), rig.text, own_flicker()) == ([GENTLE, SOFT], "Gentle nowxy", SOFT)
    assert rig.flickers[1][0] - rig.flickers[0][0] < 2.5


@pytest.mark.slow
def test_a_flicker_that_cannot_be_read_gives_way_to_the_one_before_and_is_not_kept():
    blind = replace(PEOPLE["strong"], texture=0)
    rig = day("softer", "done", "A", calibrated=("everyday", "display.contrast=0.4"), person=blind)
    assert (rig.shown(), rig.text, own_flicker()) == ([SOFT, GENTLE, SOFT], "A", SOFT)
    assert any("could not be read" in scene.status for _, scene, _ in rig.flickers)


@pytest.mark.slow
def test_a_step_up_passes_over_one_that_could_not_be_read():
    steep = replace(PEOPLE["strong"], half_contrast=10)
    (profile := Profile("Kim")).save(calibration("everyday-gentle"))
    profile.save_other(calibration("everyday"))
    rig = day("stronger", 35, "stronger", "done", person=steep)
    assert rig.shown() == [GENTLE, SOFT, GENTLE, Flicker("plain", 0.5)]


@pytest.mark.slow
@pytest.mark.parametrize("preset", ["everyday", "everyday-gentle"])
def test_the_keys_dim_while_nobody_looks_and_come_back_on_a_look(preset):
    rig = day("A", 40, "B", calibrated=(preset,))
    starts, scenes, codebooks = zip(*rig.flickers[1:-1], strict=True)
    dim = [codebook.light.max() < 0.75 for codebook in codebooks]
    assert (dim, rig.text) == ([False, True, False], "Ab")
    assert starts[1] - starts[0] == pytest.approx(15, abs=2)
    assert 40 < starts[2] - starts[0] < 44
    assert "Dimmed" in scenes[1].status


@pytest.mark.slow
def test_a_dimmed_keyboard_still_sleeps_on_time():
    rig = day("A", 100)
    asleep = next(start for start, scene, _ in rig.flickers if "Resting" in scene.status)
    assert 90 < asleep - rig.flickers[1][0] < 96
    assert own_flicker() == FULL


@pytest.mark.slow
@pytest.mark.parametrize("rests", [False, True])
def test_a_rest_is_offered_after_a_sentence_once_writing_has_gone_on_for_long(rests):
    wishes = [*keys("a. longerword."), rests, 4 if rests else "X"]
    rig = day(*wishes, overrides=["keyboard.rest_after=12"])
    [asked] = [scene for _, scene, _ in rig.flickers if scene.title]
    assert (asked.title, asked.text.strip()) == ("Would you like a rest?", "A. Longerword.")
    steps = [event.step for event in rig.events if isinstance(event, Progress)]
    assert ("Resting" in steps, rig.text) == (rests, "A. Longerword." + " X" * (not rests))


@pytest.mark.slow
def test_a_stronger_step_that_is_undone_does_not_come_back():
    rig = day("stronger", "undo", 35, calibrated=("everyday", "display.contrast=0.4"))
    assert (rig.shown(), own_flicker()) == ([SOFT, Flicker("plain", 0.5), SOFT], SOFT)


def test_a_damaged_calibration_of_another_style_leaves_the_person_writing():
    (profile := Profile("Kim")).save(calibration("everyday-gentle"))
    (profile.folder / "calibration-plain.npz").write_bytes(b"no archive")
    rig = day("stronger", "done", "A")
    assert (rig.shown(), rig.text) == ([GENTLE], "A")
    assert any("calibration-plain.npz" in e.text for e in rig.events if isinstance(e, Notice))


def test_restoring_keeps_the_other_styles_and_says_if_the_flicker_is_stronger():
    (profile := Profile("Kim")).save(calibration("everyday"))
    profile.save(calibration("everyday", "display.contrast=0.4"))
    profile.save_other(calibration("everyday-gentle"))
    assert "stronger" in profile.restore()
    assert "stronger" not in profile.restore()
    assert (own_flicker(), profile.other_styles()) == (SOFT, ["textured"])


def test_shifts_of_a_code_are_not_read_with_a_calibration_on_spots():
    shifts = build_system(load_preset("cvep-32", ["decoder.name=bayes"]))
    with pytest.raises(InputError, match="made on gentle spots"):
        EegSelector(shifts, SimulatedRig(simulate(PEOPLE["weak"])), calibration("everyday-gentle"))
