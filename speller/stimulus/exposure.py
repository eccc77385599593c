"""How much flicker a keyboard puts before the eye. These are facts, and no measure of safety."""

from dataclasses import dataclass

import numpy as np

from speller.catalogue import N_
from speller.settings.schema import DisplaySettings
from speller.stimulus.codebook import Codebook
from speller.stimulus.scene import ASPECT, KEYS, Patch, Scene

RED = N_("Saturated red provokes seizures more than any other colour. Choose another.")
BAND = N_(
    "Some keys flash 15 to 25 times a second at strong contrast, which provokes seizures most. "
    "Gentle spots, less contrast and smaller keys flash less."
)


@dataclass(frozen=True)
class Exposure:
    """How fast, how large and how strong a keyboard's flicker is, and the warnings that it earns.

    `flashes_per_second` is the fastest key's, and `area` a share of the window.
    """

    flashes_per_second: float
    area: float
    contrast: float
    warnings: tuple[str, ...]


def _area(patch: Patch, display: DisplaySettings) -> float:
    width, height = patch.rect.width * ASPECT, patch.rect.height
    side = min(width, height)
    if sector := patch.sector:
        return float(
            np.pi * side**2 / 4 * (sector.outer**2 - sector.inner**2) * (sector.end - sector.start)
        )
    margin = side * (1 - display.key_size)
    return float(
        np.pi * (side - margin) ** 2 / 4
        if display.shape == "disc"
        else (width - margin) * (height - margin)
    )


def exposure(scene: Scene, codebook: Codebook, display: DisplaySettings) -> Exposure:
    """Measure the flicker of a scene with these codes and display settings."""
    light, flashes = codebook.shown, []
    for steps in np.diff(light, append=light[:, :1]):
        directions = np.sign(steps[np.abs(steps) > 1e-4])
        flashes.append(float((directions != np.roll(directions, 1)).sum() / 2 / codebook.cycle))
    lit = (patch for patch in scene.patches if patch.code is not None and not patch.still)
    area = sum(_area(patch, display) for patch in lit) / ASPECT * KEYS.width * KEYS.height
    contrast, (red, green, blue) = display.contrast * float(np.ptp(light)), display.tint
    strong = contrast > 0.5 and not codebook.segment and any(14.5 <= rate <= 25 for rate in flashes)
    warnings = []
    if red > 0 and red >= 0.8 * (red + green + blue):
        warnings.append(RED)
    if strong:
        warnings.append(BAND)
    return Exposure(round(max(flashes), 1), round(area, 2), round(contrast, 2), tuple(warnings))
