"""The set-up for a person whose gaze does not reach the keys that were tried first."""

from dataclasses import replace

from speller.calibration.calibrate import calibrate
from speller.calibration.gentlest import Search
from speller.errors import LateFrames, NoResponse
from speller.rig.events import Restyled
from speller.rig.rig import Rig
from speller.selection.reach import first_working
from speller.selection.selectors import Selectors
from speller.selection.system import build_system
from speller.settings.presets import Preset
from speller.settings.ways import ONE_LIGHT, Way

ALL_REACHED = 0.9
"""The share of held-out trials from which on the gaze has evidently reached the framed keys."""


def way_within_reach(rig: Rig, preset: Preset, search: Search) -> Way | None:
    """A way with fewer keys that works, if the search has failed or has met keys out of reach.

    One light asks least of a gaze, so a calibration on that shows whether there is any response.
    With it, each keyboard is tried in turn. The flicker is one that has been shown already.
    """
    own, kept, last = Way.of(preset), search.kept, search.kept or search.tried[-1]
    reached = (
        kept and kept.done and (kept.done.accuracy is None or kept.done.accuracy >= ALL_REACHED)
    )
    if reached or isinstance(last.failure, LateFrames) or not own.steps_down():
        return None
    preset = last.flicker.on(preset)
    light = replace(own, keyboard=ONE_LIGHT).on(preset)
    rig.emit(Restyled(light.settings.display))
    try:
        made = calibrate(rig, build_system(light, rig.refresh_rate), patient=False).calibration
    except NoResponse:
        return None
    ways = [own, *own.steps_down()] if kept else own.steps_down()
    working = first_working(rig, build_system(preset, rig.refresh_rate), Selectors(made), ways)
    return working.way if working and working.way != own else None
