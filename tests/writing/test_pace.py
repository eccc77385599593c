from dataclasses import replace

from speller.profile import personal
from speller.profile.profiles import Profile
from speller.rig.events import Selected
from speller.stimulus.scene import Scene
from tests.support import calibration
from tests.writing.wishes import session


def test_the_person_sets_the_speed_and_the_profile_keeps_it():
    def dwell(preset=None):
        return personal.preset_for(Profile("Kim"), preset, ()).settings.stopping.dwell

    rig = session("faster", "faster", "slower", "faster", "undo", "done", *"OO")
    assert (rig.text, dwell(), dwell("everyday-8")) == ("Oo", 0.5, 0.5)
    assert "Speed 8 of 12  ·  Volume 6 of 7  ·  Talking 4 of 7  ·  Flicker 10 of 10" in {
        event.status for event in rig.events if isinstance(event, Scene)
    }
    assert dwell("maze") == dwell("cvep-32") == 0


def test_slower_takes_effect_at_once():
    def seconds(*wishes):
        events = session(*wishes, *"QZX").events
        return min([event.seconds for event in events if isinstance(event, Selected)][-3:])

    assert 1.5 * seconds() < seconds(*["slower"] * 5, "done")


def test_one_who_wrote_on_checks_with_bayes_is_calibrated_on_that_again():
    made = calibration("everyday-checks")
    (profile := Profile("Kim")).save(replace(made, preset=replace(made.preset, name="checks-4")))
    assert personal.fresh_preset(profile, "checks-4", ()).settings.decoder.name == "bayes"
    assert personal.fresh_preset(Profile("New"), "checks-4", ()).settings.decoder.name == "cca"
