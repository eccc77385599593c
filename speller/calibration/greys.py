"""Matching a steady grey to a carrier, so that its fades cannot be seen. Schlör 2021, 5.3."""

import math
import queue
from contextlib import closing, suppress

import numpy as np

from speller.catalogue import _
from speller.display import messages
from speller.display.process import StimulusProcess
from speller.errors import RunError
from speller.rig import notices
from speller.settings.schema import DisplaySettings, StimulusSettings
from speller.stimulus.codebook import Codebook
from speller.stimulus.kinds import carrier
from speller.stimulus.scene import Patch, Scene, square

GREYS = (128, 202)
"""The greys, of 255, that a gamma from 1 to 3 makes of half the light."""


def gamma_for(grey: int) -> float:
    """The gamma of a screen on which this grey, of 255, gives half the light."""
    return round(math.log(0.5) / math.log(grey / 255), 3)


def match_grey(display: DisplaySettings) -> dict[str, float]:
    """Let the person adjust a steady grey square until it looks like the carrier to its right.

    Returns that grey, and the screen's gamma that follows from it.
    """
    reports: queue.Queue[messages.Report] = queue.Queue()
    grey, codebook, rate = round(255 * 0.5 ** (1 / display.gamma)), None, 0.0
    with closing(StimulusProcess(messages.Setup(display, (960, 540), 120), reports.put)) as screen:
        while True:
            report: messages.Report | None = None
            with suppress(queue.Empty):
                report = reports.get(timeout=0.5)
            screen.send(messages.Feedback())
            match report:
                case messages.Ready(refresh_rate=rate):
                    carrier.build(StimulusSettings(), 1, rate)  # Refuses a slow screen.
                    screen.send(messages.Show(notices.asking(notices.flicker_warning())))
                case messages.Pressed("space") if not rate:
                    pass  # The warning has not been shown yet.
                case messages.Pressed("space") if codebook:
                    return {"grey": grey, "gamma": gamma_for(grey)}
                case messages.Pressed("space" | "up" | "down" as key) if codebook or key == "space":
                    grey = int(np.clip(grey + {"up": 1, "down": -1}.get(key, 0), *GREYS))
                    codebook = Codebook(np.array([[0.5, 0.5], [0, 1]]), rate)
                    look = DisplaySettings(gamma=gamma_for(grey), key_size=1)
                    patches = (Patch(square(0.4, -0.2), 0), Patch(square(0.4, 0.2), 1))
                    status = _(
                        "Make both squares alike with ↑ and ↓, then press space. Grey: {grey}"
                    ).format(grey=grey)
                    screen.send(messages.Show(Scene(patches, status=status, look=look), codebook))
                case messages.Pressed("escape" | "halt" | "close"):
                    raise RunError(_("Stopped. Nothing was changed."))
                case messages.Ended(cause):
                    raise RunError(notices.no_window(cause))
