"""A model of the EEG, whose evidence is each key's log odds against rest. See docs/decoder.md."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType

import numpy as np

from speller.decoding.bayesian.attention import SummedReading
from speller.decoding.bayesian.gaze_filter import FilteredReading
from speller.decoding.bayesian.locked import Locked
from speller.decoding.bayesian.novice import Novice, NoviceGazeReading, NoviceReading
from speller.decoding.bayesian.tones import Tones
from speller.decoding.decoder import Decoder, GazeReading, Reading
from speller.decoding.gaze import GazePrior
from speller.decoding.stopping import Posterior
from speller.decoding.trial import Trial
from speller.errors import InputError
from speller.settings.schema import DecoderSettings
from speller.signals import Array
from speller.stimulus.codebook import Codebook, lag_between


class Bayes(Decoder):
    rule = Posterior
    stopping_defaults = MappingProxyType({"shortest": 0.2})
    needs_calibration = False
    learns = hears_carrier = True

    def __init__(self, settings: DecoderSettings) -> None:
        super().__init__(settings)
        self.fit([])

    def fewest_trials(self, codebook: Codebook) -> int:
        rate, frequencies = self.settings.rate, codebook.frequencies
        highest = (
            codebook.frame_rate / 2 * bool(codebook.segment)
            if frequencies is None
            else frequencies.max()
        )
        if highest > 0.4 * rate:
            raise InputError(
                f"A key has {highest:g} Hz, and bayes reads up to {0.4 * rate:g} Hz. "
                "Raise decoder.rate."
            )
        return int(_alike(codebook))

    def fit(self, trials: Sequence[Trial]) -> None:
        rate = self.settings.rate
        self._locked: Locked | None = None
        self._tones: Tones | None = None
        self._novice = Novice(rate)
        trials = [trial for trial in trials if trial.seconds > 0.1]
        if not trials:
            return
        self.fewest_trials(codebook := trials[0].codebook)
        if codebook.frequencies is not None and not codebook.locked:
            self._tones = Tones(codebook.frequencies, rate, trials)
        elif any(trial.key is not None for trial in trials):
            self._locked = Locked(trials, rate, self.settings.shrinkage == "estimated")

    def _engine(self, codebook: Codebook) -> Locked | Tones | Novice:
        if self._locked and codebook.locked:
            return self._locked
        if self.fewest_trials(codebook):
            raise InputError(
                "These keys differ only in their timing, so bayes needs a calibration to tell "
                "them apart. Calibrate first, or use stimulus.kind=chosen."
            )
        if (frequencies := codebook.frequencies) is None:
            return self._novice
        if not (self._tones and np.array_equal(self._tones.frequencies, frequencies)):
            self._tones = Tones(frequencies, self.settings.rate)
        return self._tones

    def begin(self, codebook: Codebook, srate: float) -> Reading:
        if isinstance(engine := self._engine(codebook), Novice):
            return NoviceReading(engine, codebook, srate)
        return SummedReading(engine.scorer(codebook, srate), len(codebook))

    def follow(
        self, codebook: Codebook, srate: float, prior: GazePrior, dwell: float
    ) -> GazeReading:
        if isinstance(engine := self._engine(codebook), Novice):
            return NoviceGazeReading(engine, codebook, srate, prior, dwell)
        return FilteredReading(engine.scorer(codebook, srate), prior, dwell)

    def increments(self, trial: Trial, step: float) -> Array:
        """What each step of a trial adds to each key's log likelihood ratio, (steps, keys)."""
        assert self._locked is not None
        scorer = self._locked.scorer(trial.codebook, trial.srate)
        block, flips, sums = trial.block, trial.flips, []
        for end in np.arange(step, trial.seconds, step):
            (samples, block), (shown, flips) = block.split(end), flips.split(end)
            parts = [
                part.ratios[:, scorer.latencies.argmax()] for part in scorer.score(samples, shown)
            ]
            sums.append(sum(parts, np.zeros(len(trial.codebook))))
        return np.array(sums)

    @property
    def certainty(self) -> float:
        return self._locked.response.certainty if self._locked else 0

    def learn(self, trial: Trial) -> Sequence[Trial]:
        engine = self._engine(trial.codebook)
        if trial.key is not None or not isinstance(engine, Locked):
            engine.learn(trial)
        if isinstance(engine, Novice) and (trials := engine.calibration()):
            self.fit(trials)
            return trials
        return []

    def learnt(self) -> dict[str, Array]:
        return self._locked.learnt() if self._locked else {}

    def recall(self, learnt: Mapping[str, Array]) -> None:
        if self._locked:
            self._locked.recall(learnt)


def _alike(codebook: Codebook) -> bool:
    """Whether only the person's latency could tell two keys apart."""
    if codebook.segment or codebook.patches is not None:
        return True
    if (frequencies := codebook.frequencies) is not None:
        return len(np.unique(frequencies)) < len(frequencies)
    return any(lag_between(codebook.light[0], code) is not None for code in codebook.light[1:3])


DECODER = Bayes
