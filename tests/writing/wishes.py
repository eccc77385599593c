"""A participant who writes freely, on the virtual clock."""

from dataclasses import replace

from speller.keyboard.planning import routes
from speller.profile.personal import preset_for
from speller.profile.profiles import Profile
from speller.rig.events import Selected
from speller.rig.rig import Stopped
from speller.rig.simulated import SimulatedRig
from speller.selection.request import IdealSelector, Selection
from speller.selection.select import EegSelector
from speller.selection.system import build_system
from speller.sessions.simulate import make_participant
from speller.sessions.spelling import spell_on
from speller.settings.presets import load_preset
from speller.simulation.people import absent
from tests.support import calibration

ASLEEP = {None: None, "wake": 0, "help-asleep": 1, "answer-yes": 0, "answer-no": 1}


def route_to(keyboard, wish):
    """A wish is what a box types, does or shows, or a pair of what it does and shows."""
    found = routes(keyboard)
    for fits in (
        lambda box: wish in (box.type, box.do, (box.do, box.label)),
        lambda box: wish == box.label,
    ):
        if route := next((route for route in found if fits(route.box)), None):
            return route
    # It may be further down a list.
    kind = wish[0] if isinstance(wish, tuple) else None
    if not any(box.do == kind for box in keyboard.keys().values()):
        return replace(next(route for route in found if route.box.do == kind), selections=9)
    return replace(next(route for route in found if route.box.do == "more"), selections=9)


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
        if "look away" in scene.status:
            return super().flicker(scene, codebook, None)
        if (wish := self._wishes[0]) in ASLEEP:
            return super().flicker(scene, codebook, ASLEEP[self._wishes.pop(0)])
        route = route_to(self._keyboard, wish)
        self._granting = route.selections == 1
        return super().flicker(scene, codebook, route.key)

    def emit(self, event):
        if isinstance(event, Selected) and event.key is not None and self._granting:
            del self._wishes[0]
        super().emit(event)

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


class Sure(IdealSelector):
    """Takes the wished key with no EEG. `counts` has the selections that each wish took."""

    def __init__(self, system, wishes):
        super().__init__(system)
        self._keyboard, self._wishes, self.counts = system.keyboard, list(wishes), [0]

    def select(self, rig, request):
        while self._wishes and callable(self._wishes[0]):
            self._wishes.pop(0)()
        if not self._wishes:
            raise Stopped
        route = route_to(self._keyboard, self._wishes[0])
        self.counts[-1] += 1
        assert self.counts[-1] < 60, f"{self._wishes[0]} is out of reach"
        if route.selections == 1:
            self._wishes.pop(0)
            self.counts.append(0)
        return Selection(route.key, 1)


def sure_session(*wishes, preset=None, name="Kim", overrides=(), rigs=None, goal=None):
    """A wish that is a function is called between two selections. The rig is added to `rigs`."""
    profile = Profile(name)
    system = build_system(preset_for(profile, preset, overrides))
    events, selector = [], Sure(system, wishes)
    rig = SimulatedRig(absent(), listener=events.append)
    rig.show = events.append
    if rigs is not None:
        rigs.append(rig)
    rig.text = spell_on(rig, system, selector, goal, profile)["text"]
    rig.events, rig.counts, rig.keyboard = events, selector.counts[:-1], system.keyboard
    rig.said = lambda kind: [event.text for event in events if isinstance(event, kind)]
    return rig


def keys(text):
    """The keys for a text, whatever its case."""
    return [letter if letter == "ß" else letter.upper() for letter in text]
