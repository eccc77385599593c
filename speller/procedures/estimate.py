"""How fast a person will spell, by playing their held-out evidence into a keyboard."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from speller.decoding.bayesian.attention import Odds
from speller.decoding.decoders.bayes import Bayes
from speller.decoding.stopping import Posterior
from speller.decoding.tuning import HeldOut
from speller.keyboard import labels
from speller.procedures.select import IdealSelector, Request, Selection
from speller.procedures.spell import Tally, spell
from speller.procedures.system import System
from speller.rig.rig import Rig
from speller.rig.simulated import SimulatedRig
from speller.signals import Array
from speller.simulation.people import absent

STEP = 0.1
LATENCY = 0.15
"""Seconds at the start of a selection in which the EEG says nothing yet."""


@dataclass(frozen=True)
class Estimate:
    characters_per_minute: float
    accuracy: float


def evidence_of(held: Sequence[HeldOut]) -> Array | None:
    """Every held-out step's evidence, with the cued key's first. None unless bayes is locked."""
    steps = [
        np.roll(h.decoder.increments(h.trial, STEP), -(h.trial.key or 0), axis=1)[2:]
        for h in held
        if isinstance(h.decoder, Bayes) and h.trial.codebook.locked
    ]
    return np.concatenate(steps) if steps else None


class _Replayed(IdealSelector):
    def __init__(self, system: System, evidence: Array) -> None:
        self._system, self._evidence, self._rng = system, evidence, np.random.default_rng(0)

    def select(self, rig: Rig, request: Request) -> Selection:
        codebook, evidence, keys = self._system.codebook, self._evidence, request.scene.keys
        prior = np.zeros(len(codebook))
        prior[keys] = 1 if request.prior is None else request.prior[keys]
        rule, odds = Posterior(self._system.settings.stopping, codebook, prior), Odds(prior.shape)
        columns = np.resize(1 + self._rng.permutation(evidence.shape[1] - 1), len(prior))
        columns[request.cue or 0], start = 0, int(self._rng.integers(len(evidence)))
        for step in range(round(min(request.limit, 30) / STEP)):
            odds.add(evidence[(start + step) % len(evidence), columns], step * STEP, STEP)
            if (verdict := rule.judge(odds.values, LATENCY + (step + 1) * STEP)).decided:
                break
        return Selection(verdict.key, verdict.seconds)


def estimate(system: System, evidence: Array) -> Estimate:
    """On four everyday sentences, with errors mended, and with no learning."""
    alphabet, rig = system.keyboard.alphabet, SimulatedRig(absent())
    goals = labels.name("sample", system.settings.language).split("|")
    tallies = [
        Tally(len(system.codebook), "".join(c for c in goal if c.casefold() in alphabet))
        for goal in goals * (3 if len(system.codebook) > 8 else 1)
    ]
    selector = _Replayed(system, evidence)
    for tally in tallies:
        spell(rig, system, selector, tally)
    right = [a == b for t in tallies for a, b in zip(t.wanted, t.selected, strict=True)]
    characters = sum(len(tally.goal or "") for tally in tallies if tally.completed)
    seconds = sum(tally.seconds for tally in tallies) or 1
    return Estimate(60 * characters / seconds, float(np.mean(right or [False])))
