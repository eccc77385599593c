"""Which of the everyday keyboards a person will be fastest on."""

from speller.calibration.calibrate import CalibrationResult
from speller.calibration.estimate import SpeedEstimate, estimate, evidence_of
from speller.selection.system import build_system
from speller.settings.flickers import keyboard_of
from speller.settings.presets import Preset
from speller.settings.ways import KEYBOARDS, with_keyboard

FAST_ENOUGH = 25.0
"""Characters a minute from which no other keyboard is tried: larger keys give hardly more."""
ACCURATE = 0.9


def best_keyboard(
    done: CalibrationResult, refresh_rate: float, choose: bool
) -> tuple[Preset, SpeedEstimate | None]:
    """The fastest accurate keyboard, of those whose keys are as large as the calibration's."""
    preset, evidence = done.calibration.preset, evidence_of(done.held)
    if evidence is None or not preset.settings.layout.spells:
        return preset, None

    def merit(expected: SpeedEstimate) -> tuple[bool, float]:
        return expected.accuracy >= ACCURATE, expected.characters_per_minute

    found, name = (
        [(preset, estimate(build_system(preset, refresh_rate), evidence))],
        keyboard_of(preset.name),
    )
    open_to_choice = choose and name in KEYBOARDS and not preset.settings.stimulus.codes
    if open_to_choice and merit(found[0][1]) < (True, FAST_ENOUGH):
        larger = [with_keyboard(preset, other) for other in KEYBOARDS[KEYBOARDS.index(name) + 1 :]]
        found += [(p, estimate(build_system(p, refresh_rate), evidence)) for p in larger]
    return max(found, key=lambda pair: merit(pair[1]))
