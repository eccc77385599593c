"""Two faults of cheap equipment, found in the EEG itself: strong hum, and a clock that is off."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

import numpy as np

from speller.decoding.bayesian import noise
from speller.decoding.bayesian.evidence import EvidenceStep, Scorer
from speller.decoding.decoder import GazeReading, Reading
from speller.decoding.gaze import Looks
from speller.decoding.methods.filters import NOTCHABLE_SHARE, USED_SHARE, Filter, Hold, notch
from speller.decoding.trial import Trial
from speller.signals import CONTEXT, Array, Block
from speller.stimulus.codebook import Flips

STRONG_HUM = 3000.0
"""The power from which hum is strong, as a multiple of that of the EEG at 20 to 40 Hz. Mains is
never quite at its nominal frequency, so some passes one notch. That did no harm on recordings of up
to 2,500, and much from 25,000."""
FURTHER_NOTCHES = 2
"""How many notches are added for strong hum. Each takes hum that is 0.3 % off its frequency down
tenfold, and two suffice for 600 µV."""
_SHORTEST_SECONDS = 0.25
"""The least EEG in which 50 Hz can be told from 60 Hz, and both from the band below."""
_JUDGED_TRIALS = 20
PACES = 1 + np.arange(-40, 41) * 0.0005
"""The paces that are tried. A ceramic resonator is within 0.5 %, and a microcontroller's loop may
lose 1 % more."""
_HARMONICS = np.arange(1, 5)
_CLEAR_GAIN = 1.1
"""The factor by which the averaged response must have more power at another pace to try that."""


def strong_hum(blocks: Sequence[Block], srate: float, rate: float) -> float | None:
    """The mains frequency, if it is strong at the start of a quarter or more of the blocks."""
    mains = [hz for hz in noise.notches(rate) if hz < NOTCHABLE_SHARE * srate]
    usable = [block.eeg for block in blocks if len(block) >= _SHORTEST_SECONDS * srate]
    if not mains or not usable:
        return None
    judged = usable[:: -(-len(usable) // _JUDGED_TRIALS)]
    each = [_prominence(eeg[: round(CONTEXT * srate)], srate, mains) for eeg in judged]
    prominences = np.percentile(each, 75, axis=0)
    return mains[int(prominences.argmax())] if prominences.max() > STRONG_HUM else None


def _prominence(eeg: Array, srate: float, mains: Sequence[float]) -> list[float]:
    """The power at each mains frequency against the EEG's, on the channel where that is most."""
    held = Hold(eeg[0])(eeg)
    tapered = (held - held.mean(axis=0)) * np.hanning(len(eeg))[:, None]
    powers, hertz = np.abs(np.fft.rfft(tapered, axis=0)) ** 2, np.fft.rfftfreq(len(eeg), 1 / srate)
    usual = powers[(hertz >= 20) & (hertz <= 40)].mean(axis=0) + 1e-300
    return [float(np.max(powers[np.abs(hertz - hz).argmin()] / usual)) for hz in mains]


def likeliest_pace(trials: Sequence[Trial], rate: float) -> float:
    """How fast locked SSVEP really runs on the EEG's clock, against its stated frequencies.

    It is the pace at which each key's trials add up best, or 1 if none is clearly better.
    """
    keyed = [trial for trial in trials if trial.key is not None]
    parts = [noise.rows_of(trial, rate) for trial in keyed]
    whiten = noise.first_filter([rows for _, rows in parts], keyed[0].block.eeg.shape[1])
    times = np.arange(round(max(trial.seconds for trial in keyed) * rate) + 1) / rate
    sums: dict[int, Array] = {}
    for trial, part in zip(keyed, parts, strict=True):
        if trial.codebook.frequencies is None or trial.codebook is not keyed[-1].codebook:
            continue
        stretch = noise.weighed(*part, whiten, rate, trial.look_start)
        total = sums.setdefault(trial.key or 0, np.zeros((len(times), whiten.shape[1])))
        total[np.round(stretch.times * rate).astype(int)] += (
            stretch.rows @ whiten * stretch.weights[:, None]
        )
    powers, frequencies = np.zeros(len(PACES)), keyed[-1].codebook.frequencies
    assert frequencies is not None
    for key, total in sums.items():
        harmonics = frequencies[key] * _HARMONICS
        for hertz in harmonics[harmonics < USED_SHARE * rate]:
            waves = np.exp(-2j * np.pi * hertz * np.outer(PACES, times))
            powers += np.sum(np.abs(waves @ total) ** 2, axis=1)
    stated = powers[len(PACES) // 2]
    return float(PACES[powers.argmax()]) if powers.max() > _CLEAR_GAIN * stated else 1.0


@dataclass(frozen=True)
class Equipment:
    """What the calibration showed: the frequency of strong `hum`, and the flicker's `pace`.

    `rate` is the decoder's. Unless it `watches`, hum that comes after the calibration is left.
    """

    rate: float
    watches: bool = True
    hum: float | None = None
    pace: float = 1

    def corrected(self, trial: Trial) -> Trial:
        """The trial without strong hum, and on the flicker's clock."""
        return replace(trial, block=Correction(self, trial.srate)(trial.block))


class Correction:
    """Takes strong hum out of one stretch of flicker, and puts it on the flicker's clock."""

    def __init__(self, equipment: Equipment, srate: float) -> None:
        self._equipment, self._srate, self._begun = equipment, srate, False
        self._canceller: tuple[Hold, Filter] | None = None

    def __call__(self, block: Block) -> Block:
        if not len(block):
            return block
        if not self._begun:
            self._begin(block)
        eeg = block.eeg
        if self._canceller:
            hold, notches = self._canceller
            eeg = notches(hold(eeg))
        return Block(block.times * self._equipment.pace, eeg)

    def _begin(self, block: Block) -> None:
        """Decide on the first block whether to cancel hum.

        Only the context is judged, so that how the blocks are cut changes nothing.
        """
        equipment, srate, self._begun = self._equipment, self._srate, True
        hum = equipment.hum
        if hum is None and equipment.watches:
            hum = strong_hum([block.split(0)[0]], srate, equipment.rate)
        if hum and hum < NOTCHABLE_SHARE * srate:
            sections = np.tile(notch(hum, round(srate, 1)), (FURTHER_NOTCHES, 1))
            self._canceller = Hold(block.eeg[0]), Filter(sections)


_Inner = TypeVar("_Inner", Reading, GazeReading)


class _Corrected(Generic[_Inner]):
    def __init__(self, reading: _Inner, correction: Correction) -> None:
        self._reading: _Inner = reading
        self._correction = correction

    def push(self, block: Block, flips: Flips) -> None:
        self._reading.push(self._correction(block), flips)


class CorrectedReading(_Corrected[Reading]):
    """A reading that gets its EEG through a correction."""

    def evidence(self, window: float) -> Array:
        return self._reading.evidence(window)


class CorrectedGazeReading(_Corrected[GazeReading]):
    """A gaze reading that gets its EEG through a correction."""

    def looks(self) -> Looks:
        return self._reading.looks()


class CorrectedScorer:
    """A scorer that gets its EEG through a correction."""

    def __init__(self, scorer: Scorer, correction: Correction) -> None:
        self._scorer, self._correction = scorer, correction
        self.latencies, self.caution = scorer.latencies, scorer.caution

    def score(self, block: Block, flips: Flips) -> list[EvidenceStep]:
        return self._scorer.score(self._correction(block), flips)
