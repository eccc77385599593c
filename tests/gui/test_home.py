import pytest

from speller.gui.home import HomeWindow
from speller.gui.keyboards import KeyboardDialog
from speller.gui.personal import PersonalDialog
from speller.profile import personal, phrases
from speller.profile.profiles import Profile
from speller.settings.presets import load_preset
from tests.support import calibration


@pytest.fixture
def profile():
    Profile("<b>Kim").save(calibration("everyday"))
    return Profile("<b>Kim")


@pytest.mark.live
def test_a_text_that_cannot_be_spelt_is_explained(qtbot, profile):
    qtbot.addWidget(window := HomeWindow())
    window.goal.setText("☃")
    window.spell.click()
    assert "no key for '☃'" in window.message.text()


@pytest.mark.live
def test_a_damaged_profile_is_named_and_the_window_still_opens(qtbot, profile):
    (profile.folder / "calibration.npz").write_bytes(b"PK")
    qtbot.addWidget(window := HomeWindow())
    window.spell.click()
    assert "calibration.npz" in window.message.text()


@pytest.mark.live
def test_comfort_phrases_and_words_are_kept_in_the_profile(qtbot, profile, photograph):
    qtbot.addWidget(dialog := PersonalDialog(profile))
    dialog.show()
    dialog.sliders["display.contrast"].setValue(60)
    photograph(dialog, "comfort")
    dialog.phrases.setPlainText("Radio, please\n\nNo")
    for word in ("Zbigniew", "Typo"):
        dialog.word.setText(word)
        dialog.add.click()
    dialog.sought.setText("ty")
    dialog.words.selectAll()
    dialog.remove.click()
    dialog.word.setText("Zorv")
    dialog.save.click()
    assert personal.preset_for(profile, "everyday-4", ()).settings.display.contrast == 0.6
    assert phrases.phrase_groups(profile, "en")[0].phrases == ("Radio, please", "No")
    assert [word.form for word in profile.notebook.words()] == ["Zbigniew", "Zorv"]


@pytest.mark.live
def test_the_windows_speak_the_chosen_persons_language(qtbot, profile, photograph):
    Profile("Jürgen").save(calibration("everyday"))
    personal.keep_settings(Profile("Jürgen"), ["language=de"])
    qtbot.addWidget(window := HomeWindow())
    window.show()

    def choose(name):
        window.person.setCurrentText(name)
        window.person.activated.emit(window.person.currentIndex())
        return window.spell.text()

    assert (choose("<b>Kim"), choose("Jürgen")) == ("Start writing", "Schreiben")
    photograph(window, "home-de")
    window.settings.click()
    dialog = window.findChild(PersonalDialog)
    photograph(dialog, "comfort-de")
    assert dialog.save.text() == "Speichern"
    dialog.reject()
    window.goal.setText("☃")
    window.spell.click()
    assert "keine Taste für '☃'" in window.message.text()


@pytest.mark.live
def test_a_keyboard_is_chosen_by_its_picture(qtbot, profile, photograph):
    qtbot.addWidget(window := HomeWindow())
    window.show()

    def choose(name):
        window.keyboards.click()
        dialog = window.findChildren(KeyboardDialog)[-1]
        dialog.choices[name].click()
        photograph(dialog, "keyboards")
        dialog.use.click()
        return personal.preset_for(profile, None, ())

    assert choose("everyday-4").settings.layout == load_preset("everyday-4").settings.layout
    assert window.session is None
    assert choose("ring").name == "everyday-4"  # Until the ring is calibrated.
    assert window.session.answers.preset == "ring"
    window.session.close()
