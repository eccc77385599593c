from datetime import date, timedelta

import numpy as np
import pytest

from speller.profile.personal import choose_way
from speller.profile.preferences import Preferences
from speller.profile.profiles import Profile
from speller.profile.trend import count_keys, growing_errors
from speller.settings.ways import Way
from tests.writing.wishes import keys, sure_session


def after(days):
    preferences = Preferences()
    for number, counts in enumerate(days):
        count_keys(preferences, *counts, date(2030, 1, 1) + timedelta(number))
    return preferences


def test_errors_that_have_grown_for_days_are_noticed_until_the_way_in_changes():
    preferences = after((300, mended) for mended in (9, 12, 9, 24, 36, 48))
    assert growing_errors(preferences) == pytest.approx((1 / 30, 0.12))
    choose_way(preferences, Way("everyday-8"))
    assert growing_errors(preferences) is None


@pytest.mark.parametrize(
    "days",
    [
        [(300, 9)] * 5 + [(300, 120)],
        [(300, 45)] * 8,
        [(300, 3)] * 4 + [(300, 12)] * 3,
        [(300, 9)] * 4 + [(10, 5)] * 3,
        [(300, 9), (300, 60), (300, 60), (300, 60)],
    ],
    ids=["one bad day", "always so", "still few", "hardly written", "nothing to compare with"],
)
def test_what_is_no_trend(days):
    assert growing_errors(after(days)) is None


def test_chance_alone_seldom_makes_a_trend():
    months = np.random.default_rng(0).binomial(100, 0.07, (300, 28)).tolist()
    assert sum(bool(growing_errors(after((100, n) for n in month))) for month in months) <= 3


def test_a_session_counts_its_keys_and_mendings_and_no_turn_of_a_page():
    sure_session(*keys("abc"), "undo", "delete-word", "yes", ("undo", "<back>"))
    assert Profile("Kim").preferences.days == {date.today(): (9, 2)}
