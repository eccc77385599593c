"""A participant who writes freely, on the virtual clock."""

from speller.keyboard.planning import routes
from speller.rig.rig import Stopped
from speller.rig.simulated import SimulatedRig
from speller.selection.select import EegSelector
from speller.selection.system import build_system
from speller.sessions.simulate import make_participant
from speller.sessions.spelling import spell_on
from speller.settings.presets import load_preset
from speller.storage.profiles import Profile
from tests.support import calibration

ASLEEP = {None: None, "wake": 0, "help-asleep": 1}


class Wanting(SimulatedRig):
    """A participant with wishes of their own: what boxes type, do or show, or one of ASLEEP."""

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
        if (wish := self._wishes[0]) in ASLEEP:
            return super().flicker(scene, codebook, ASLEEP[self._wishes.pop(0)])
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
