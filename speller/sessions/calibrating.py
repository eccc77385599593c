"""The session that calibrates, and picks a keyboard for the person."""

import math
from dataclasses import replace

from speller.analysis import figures
from speller.calibration.calibrate import CalibrationResult, calibrate, cues
from speller.calibration.estimate import SpeedEstimate, estimate, evidence_of
from speller.catalogue import _
from speller.files import write_text
from speller.rig.rig import Rig
from speller.selection.system import build_system
from speller.sessions.job import Job, Result, known_headset, live_options, system_on
from speller.settings.presets import Preset
from speller.storage.profiles import Profile
from speller.writing.personal import KEYBOARDS

SSVEP = ("stimulus.kind=sinusoid", "stimulus.lowest=8", "stimulus.phase_step=0.35")
"""What turns any of the keyboards into SSVEP."""
CHIRP = "ssvep-chirp"
WEAK = 20.0
"""Characters a minute below which larger keys and the other flicker are worth a try."""


def best_keyboard(
    done: CalibrationResult, refresh_rate: float, choose: bool
) -> tuple[Preset, SpeedEstimate | None]:
    """The fastest accurate keyboard, of those whose keys are as large as the calibration's."""
    preset, evidence = done.calibration.preset, evidence_of(done.held)
    if evidence is None or not preset.settings.layout.spells:
        return preset, None
    presets = [preset]
    if choose and preset.name in KEYBOARDS and not preset.settings.stimulus.codes:
        larger = KEYBOARDS[KEYBOARDS.index(preset.name) + 1 :]
        presets += [replace(preset, name=name).overridden([f"layout={name}"]) for name in larger]
    found = [(p, estimate(build_system(p, refresh_rate), evidence)) for p in presets]
    return max(found, key=lambda pair: (pair[1].accuracy >= 0.9, pair[1].characters_per_minute))


def calibration_job(
    profile: Profile,
    preset: Preset,
    stream: str | None,
    attended: bool,
    choose: bool = False,
    beat: float = -math.inf,
) -> Job:
    """With `choose`, it picks the keyboard. It is saved only if its speed is above `beat`."""
    cues(build_system(preset))
    headset = known_headset(profile, calibrating=True)

    def run(rig: Rig) -> Result:
        done = calibrate(rig, system_on(rig, preset))
        chosen, expected = best_keyboard(done, rig.refresh_rate, choose)
        if saved := expected is None or expected.characters_per_minute > beat:
            setup = {**done.calibration.setup, "pins": dict(headset.pins)}
            profile.save(replace(done.calibration, preset=chosen, setup=setup))
            profile.notebook.put("keyboard", None if choose else chosen.name)
        plot = profile.folder / "chirp.svg" if done.swept and saved else None
        if plot and done.swept:
            write_text(
                plot,
                figures.chirp(
                    done.swept.frequencies,
                    done.swept.response,
                    chosen.settings.stimulus.frequencies or (),
                ),
            )
        return {
            **({"plot": str(plot)} if plot else {}),
            "profile": profile.name,
            "preset": chosen.name,
            "trials": len(done.calibration.trials),
            "seconds": done.seconds,
            "accuracy": done.accuracy,
            "expected_characters_per_minute": expected and expected.characters_per_minute,
            "expected_accuracy": expected and expected.accuracy,
            "saved": saved,
        }

    options = replace(live_options(preset.settings, stream, attended, profile), headset=headset)
    return Job(
        _("Calibrating {name}").format(name=profile.name),
        options,
        run,
        board=remembered_board(profile, stream),
    )


def remembered_board(profile: Profile, stream: str | None) -> str | None:
    return None if stream else profile.notebook.get("board")
