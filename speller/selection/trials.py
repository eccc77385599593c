"""Recording one stretch of flicker."""

from speller.decoding.trial import Trial
from speller.rig.rig import Interrupted, Rig
from speller.signals import Block
from speller.stimulus.codebook import Codebook, Flips
from speller.stimulus.scene import Scene


def record(rig: Rig, scene: Scene, codebook: Codebook, key: int | None, seconds: float) -> Trial:
    """Record one cued trial, from its start again if it is interrupted."""
    while True:
        rig.flicker(scene, codebook, key)
        blocks: list[Block] = []
        shown = []
        try:
            while not blocks or blocks[-1].times[-1] < seconds:
                block, flips = rig.read()
                blocks += [block] if len(block) else []
                shown.append(flips)
        except Interrupted:
            continue
        trial = Trial(Block.join(blocks), rig.source.srate, codebook, Flips.join(shown), key)
        return trial.cut(seconds)
