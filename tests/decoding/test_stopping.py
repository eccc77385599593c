import numpy as np
from pytest import approx

from speller import Codebook, m_sequence, shifted
from speller.decoding.stopping import Lead
from speller.settings.schema import StoppingSettings

RULE = Lead(StoppingSettings(), Codebook(shifted(m_sequence(), 3, 4), 60), np.array([0.5, 0.5, 0]))


def test_a_lead_over_the_threshold_selects_from_a_quarter_second_on():
    assert RULE.judge(np.array([0.1, 0.21, 0]), 0.25).key == 1
    assert RULE.judge(np.array([0.1, 0.21, 0]), 0.2).key is None
    assert RULE.judge(np.array([0.1, 0.15, 0]), 1).progress == approx([0, 0.5, 0])


def test_a_pseudo_target_or_an_absent_key_in_front_selects_nothing():
    assert RULE.judge(np.array([0, 0.5, 0, 0.6]), 1).key is None
    assert RULE.judge(np.array([0, 0.5, 0.7]), 1).key is None


def test_the_window_drops_a_cycle_once_it_has_two():
    windows = [RULE.window(seconds) for seconds in (1, 2.1, 2.15, 3.15, 3.2)]
    assert windows == approx([1, 2.1, 1.1, 2.1, 1.1])
