import numpy as np
import pytest

from speller import Codebook, m_sequence
from speller.analysis.photodiode import screen_timing
from speller.decoding.trial import Trial
from speller.errors import RunError
from speller.signals import Block
from speller.stimulus.codebook import Flips


def measured(gain, srate=1000):
    """A screen that lights 23 ms after each flip, and three times a frame later still."""
    rng, code, flips = np.random.default_rng(0), m_sequence(127), Flips.perfect(10, 12)
    lit = flips.times + 0.023 + rng.normal(0, 0.001, len(flips))
    lit[np.flatnonzero(np.diff(code))[[5, 20, 30]] + 1] += 1 / 60
    times = np.arange(12 * srate) / srate
    seen = gain * code[lit.searchsorted(times) - 1] + rng.normal(0, 1, len(times))
    return screen_timing(
        Trial(Block(times, seen[:, None]), srate, Codebook(code[None], 10), flips, 0), 60
    )


@pytest.mark.parametrize("gain", [200.0, -200.0])
def test_latency_jitter_and_slips_are_found(gain):
    timing = measured(gain)
    assert timing["latency_ms"] == pytest.approx(23, abs=1)
    assert timing["jitter_ms"] == pytest.approx(1, abs=0.4)
    assert timing["slipped_frames"] == 3


def test_a_channel_that_sees_no_patch_is_refused():
    with pytest.raises(RunError, match="does not follow the patch"):
        measured(0.0)
