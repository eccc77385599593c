import numpy as np
from pytest import approx

from speller import Codebook, m_sequence, shifted, square_waves
from speller.decoding.stopping import MarginRule, SoftmaxRule
from speller.settings.schema import StoppingSettings

RULE = MarginRule(
    StoppingSettings(), Codebook(shifted(m_sequence(), 3, 4), 60), np.array([0.5, 0.5, 0])
)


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


TONES = square_waves(np.array([7, 9, 11, 13]), 60)


def test_windows_grow_in_the_published_steps():
    rule = SoftmaxRule(StoppingSettings(window="steps"), TONES, np.ones(4))
    windows = {round(1000 * rule.window(block * 13 / 128) + 0.01) for block in range(8, 200)}
    assert sorted(windows) == [813, 1016, 1523, 2031, 3047, 4063, 5078, 6094, 7109, 8125, 16250]


def test_each_frequency_has_its_own_threshold_and_pseudo_targets_none():
    rule = SoftmaxRule(StoppingSettings(threshold=(0.4, 0.7, 0.4, 0.4)), TONES, np.ones(4))
    shares = np.array([0.22, *[0.13] * 6])  # 0.61 after the softmax.
    assert [rule.judge(np.roll(shares, n), 1).key for n in (0, 1, 5)] == [0, None, None]
