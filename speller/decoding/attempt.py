"""One selection in the making. Live spelling and offline evaluation both run through this."""

import math
from dataclasses import replace

import numpy as np

from speller.decoding.artefacts import Guard
from speller.decoding.decoder import Decoder
from speller.decoding.stopping import Posterior, Verdict
from speller.decoding.trial import Trial
from speller.settings.schema import StoppingSettings
from speller.signals import Array, Block
from speller.stimulus.codebook import Codebook, Flips

LIGHT_LAG = 0.025
"""Light takes longer than this to show in the EEG, so a decision need not wait for later flips."""


class Attempt:
    """Recuts blocks at fixed times after the onset, so that how they came changes nothing.

    With `window`, the best key is selected after that many seconds, whatever the evidence.
    """

    def __init__(
        self,
        decoder: Decoder,
        stopping: StoppingSettings,
        codebook: Codebook,
        srate: float,
        prior: Array | None = None,
        window: float | None = None,
    ) -> None:
        prior = np.full(len(codebook), 1 / len(codebook)) if prior is None else prior
        stopping = decoder.stopping(stopping)
        self._reading = decoder.begin(codebook, srate)
        self._rule = decoder.rule(stopping, codebook, prior)
        self._forced = window is not None
        self._guard = None if self._forced or decoder.rule is Posterior else Guard()
        self._step = window or stopping.step
        self._sample = 1 / srate
        self._frame = 1 / codebook.frame_rate
        self._steps = 0
        self._block: Block | None = None
        self._flips = Flips.none()
        self._shown_until = 0.0

    def feed(self, block: Block, flips: Flips) -> Verdict | None:
        """The latest verdict that these samples and flips complete; it stops at a decision."""
        self._block = block if self._block is None else Block.join([self._block, block])
        self._flips = Flips.join([self._flips, flips])
        if len(flips):
            self._shown_until = flips.times[-1] + self._frame / 2
        verdict = None
        while self._has(seconds := (self._steps + 1) * self._step):
            self._steps += 1
            samples, self._block = self._block.split(seconds)
            shown, self._flips = self._flips.split(seconds - LIGHT_LAG)
            self._reading.push(self._guard(samples) if self._guard else samples, shown)
            window = math.inf if self._forced else self._rule.window(seconds)
            verdict = self._rule.judge(self._reading.evidence(window), seconds)
            if self._guard and seconds < self._guard.clear_from:
                verdict = replace(verdict, decided=False)
            if self._forced or verdict.decided:
                return replace(verdict, decided=True)
        return verdict

    def _has(self, seconds: float) -> bool:
        """Whether every sample before `seconds`, and every flip that matters to them, is in."""
        if not self._block or self._shown_until < seconds - LIGHT_LAG:
            return False
        return bool(self._block.times[-1] + self._sample >= seconds - 1e-7)


def decode(
    decoder: Decoder, stopping: StoppingSettings, trial: Trial, window: float | None = None
) -> Verdict | None:
    """Decode a finished trial as if it were arriving. None if it is shorter than one step."""
    attempt = Attempt(decoder, stopping, trial.codebook, trial.srate, window=window)
    return attempt.feed(trial.block, trial.flips)
