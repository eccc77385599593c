"""Short breaks add up to an alarm, unless they are far apart or the person writes between them."""

from speller.rig.outage import Outage


def alarms(seconds, period, writes=False):
    outage, times = Outage(), []
    for began in range(0, 600, period):
        if outage.is_too_long(began, began + seconds):
            times.append(began + seconds)
        if writes:
            outage.forget()
    return times


def test_breaks_that_take_most_of_the_time_are_too_long_within_a_minute():
    assert alarms(8, 10)[:2] == [38, 78]


def test_rare_breaks_never_are_and_neither_are_those_with_a_key_between_them():
    assert alarms(5, 60) == alarms(8, 10, writes=True) == []
