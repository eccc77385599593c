"""Writing goes on, or the caregiver is called, when the screen's rate changes."""

import contextlib

import pytest

from speller.errors import InputError
from speller.profile import personal
from speller.profile.profiles import Profile
from speller.rig.events import Alarm, Notice
from speller.rig.rig import ScreenChanged, Stopped
from speller.selection.select import EegSelector
from speller.sessions.spelling import own_system_on, spell_on
from speller.settings.flickers import CARRIER, GENTLE, STYLES
from tests.support import calibration
from tests.writing.wishes import Wanting


class Changing(Wanting):
    """A screen that has each of `rates` in turn: after the first letter, and after each alarm."""

    attended = True

    def __init__(self, wishes, rates):
        super().__init__(None, wishes)
        self.refresh_rate, *self._rates = rates
        self.shown, self._changes = [], True

    def flicker(self, scene, codebook, cue):
        if self._changes and self._keyboard.text and self._rates:
            self.refresh_rate, self._changes = self._rates.pop(0), False
            raise ScreenChanged("Changed.")
        self.shown.append((self.refresh_rate, codebook.style, round(codebook.frame_rate)))
        super().flicker(scene, codebook, cue)

    def emit(self, event):
        super().emit(event)
        if isinstance(event, Alarm):
            if not self._rates:
                raise Stopped
            self.refresh_rate = self._rates.pop(0)


def write(rates, carrier=True, fallback=None):
    profile, rig = Profile("Kim"), Changing("AB", rates)
    made = calibration("everyday", *STYLES["carrier"]) if carrier else calibration("everyday")
    profile.save(made, [calibration("everyday-gentle")])
    with profile.changing() as preferences:
        preferences.fallback = fallback
    system = own_system_on(rig, personal.preset_for(profile, None, ()), profile)
    rig._keyboard = system.keyboard
    with contextlib.suppress(Stopped):
        spell_on(rig, system, EegSelector(system, rig, made, profile), None, profile)
    return rig, system.keyboard.text, list(dict.fromkeys(rig.shown))


@pytest.mark.slow
@pytest.mark.parametrize("rate", [60, 144])
def test_a_carrier_gives_way_to_the_agreed_fallback_for_that_session(rate):
    rig, text, shown = write([120, rate], fallback=GENTLE)
    assert (text, [each[:2] for each in shown]) == ("Ab", [(120, "carrier"), (rate, "textured")])
    assert (rig.said(Alarm), "agreed in its place" in rig.said(Notice)[-1]) == ([], True)
    assert personal.Flicker.of(personal.preset_for(Profile("Kim"), None, ()).settings) == CARRIER


def test_with_no_fallback_nothing_flickers_and_the_alarm_sounds_until_the_rate_is_back():
    rig, text, shown = write([120, 60, 120])
    assert (text, shown) == ("Ab", [(120, "carrier", 120)])
    assert ["Set it back to 120 Hz" in told for told in rig.said(Alarm)] == [True]


def test_a_carrier_that_still_fits_goes_on():
    assert write([120, 240])[1:] == ("Ab", [(120, "carrier", 120), (240, "carrier", 120)])


def test_any_other_flicker_is_fitted_to_the_new_rate():
    assert write([60, 75], carrier=False)[1:] == ("Ab", [(60, "plain", 60), (75, "plain", 75)])


def test_a_day_that_begins_on_a_slow_screen_begins_with_the_fallback():
    assert write([60], fallback=GENTLE)[1:] == ("Ab", [(60, "textured", 60)])
    Profile("Kim").delete()
    with pytest.raises(InputError, match="needs a screen of 120 Hz"):
        write([60])
