"""The SSVEP wizard's first two phases, which choose a person's frequencies. Dissertation 4.4."""

from dataclasses import replace

import numpy as np

from speller.decoding.ranking import alpha_clash, candidates_for, strengths, two_circles
from speller.decoding.trial import Trial
from speller.errors import InputError, NoResponse
from speller.keyboard import labels
from speller.procedures.montage import sound_channels
from speller.procedures.system import System, build_system
from speller.procedures.trials import record
from speller.rig.events import Progress, Speak
from speller.rig.rig import Rig
from speller.stimulus.circles import mixed_circle
from speller.stimulus.codebook import Codebook
from speller.stimulus.scene import Scene
from speller.stimulus.ssvep import free_set, square_waves

SECONDS, PAUSE = 10.2, 2.0


def chooses_frequencies(system: System) -> bool:
    stimulus = system.settings.stimulus
    free = stimulus.kind == "divisors" and not (stimulus.frequencies or stimulus.codes)
    return free and system.settings.calibration.choose_frequencies


def choose_frequencies(rig: Rig, system: System) -> System:
    """The system with the frequencies to which the person responds most strongly."""
    count, language = len(system.codebook), system.settings.language
    frequencies, divisors = candidates_for(rig.refresh_rate, count)
    if not frequencies:
        raise InputError(
            f"The wizard cannot choose {count} frequencies. Give stimulus.frequencies."
        )

    def phase(name: str, scene: Scene, codebook: Codebook, cue: int | None) -> Trial:
        instruction = labels.name(name, language)
        rig.emit(Speak(instruction))
        rig.show(scene := replace(scene, status=instruction))
        rig.wait(PAUSE)
        trial = record(rig, scene, codebook, cue, SECONDS)
        if not (sound := list(sound_channels(rig.source.channels, [trial]))):
            raise NoResponse("No electrode gives a usable signal. Check the headset's fit.")
        return trial.with_channels(sound)

    rig.emit(Progress("Testing the alpha rhythm"))
    closed = phase("close-eyes", Scene(), Codebook(np.zeros((1, 1)), rig.refresh_rate), None)
    rig.emit(Speak(labels.name("open-eyes", language)))
    # Those in the alpha rhythm are not shown, and are chosen only if no set can do without them.
    shares = dict.fromkeys(alpha_clash(closed, frequencies), 0.0)
    rig.emit(Progress("Ranking the frequencies"))
    for circle in two_circles([f for f in frequencies if f not in shares]):
        waves = square_waves(np.array(circle), rig.refresh_rate)
        codebook = replace(waves, mixing=np.full((1, len(circle)), 1 / len(circle)))
        found = strengths(phase("circle", mixed_circle(len(circle)), codebook, 0), circle)
        shares |= zip(circle, found, strict=True)
    best = free_set(sorted(shares, key=lambda frequency: -shares[frequency]), count)
    kind = "divisors" if divisors else "approximation"
    chosen = [f"stimulus.kind={kind}", f"stimulus.frequencies={[round(f, 4) for f in best]}"]
    return build_system(system.preset.overridden(chosen), rig.refresh_rate)
