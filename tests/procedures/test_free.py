"""Free spelling with a profile, on the virtual clock."""

import contextlib
from dataclasses import replace

import numpy as np
import pytest

from speller.decoding.stopping import Verdict
from speller.errors import NoResponse
from speller.keyboard.planning import routes
from speller.procedures import personal, wizard
from speller.procedures.jobs import spell_on
from speller.procedures.learning import Learner
from speller.procedures.select import EegSelector
from speller.procedures.simulate import make_participant, simulate
from speller.procedures.sleep import sleep
from speller.procedures.spell import Tally, spell
from speller.procedures.system import build_system
from speller.rig.events import Alarm, Copied, Progress, Selected, Speak
from speller.rig.rig import Stopped
from speller.rig.simulated import SimulatedRig
from speller.settings.presets import load_preset
from speller.simulation import people
from speller.stimulus.scene import Scene
from speller.storage.profiles import Profile
from tests.support import Altered, calibration, speller


class Wanting(SimulatedRig):
    """A participant with wishes of their own: what boxes type, do or show, or "wake"."""

    def __init__(self, keyboard, wishes):
        self.events, self.cues, self._keyboard, self._wishes = [], [], keyboard, list(wishes)
        super().__init__(make_participant("strong", 4), listener=self.events.append)

    def show(self, scene):
        self.events.append(scene)
        super().show(scene)

    def flicker(self, scene, codebook, cue):
        self.cues.append(cue)
        if not self._wishes:
            raise Stopped
        if (wish := self._wishes[0]) in ("wake", None):
            return super().flicker(scene, codebook, self._wishes.pop(0) and 0)
        route = next(
            r for r in routes(self._keyboard) if wish in (r.box.type, r.box.do, r.box.label)
        )
        del self._wishes[: route.selections == 1]
        return super().flicker(scene, codebook, route.key)

    def said(self, kind):
        return [event.text for event in self.events if isinstance(event, kind)]


def session(*wishes, calibrated=True):
    profile, system = Profile("Kim"), build_system(load_preset(None, ["stopping.error_rate=0.001"]))
    if calibrated and not profile.calibrated:
        profile.save(calibration("everyday"))
    rig = Wanting(system.keyboard, wishes)
    selector = EegSelector(system, rig, profile.calibration() if calibrated else None, profile)
    rig.text = spell_on(rig, system, selector, None, profile)["text"]
    return rig


def own_words():
    return [row["word"] for row in speller("words", "--profile", "Kim")["words"]]


def test_the_text_is_back_in_the_next_session_and_no_cue_gives_it_away():
    assert set(session(*"HI").cues) == {None}
    assert session(*" ANN ").text == "Hi Ann"


def test_a_name_is_learnt_at_once_and_an_undone_word_is_not():
    assert (
        session(*"TO ZORV", "capital", " ", "Z", "Zorv", *"XQ ", "undo").text == "To Zorv Zorv xq"
    )
    assert own_words() == ["to", "Zorv"]
    speller("words", "--profile", "Kim", "--remove", "zorv")
    assert own_words() == ["to"]


def test_it_speaks_calls_and_copies():
    rig = session(*"NO.", "speak", *"GO", "speak", "speak", "I am in pain", "help", "copy")
    assert [text.strip() for text in rig.said(Speak)] == [
        "No.",
        "Go",
        "Go",
        "I am in pain",
        "Help, please!",
    ]
    assert (rig.said(Alarm), rig.said(Copied)) == (["Help, please!"], ["No. Go"])


@pytest.mark.parametrize("falling_asleep", ["sleep", None])
def test_waking_takes_two_selections_in_a_row(falling_asleep):
    rig = session("A", falling_asleep, "wake", None, "wake", "wake", "B")
    steps = [event.step for event in rig.events if isinstance(event, Progress)]
    assert (rig.text, steps) == ("Ab", ["Spelling", "Resting", "Spelling"])


def test_ten_minutes_of_sleep_bring_no_waking():
    def watch(event):
        if isinstance(event, Verdict) and rig.now() > 600:
            raise Stopped

    rig, system = (
        SimulatedRig(make_participant("typical", 0), listener=watch),
        build_system(load_preset()),
    )
    with contextlib.suppress(Stopped):
        sleep(rig, system, EegSelector(system, rig, calibration("everyday", person="typical")))
        pytest.fail("It woke.")


