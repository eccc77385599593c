import psutil
import pytest

from speller.gui.home import HomeWindow
from speller.simulation.people import PEOPLE, simulate
from speller.simulation.performer import Performer
from speller.storage.profiles import Profile
from tests.support import calibration, gone

pytestmark = pytest.mark.live


@pytest.fixture
def window(qtbot):
    Profile("<b>Kim").save(calibration("cvep-32", "calibration.trials=16"))
    window = HomeWindow(["display.width=640"])
    qtbot.addWidget(window)
    window.show()
    return window


def test_a_text_that_cannot_be_spelt_is_explained(window):
    window.goal.setText("€")
    window.spell.click()
    assert "no key for '€'" in window.message.text()


def test_a_session_starts_from_the_home_window_and_closing_it_ends_everything(window, qtbot):
    headset = Performer(simulate(PEOPLE["strong"], name="Test headset"))
    try:
        qtbot.waitUntil(lambda: window.headset.currentData() == "Test headset", timeout=20000)
        before = set(psutil.Process().children())
        window.spell.click()
        session = window.session
        qtbot.waitUntil(lambda: "Go on" in session.go_on.text(), timeout=60000)
        started = [
            p for p in set(psutil.Process().children()) - before if "spawn_main" in str(p.cmdline())
        ]
        session.close()
        qtbot.waitUntil(window.isVisible, timeout=20000)
    finally:
        headset.close()
    assert started
    assert gone(started)
