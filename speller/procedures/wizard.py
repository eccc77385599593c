"""What the wizard does: calibrate and pick a keyboard, and start a day's spelling."""

import math
from collections.abc import Sequence
from dataclasses import replace

from speller.acquisition.streams import list_streams
from speller.analysis import figures
from speller.errors import NoResponse
from speller.files import write_text
from speller.keyboard import labels
from speller.procedures.calibrate import Calibrated, calibrate, cues
from speller.procedures.estimate import Estimate, estimate, evidence_of
from speller.procedures.jobs import Job, Result, live_options, spell_on, spelling_job, system_on
from speller.procedures.montage import quality_now
from speller.procedures.select import EegSelector, Request
from speller.procedures.spell import Tally, spell
from speller.procedures.system import System, build_system
from speller.rig.advice import advice
from speller.rig.events import Progress, Speak
from speller.rig.rig import Rig, Stopped
from speller.settings.presets import Preset
from speller.storage.profiles import Profile

KEYBOARDS = ("everyday", "everyday-8", "everyday-4")
"""From small keys to large. Each is the name of a preset and of its layout."""
SSVEP = ("stimulus.kind=sinusoid", "stimulus.lowest=8", "stimulus.phase_step=0.35")
"""What turns any of them into SSVEP."""
CHIRP = "ssvep-chirp"
WEAK = 20.0
"""Characters a minute below which larger keys and the other flicker are worth a try."""
PRACTICE, CHECK = 90.0, 8.0


def best_keyboard(
    done: Calibrated, refresh_rate: float, choose: bool
) -> tuple[Preset, Estimate | None]:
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

    def run(rig: Rig) -> Result:
        done = calibrate(rig, system_on(rig, preset))
        chosen, expected = best_keyboard(done, rig.refresh_rate, choose)
        if saved := expected is None or expected.characters_per_minute > beat:
            profile.save(replace(done.calibration, preset=chosen))
        plot = profile.folder / "chirp.svg" if done.swept and saved else None
        if plot and done.swept:
            write_text(plot, figures.chirp(done.swept, chosen.settings.stimulus.frequencies or ()))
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

    options = live_options(preset.settings, stream, attended, profile)
    return Job(f"Calibrating {profile.name}", options, run, board=remembered_board(profile, stream))


def remembered_board(profile: Profile, stream: str | None) -> str | None:
    return None if stream else profile.notebook.get("board")


def usual_stream(profile: Profile) -> str | None:
    """The stream of the set-up, if it is running. Otherwise any one will do."""
    name = profile.notebook.get("stream")
    return name if name and any(name in (s.name, s.identity) for s in list_streams()) else None


def daily_job(profile: Profile, preset: Preset, stream: str | None, first: bool) -> Job:
    """Spell, after a practice on the `first` day, and otherwise after a short check."""
    job, calibration = spelling_job(profile, preset, stream, True), profile.calibration()

    def run(rig: Rig) -> Result:
        system = system_on(rig, preset)
        selector = EegSelector(system, rig, calibration, profile)
        try:
            (practise if first else check_fit)(rig, system, selector)
        except Stopped:
            return Tally(len(system.codebook)).figures()
        rig.emit(Speak(labels.name("your-turn", preset.settings.language)))
        return spell_on(rig, system, selector, None, profile)

    return replace(job, run=run, plain=True)


def practise(rig: Rig, system: System, selector: EegSelector) -> None:
    if system.settings.layout.spells:
        rig.emit(Speak(labels.name("practice", system.settings.language)))
        word = labels.name("practice-word", system.settings.language).split()[0]
        spell(rig, system, selector, Tally(len(system.codebook), word, limit=PRACTICE, guided=True))


def check_fit(rig: Rig, system: System, selector: EegSelector) -> None:
    """Cue keys until two were selected rightly. Raises if two were not."""
    instruction = labels.name("cued", system.settings.language)
    scene, right = replace(system.keyboard.calibration_scene(), status=instruction), list[bool]()
    keys: Sequence[int] = scene.keys
    rig.emit(Progress("Checking the headset"))
    rig.emit(Speak(instruction))
    while right.count(True) < 2 and right.count(False) < 2:
        cued = replace(scene, cue=keys[(2 * len(right) + 1) * len(keys) // 6])
        rig.show(cued)
        rig.wait(1.5 if right else 2.5)
        right.append(selector.select(rig, Request(cued, cued.cue, CHECK)).key == cued.cue)
        selector.taken(mends=not right[-1])
    if right.count(True) < 2:
        causes = " ".join(advice(quality_now(rig).unusable, system.settings.language))
        raise NoResponse(
            f"The keys are not recognised today. {causes or 'Put the headset on as it was.'} "
            "Then try again, or calibrate again."
        )
