"""A person who writes freely by any way in, with wishes of their own, on the virtual clock."""

from dataclasses import replace

from speller.profile.personal import preset_for
from speller.profile.profiles import Profile
from speller.rig.rig import Stopped
from speller.rig.simulated import SimulatedRig
from speller.selection import selectors
from speller.selection.request import Ending
from speller.selection.system import build_system
from speller.sessions.simulate import make_participant
from speller.sessions.spelling import spell_on
from tests.support import calibration
from tests.writing.wishes import route_to

WAYS = {
    "tracker": ("everyday", "input.kind=tracker"),
    "hybrid": ("everyday", "input.kind=hybrid"),
    "two keys": ("everyday-2",),
    "up and down": ("everyday-2", "input.axis=vertical"),
    "one light": ("everyday-1",),
    "one switch": ("everyday", "input.kind=switch"),
    "two switches": ("everyday", "input.kind=switch", "input.switches=2"),
    "two keys by tracker": ("everyday-2", "input.kind=tracker"),
}
OFF_THE_KEYBOARD = {"wake": 0, "write": 0, "call-awake": 1, "answer-yes": 0, "answer-no": 1}


class Wishing:
    """Cues a real selector with the day's wishes: those of `route_to`, or one OFF_THE_KEYBOARD.

    "call" waits for Call for help to come up, None does nothing, and a function is called.
    """

    def __init__(self, selector, keyboard, day):
        self._selector, self._keyboard, self._day = selector, keyboard, day

    def __getattr__(self, name):
        return getattr(self._selector, name)

    def select(self, rig, request):
        wishes, selector = self._day.wishes, self._selector
        while wishes and callable(wishes[0]):
            wishes.pop(0)(self._day)
        if not wishes or rig.now() > self._day.seconds:
            raise Stopped
        if (
            request.leaving is not None
            or request.scene.cue is not None
            or (wish := wishes[0]) is None
        ):
            return selector.select(rig, request)
        if wish == "call":
            cue, is_last = None, True
        elif wish in OFF_THE_KEYBOARD:
            cue, is_last = OFF_THE_KEYBOARD[wish], True
        else:
            route = route_to(self._keyboard, wish)
            cue, is_last = route.key, route.selections == 1
        selection = selector.select(rig, replace(request, cue=cue, wants_help=wish == "call"))
        self._day.answers += (
            (selection.key is not None) if selection.answers is None else selection.answers
        )
        if selection.key not in (None, cue):
            wishes.insert(0, "undo")
        elif is_last and (selection.key is not None or selection.ending is Ending.CALL):
            wishes.pop(0)
        return selection


class Day(selectors.Selectors):
    """One session. It makes the selectors, so that those of another way in have the wishes too."""

    def __init__(self, way, wishes, seconds=900, gaze="direct", alter=lambda rig: None):
        self.profile, (name, *overrides) = Profile("Kim"), WAYS.get(way, way) or (None,)
        if not self.profile.calibrated:
            self.profile.save(calibration("everyday"))
        super().__init__(self.profile.calibration(), self.profile)
        self.wishes, self.seconds, self.answers, self.events = list(wishes), seconds, 0, []
        self.rig = rig = SimulatedRig(
            make_participant("strong", 4, gaze), listener=self.events.append
        )
        self.scenes, self.codebooks, flicker = [], [], rig.flicker

        def noting(scene, codebook, cue):
            self.scenes.append(scene)
            self.codebooks.append(codebook)
            flicker(scene, codebook, cue)

        def reading(read=rig.read):
            if rig.now() > seconds:
                raise Stopped
            return read()

        rig.flicker, rig.read = noting, reading
        alter(rig)
        system = build_system(preset_for(self.profile, name, overrides))
        selector = self.make(rig, system)
        self.text = spell_on(rig, system, selector, None, self.profile, selectors=self)["text"]

    def make(self, rig, system):
        self.keyboard, self.settings = system.keyboard, system.settings
        return Wishing(super().make(rig, system), system.keyboard, self)

    def said(self, kind):
        return [event.text for event in self.events if isinstance(event, kind)]
