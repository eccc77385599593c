"""Which of a stream's channels the decoder gets, in which order and unit."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from speller.acquisition.channels import matched, worth_decoding
from speller.acquisition.quality import UNUSABLE, Quality, assess
from speller.catalogue import _
from speller.decoding.trial import Trial
from speller.errors import InputError
from speller.rig.rig import Rig
from speller.signals import Array, Block, Source

CHECKED_TRIALS, MOST_UNUSABLE = 8, 0.3
"""A channel is judged on so many trials, and may be unusable in this share, as in a cough."""


def quality_now(rig: Rig) -> Quality:
    """The quality of each channel, in the rig's last seconds of EEG."""
    return assess(rig.recent().eeg, rig.source.srate, rig.source.channels)


def sound_channels(channels: tuple[str, ...], trials: list[Trial]) -> dict[int, float]:
    """The channels worth decoding that were usable in most trials, each with its level."""
    some = trials[:: max(1, len(trials) // CHECKED_TRIALS)]
    checks = [assess(trial.block.eeg, trial.srate, channels) for trial in some]
    return {
        n: float(np.median([check.levels[n] for check in checks]))
        for n in worth_decoding(channels)
        if np.mean([check.states[n] in UNUSABLE for check in checks]) < MOST_UNUSABLE
    }


@dataclass(frozen=True)
class Montage:
    """Picks the decoder's channels out of a block, and scales them to the calibration's unit.

    `calibrated` and `live` are the same channels, in the calibration and in the stream.
    """

    calibrated: tuple[int, ...]
    live: tuple[int, ...]
    scale: float = 1

    def __call__(self, block: Block) -> Block:
        return Block(block.times, self.scale * block.eeg[:, self.live])


class ChannelMatch:
    """A calibration's channels, found in a stream. With no trials, the stream's own."""

    def __init__(self, source: Source, names: tuple[str, ...], trials: list[Trial]) -> None:
        self.levels = sound_channels(names, trials) if trials else {}
        wanted = list(self.levels) if trials else worth_decoding(names)
        found = matched(names, source.channels)
        self.places = {n: found[n] for n in wanted if n in found}
        self.missing = [names[n] for n in wanted if n not in found]
        self.everything = tuple(wanted)
        if len(self.missing) * 2 > len(wanted) or not wanted:
            raise InputError(
                _(
                    '"{name}" lacks the calibrated channels {missing}. Use the same headset, or '
                    "calibrate again."
                ).format(name=source.name, missing=", ".join(self.missing))
            )

    def montage(self, quality: Quality) -> Montage:
        """The usable channels, in the calibration's unit."""
        places = {n: at for n, at in self.places.items() if quality.states[at] not in UNUSABLE}
        with np.errstate(all="ignore"):
            ratios: Array = np.log10(
                [self.levels.get(n, np.nan) / quality.levels[at] for n, at in places.items()]
            )
        ratios = ratios[np.isfinite(ratios)]
        # Units differ by thousands, and no headset's fit changes the level thirtyfold.
        scale = 1000.0 ** round(np.median(ratios) / 3) if len(ratios) else 1
        return Montage(tuple(places), tuple(places.values()), scale)

    def montage_of(self, live: Collection[int], scale: float) -> Montage:
        """The calibrated channels that are among these of the stream."""
        places = {n: at for n, at in self.places.items() if at in live}
        return Montage(tuple(places), tuple(places.values()), scale)
