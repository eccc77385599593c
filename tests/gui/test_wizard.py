"""The real wizard, clicked through as a caregiver would."""

import sys
from contextlib import closing
from dataclasses import replace

import psutil
import pytest
from PyQt5.QtCore import Qt

from speller.acquisition.channels import position
from speller.errors import LateFrames
from speller.gui.home import HomeWindow
from speller.gui.wizard.page import Answers
from speller.gui.wizard.window import Wizard
from speller.outputs import sound, speech
from speller.profile.profiles import Profile, profile_names
from speller.sessions.job import known_headset
from speller.simulation.outlet import ParticipantOutlet
from speller.simulation.people import PEOPLE, simulate
from tests.calibration.test_gentlest import set_up
from tests.support import Altered, calibration, gone, stages

pytestmark = pytest.mark.live
PAGES = ["who", "ability", "safety", "headset", "screen", "sound", "look"]
SMALL = ["display.width=800"]


def walk(qtbot, wizard, until, look=lambda window, name: None, name="Kim"):
    while (page := wizard.page).name != until:
        if page.name == "who":
            page.person.setCurrentText(name)
        elif page.name == "safety":
            page.no.click()
        elif page.name == "screen":
            page.choice.setCurrentIndex(page.choice.count() - 1)
        elif page.name == "sound":
            for group in page.heard.values():
                group.button(True).click()
        qtbot.waitUntil(wizard.next.isEnabled, timeout=60000)
        look(wizard, f"wizard-{page.name}")
        wizard.next.click()
        if page.name == "look":
            return


def opened(qtbot, *overrides):
    wizard = Wizard(Answers(overrides=[*SMALL, *overrides]))
    qtbot.addWidget(wizard)
    wizard.show()
    return wizard


def headset(participant=None):
    return closing(
        ParticipantOutlet(participant or simulate(PEOPLE["strong"], name="Test headset"))
    )


def test_from_an_empty_home_to_a_typed_word_and_on_to_the_next_day(qtbot, stream, photograph):
    home = HomeWindow(SMALL)
    qtbot.addWidget(home)
    home.show()
    photograph(home, "home-empty")
    with stream("--participant", "strong", "--name", "Headset") as first:
        home.first.click()
        wizard = home.session
        walk(qtbot, wizard, "good", photograph)

        # The stream is lost midway, and the calibration goes on once it is back.
        qtbot.waitUntil(lambda: "Calibrating" in wizard.session.step.text(), timeout=60000)
        qtbot.wait(8000)
        first.kill()
        qtbot.waitUntil(lambda: "No EEG is arriving" in wizard.session.notice.text(), timeout=20000)
        photograph(wizard.session, "lost")
    with stream("--participant", "strong", "--name", "Headset"):
        qtbot.waitUntil(lambda: wizard.page.name != "look", timeout=120000)
        assert "✓  Gentle spots" in wizard.page.body.text()
        assert "Kim says that it is comfortable" in wizard.page.body.text()
        photograph(wizard, "wizard-good")
        assert wizard.cancel.text() == "Done"
        wizard.next.click()
        qtbot.waitUntil(lambda: wizard.session.text.text().strip() == "Good", timeout=90000)
        photograph(wizard.session, "practice")
        wizard.session.end.click()
        qtbot.waitUntil(home.isVisible, timeout=20000)
        photograph(home, "home")

        Profile("Kim").notebook.put("text", "From yesterday")
        home.spell.click()
        session = home.session
        qtbot.waitUntil(
            lambda: not home.session or session.text.text() == "From yesterday", timeout=90000
        )
        assert home.session, home.message.text()
        started = stages()
        home.session.close()
        qtbot.waitUntil(home.isVisible, timeout=20000)
    assert started
    assert gone(started)


def test_enter_goes_on_and_a_name_mended_after_back_leaves_one_profile(qtbot):
    wizard = opened(qtbot)
    for name in ("Kin", "Kim"):
        wizard.page.person.setCurrentText(name)
        qtbot.keyClick(wizard.page.person, Qt.Key.Key_Return)
        assert (wizard.page.name, profile_names()) == ("ability", [name])
        wizard.back.click()


def test_without_a_stream_it_says_what_to_do_and_goes_no_further(qtbot):
    walk(qtbot, wizard := opened(qtbot), "headset")
    qtbot.wait(2000)
    assert "Switch it on" in wizard.page.message.text()
    assert not wizard.next.isEnabled()


def test_a_headset_from_the_list_is_started_and_remembered(qtbot):
    walk(qtbot, wizard := opened(qtbot), "headset")
    wizard.page.choice.setCurrentIndex(wizard.page.choice.findData("board:synthetic"))
    walk(qtbot, wizard, "screen")
    assert Profile("Kim").notebook.get("board") == "synthetic"


def test_a_loose_electrode_is_named(qtbot, photograph):
    def loosen(times, eeg):
        return eeg * [1, 1, 40, 1, 1, 1, 1, 1]

    with headset(Altered(simulate(PEOPLE["strong"]), loosen)):
        walk(qtbot, wizard := opened(qtbot), "headset")
        advice = "O2 is loose: press it down or add gel."
        qtbot.waitUntil(lambda: advice in wizard.page.message.text(), timeout=20000)
        photograph(wizard, "wizard-loose")


