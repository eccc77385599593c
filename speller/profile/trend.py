"""Noticing that a person has had to mend more and more of their keys, for days."""

import math
from datetime import date

from speller.profile.preferences import Preferences

KEPT_DAYS, RECENT_DAYS, FEWEST_EARLIER_DAYS = 28, 3, 2
FEWEST_KEYS = 30
"""A day with fewer keys tells too little."""
GROWTH, NOTABLE_SHARE = 1.5, 0.08
"""The recent share of mending keys must be this many times the earlier one, and at least this. A
person who writes well mends about one key in thirty."""
LEAST_Z = 3.0
"""By how many standard errors the two must differ, so that chance alone seldom does it."""
FAILED_CHECK = (10, 5)
"""The keys and mendings that a failed check of the day counts as, since it leaves no others."""


def count_keys(preferences: Preferences, keys: int, mendings: int, day: date | None = None) -> None:
    """Add to a day's counts, which is today's by default."""
    days, day = dict(preferences.days), day or date.today()
    before = days.get(day, (0, 0))
    days[day] = before[0] + keys, before[1] + mendings
    preferences.days = dict(sorted(days.items())[-KEPT_DAYS:])


def growing_errors(preferences: Preferences) -> tuple[float, float] | None:
    """The earlier and the recent share of keys that mend, if each recent day has been worse."""
    days = [counts for _, counts in sorted(preferences.days.items()) if counts[0] >= FEWEST_KEYS]
    earlier, recent = days[:-RECENT_DAYS], days[-RECENT_DAYS:]
    if len(earlier) < FEWEST_EARLIER_DAYS:
        return None
    before, now, overall = (_share(part) for part in (earlier, recent, days))
    if now < max(NOTABLE_SHARE, GROWTH * before) or any(_share([day]) <= before for day in recent):
        return None
    scarcity = sum(1 / sum(keys for keys, _ in part) for part in (earlier, recent))
    error = math.sqrt(overall * (1 - overall) * scarcity)
    return (before, now) if now - before >= LEAST_Z * error else None


def _share(days: list[tuple[int, int]]) -> float:
    return min(1, sum(mendings for _, mendings in days) / sum(keys for keys, _ in days))
