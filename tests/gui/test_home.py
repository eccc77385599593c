import pytest

from speller.gui.home import HomeWindow
from speller.gui.personal import PersonalDialog
from speller.procedures import personal
from speller.storage.profiles import Profile
from tests.support import calibration


@pytest.fixture
def profile():
    Profile("<b>Kim").save(calibration("everyday"))
    return Profile("<b>Kim")


@pytest.mark.live
def test_a_text_that_cannot_be_spelt_is_explained(qtbot, profile):
    qtbot.addWidget(window := HomeWindow())
    window.goal.setText("€")
    window.spell.click()
    assert "no key for '€'" in window.message.text()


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
    dialog.words.selectAll()
    dialog.remove.click()
    dialog.save.click()
    assert personal.preset_for(profile, "everyday-4", ()).settings.display.contrast == 0.6
    assert personal.phrases(profile, "en") == ["Radio, please", "No"]
    assert [word.form for word in profile.notebook.words()] == ["Zbigniew"]