def test_noise_gives_a_cause_and_keeps_the_old_profile(qtbot, photograph):
    Profile("Kim").save(calibration("everyday"))
    before = (Profile("Kim").folder / "calibration.npz").read_bytes()
    with headset(simulate(replace(PEOPLE["weak"], response=0))):
        wizard = opened(qtbot, "calibration.longest=9", "calibration.seconds=1")
        walk(qtbot, wizard, "trouble")
        qtbot.waitUntil(lambda: wizard.page.name == "trouble", timeout=90000)
    photograph(wizard, "wizard-trouble")
    assert "back of the head" in wizard.page.body.text()
    assert wizard.page.body.text().count(": no clear response") == 3
    assert set(wizard.offers) == {"ssvep", "larger"}
    assert (Profile("Kim").folder / "calibration.npz").read_bytes() == before


def test_a_yes_needs_a_clinician_and_is_kept_in_german_too(qtbot, photograph):
    wizard = opened(qtbot)
    wizard.page.language.setCurrentText("Deutsch")
    walk(qtbot, wizard, "safety")
    wizard.page.yes.click()
    qtbot.waitUntil(lambda: "ärztlichen Rat" in wizard.page.message.text())
    photograph(wizard, "wizard-yes")
    assert not wizard.next.isEnabled()
    wizard.cancel.click()
    assert Profile("Kim").notebook.get("safety") == {"at_risk": True, "clinician_agrees": False}


def test_after_a_yes_a_stronger_flicker_is_only_offered(qtbot, photograph):
    Profile("Kim").notebook.put("safety", {"at_risk": True, "clinician_agrees": True})
    walk(qtbot, wizard := opened(qtbot), "headset")
    wizard._calibrated(set_up(PEOPLE["strong"]).result, searched=True)
    photograph(wizard, "wizard-careful")
    assert "no stronger flicker was tried" in wizard.page.body.text()
    assert "if the clinician agrees" in wizard.offers["stronger"].text()
    assert "ssvep" not in wizard.offers


@pytest.mark.parametrize("page", [*PAGES, "flicker"])
def test_cancel_leaves_nothing_running_and_no_calibration(qtbot, page):
    before = set(psutil.Process().children())
    with headset():
        walk(qtbot, wizard := opened(qtbot), page)
        if page == "flicker":
            qtbot.waitUntil(lambda: "Calibrating" in wizard.session.step.text(), timeout=60000)
            wizard.session.end.click()
            qtbot.waitUntil(wizard.isVisible, timeout=20000)
        with qtbot.waitSignal(wizard.finished):
            wizard.cancel.click()
    assert not Profile("Kim").calibrated
    assert gone(set(stages()) - before)


def test_without_a_headset_it_can_be_tried_with_the_mouse(qtbot, photograph):
    walk(qtbot, wizard := opened(qtbot), "headset")
    photograph(wizard, "wizard-no-headset")
    wizard.offers["mouse"].click()
    session = wizard.session

    def writing():
        session.press("space")
        return "pointer stands for the eyes" in session.notice.text()

    qtbot.waitUntil(writing, timeout=60000)
    session.end.click()
    qtbot.waitUntil(wizard.isVisible, timeout=20000)
    assert wizard.page.name == "headset"
    assert not Profile("Kim").calibrated


def test_pins_are_placed_by_clicking_on_the_head_before_the_headset_is_found(qtbot, photograph):
    def click(place):
        spot = page.head.spot(position(place)).center().toPoint()
        qtbot.mouseClick(page.head, Qt.MouseButton.LeftButton, pos=spot)

    walk(qtbot, wizard := opened(qtbot), "headset")
    page = wizard.page
    assert "Oz" in page.head.places
    page.choice.setCurrentIndex(page.choice.findData("board:cyton"))
    qtbot.waitUntil(lambda: "USB stick is not plugged in" in page.message.text())
    for place in ("Oz", "Cz", "Cz", "O1", "O2"):
        click(place)
    photograph(wizard, "wizard-pins")
    assert page.pins.places == {"1": "Oz", "2": "O1", "3": "O2"}

    person = simulate(PEOPLE["strong"])
    loose = Altered(
        person, lambda t, eeg: eeg * [1, 40, 1, 0, 0, 0, 0, 0], channels=tuple("12345678")
    )
    page.choice.setCurrentIndex(0)
    with headset(loose):
        qtbot.waitUntil(lambda: "Pin 2 is loose" in page.message.text(), timeout=20000)
        assert page.head.quality.channels == ("Oz", "O1", "O2")
        assert "no signal" not in page.message.text()
        photograph(wizard, "wizard-pins-live")
        walk(qtbot, wizard, "screen")
    assert known_headset(Profile("Kim"), calibrating=True).pins == page.pins.places


def test_it_plays_the_alarm_and_the_voice_and_keeps_what_was_heard(
    qtbot, tmp_path, monkeypatch, photograph
):
    def noting(word):
        return [sys.executable, "-c", f"open({str(played)!r}, 'a').write('{word} ')"]

    (played := tmp_path / "played").touch()
    monkeypatch.setattr(sound, "players", lambda path: [noting("alarm")])
    monkeypatch.setattr(speech, "voice_command", lambda *how: noting("voice"))
    with headset():
        walk(qtbot, wizard := opened(qtbot), "sound")
    qtbot.waitUntil(lambda: played.read_text().endswith("alarm voice "), timeout=20000)
    assert not wizard.next.isEnabled()
    wizard.page.heard["alarm"].button(False).click()
    wizard.page.heard["voice"].button(True).click()
    qtbot.waitUntil(wizard.next.isEnabled)
    assert "only shows on this screen" in wizard.page.message.text()
    photograph(wizard, "wizard-unheard")
    wizard.next.click()
    assert Profile("Kim").notebook.get("heard") == {"alarm": False, "voice": True}

    wizard._calibrated(LateFrames("Late."))
    assert (wizard.page.question.text(), wizard.offers) == ("The computer could not keep up", {})
    wizard.next.click()
    assert wizard.page.name == "look"
