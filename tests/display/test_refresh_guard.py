import numpy as np
import pytest

from speller.display.refresh_guard import RefreshGuard


def first_stop(rate, times, carrier):
    guard = RefreshGuard(rate)
    return next((time for time in times if guard.has_changed(time, carrier)), None)


def flips(rate, seconds, jitter=0.0003, start=0):
    times = start + np.arange(1, rate * seconds) / rate
    return times + np.random.default_rng(0).normal(0, jitter, len(times))


@pytest.mark.parametrize(
    ("before", "after", "carrier"),
    [
        *((120, rate, True) for rate in (24, 30, 60, 100, 110, 118, 122, 144, 165, 240)),
        *((144, 120, True), (165, 144, True), (240, 60, True)),
        *((60, rate, False) for rate in (24, 30, 50, 75, 120)),
    ],
)
def test_another_rate_is_noticed_within_a_quarter_of_a_second(before, after, carrier):
    steady = flips(before, 2)
    times = [*steady, *flips(after, 2, start=steady[-1])]
    assert 0 < first_stop(before, times, carrier) - steady[-1] < 0.25


@pytest.mark.parametrize(("rate", "carrier"), [(60, False), (120, True)])
def test_jitter_and_a_few_dropped_frames_stop_nothing(rate, carrier):
    times = flips(rate * 0.999, 120, jitter=0.0005)
    kept = np.random.default_rng(1).random(len(times)) > 0.01
    assert first_stop(rate, times[kept], carrier) is None


def test_a_carrier_stops_when_a_third_of_its_frames_are_late():
    times = np.delete(flips(120, 2), slice(120, None, 3))
    assert 1 < first_stop(120, times, True) < 1.25
    assert first_stop(120, times, False) is None