def test_what_is_learnt_is_kept_and_the_profile_can_be_restored():
    profile = Profile("Kim")
    profile.save(calibration("everyday", person="typical"))
    profile.save(calibration("everyday"))
    session(*"ABCDEFGH")
    assert profile.learnt(120)["samples"].sum() > 0
    assert "forgotten" in speller("profile", "--profile", "Kim", "--restore")["restored"]
    assert profile.learnt(120) == {}
    profile.restore()
    expected = calibration("everyday", person="typical").trials[0].block.eeg
    np.testing.assert_allclose(profile.calibration().trials[0].block.eeg, expected, rtol=1e-6)


def test_many_undos_take_back_what_was_learnt_since_the_last_good_round():
    trials, kept = calibration("everyday", "calibration.enough=1e9").trials, []
    decoder = build_system(load_preset()).decoder
    decoder.fit(trials[:4])
    learner = Learner(decoder, {}, kept.append, pytest.fail)
    for number in range(40):
        learner.add(trials[4 + number % 12], mends=number >= 32)
    assert len(kept) == 1
    np.testing.assert_array_equal(decoder.learnt()["products"], kept[0]["products"])


def test_with_no_calibration_it_calibrates_itself():
    assert session(*"GOOD MORNING", calibrated=False).text == "Good morning"
    assert Profile("Kim").calibrated


def test_a_self_calibration_outlasts_a_loose_electrode():
    system, flat = build_system(load_preset()), []
    rig = SimulatedRig(
        Altered(make_participant("strong", 0), lambda t, eeg: eeg * [not flat, *[1] * 7])
    )
    spell(rig, system, selector := EegSelector(system, rig, None), Tally(64, "QUIZ JOBS"))
    flat.append(True)
    spell(rig, system, selector, Tally(64, "A"))
    assert len(selector.montage.live) == 7
    assert system.decoder.certainty > 100


def test_random_letters_are_not_locked_out():
    result = simulate(load_preset(), ["QZXJV KWQYB", "ZZQXF JJVKP"], make_participant("typical", 0))
    assert result["completed"] == 2
    assert result["accuracy"] >= 0.9


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_word_lists_and_phrases_are_read_as_people_save_them(tmp_path, encoding):
    (path := tmp_path / "list.txt").write_bytes(
        "Jürgen\r\n\r\nO’Neil, baclofen;12\r\n".encode(encoding)
    )
    assert personal.import_words(Profile("Kim"), path) == 3
    assert [word.form for word in Profile("Kim").notebook.words()] == [
        "baclofen",
        "Jürgen",
        "O'Neil",
    ]


def test_the_days_check_passes_in_seconds_and_fails_without_a_response():
    system = build_system(load_preset())
    rig = SimulatedRig(make_participant("typical", 1))
    wizard.check_fit(
        rig, system, EegSelector(system, rig, calibration("everyday", person="typical"))
    )
    assert rig.now() < 12
    rig = SimulatedRig(people.simulate(replace(people.PEOPLE["typical"], response=0)))
    with pytest.raises(NoResponse, match="not recognised today"):
        wizard.check_fit(rig, system, EegSelector(system, rig, calibration("everyday")))


def test_the_person_sets_the_speed_and_the_profile_keeps_it():
    def dwell(preset=None):
        return personal.preset_for(Profile("Kim"), preset, ()).settings.stopping.dwell

    rig = session("faster", "faster", "slower", "faster", "undo", "Done", *"OO")
    assert (rig.text, dwell(), dwell("everyday-8")) == ("Oo", 0.5, 0.5)
    assert "Speed 8 of 12" in {event.status for event in rig.events if isinstance(event, Scene)}
    assert dwell("maze") == dwell("cvep-32") == 0


def test_slower_takes_effect_at_once():
    def seconds(*wishes):
        events = session(*wishes, *"QZX").events
        return min([event.seconds for event in events if isinstance(event, Selected)][-3:])

    assert 1.5 * seconds() < seconds(*["slower"] * 5, "Done")


def test_the_habit_is_kept_in_the_profile():
    session(*"QZXJV")
    assert Profile("Kim").habits()["letter"].begun.sum() == pytest.approx(3, abs=0.1)
    Profile("Kim").notebook.put("habits", {"letter": [[-1], "x"]})
    assert session("A").text == "Qzxjva"
