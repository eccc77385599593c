import pytest

from speller.display import messages
from speller.display.process import StimulusProcess
from speller.settings.schema import DisplaySettings
from tests.support import until


class Window:
    """The real stimulus process, with its reports in a list."""

    def __init__(self):
        self.reports = []
        self.serial = 0
        self.screen = StimulusProcess(
            messages.Setup(DisplaySettings(), (640, 360), probe=True), self.reports.append
        )
        self.ready = until(lambda: self.of(messages.Ready) or self.of(messages.Ended))[0]

    def of(self, kind):
        return [report for report in list(self.reports) if isinstance(report, kind)]

    def flicker(self, scene, codebook, frames):
        """Start the flicker, and return its flips once it has reached a frame."""
        self.reports.clear()
        self.serial += 1
        self.screen.send(messages.Halt(False))
        self.screen.send(messages.Show(scene, codebook, self.serial))

        def flips():
            self.screen.send(messages.Feedback())
            shown = [flip for flip in self.of(messages.Flip) if flip.serial == self.serial]
            return shown and shown[-1].frame >= frames and shown

        return until(flips)


@pytest.fixture(scope="module")
def window(screen):
    window = Window()
    yield window
    window.screen.close()
