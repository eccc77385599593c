"""One stretch of flicker, and the EEG that it evoked."""

from dataclasses import dataclass, replace

from speller.signals import Block
from speller.stimulus.codebook import Codebook, Flips


@dataclass(frozen=True)
class Trial:
    """One stretch of flicker with its EEG, and the key that was looked at.

    Times count from the onset, and earlier samples are context. `key` is None at rest. The gaze is
    on the key from `look_start` on. What it did before is unknown.
    """

    block: Block
    srate: float
    codebook: Codebook
    flips: Flips
    key: int | None
    look_start: float = 0

    @property
    def seconds(self) -> float:
        """How long the EEG lasts from the onset."""
        return float(self.block.times[-1]) + 1 / self.srate

    def cut(self, seconds: float) -> "Trial":
        """The trial up to so many seconds after the onset."""
        return replace(self, block=self.block.split(seconds)[0], flips=self.flips.split(seconds)[0])

    def with_channels(self, channels: list[int]) -> "Trial":
        return replace(self, block=Block(self.block.times, self.block.eeg[:, channels]))
