"""Trackers' and switches' samples, with the channels that their makers' programs declare."""

import numpy as np
import pytest

from speller.acquisition.streams import Channel
from speller.acquisition.switches import SwitchChannels
from speller.acquisition.trackers import GazeChannels
from speller.errors import InputError

NAN = float("nan")
TITTA = [
    Channel(f"{name}.{eye}_eye", kind, unit)
    for eye in ("left", "right")
    for name, kind, unit in (
        ("x.position_on_display_area.gaze_point", "ScreenX", "normalized"),
        ("y.position_on_display_area.gaze_point", "ScreenY", "normalized"),
        ("x.position_in_user_coordinates.gaze_point", "IntersectionX", "mm"),
        ("valid.gaze_point", "ValidFlag", "bool"),
    )
]
TOBII = [
    Channel(f"{eye}_{name}", kind, unit)
    for eye in ("left", "right")
    for name, kind, unit in (
        ("x", "ScreenX", "screencoords"),
        ("y", "ScreenY", "screencoords"),
        ("pupil", "pupilsize", ""),
    )
]
PUPIL = [
    Channel("confidence", "Confidence", "normalized"),
    Channel("norm_pos_x", "ScreenX", "normalized"),
    Channel("norm_pos_y", "ScreenY", "normalized"),
    Channel("gaze_point_3d_x", "DirectionX", "mm"),
]


def labelled(*labels, unit=""):
    return [Channel(label, "", unit) for label in labels]


@pytest.mark.parametrize(
    ("channels", "sample", "place", "in_pixels"),
    [
        (TITTA, [0.2, 0.3, 90, 1, 0.4, 0.5, 95, 1], [0.3, 0.4], False),
        (TITTA, [NAN, NAN, NAN, 0, 0.4, 0.5, 95, 1], [0.4, 0.5], False),
        (TOBII, [0.2, 0.3, 4, 0.4, 0.5, 4], [0.3, 0.4], False),
        (PUPIL, [0.9, 0.2, 0.3, 77], [0.2, 0.7], False),
        (labelled("x", "y", unit="pixels"), [3, 4], [3, 4], True),
        (labelled("Gaze_X", "Gaze_Y", "index"), [800, 450, 1], [800, 450], True),
        (labelled("", ""), [0.1, 0.9], [0.1, 0.9], False),
    ],
)
def test_a_point_is_found_in_each_makers_channels(channels, sample, place, in_pixels):
    [gazed] = GazeChannels("Eyes", channels)([sample])
    assert (gazed.places.tolist(), gazed.in_pixels) == ([pytest.approx(place)], in_pixels)


@pytest.mark.parametrize(
    ("channels", "sample"),
    [
        (TITTA, [NAN] * 8),
        (PUPIL, [0.3, 0.2, 0.3, 77]),
        (PUPIL, [NAN, 0.2, 0.3, 77]),
        (labelled("x", "y"), [0, 0]),
        (labelled("x", "y"), [-1, -1]),
        (labelled("x", "y"), [np.inf, 0.5]),
    ],
)
def test_lost_eyes_give_no_point(channels, sample):
    assert len(GazeChannels("Eyes", channels)([sample])[0].places) == 0


def test_a_point_that_only_repeats_counts_once():
    read = GazeChannels("Eyes", labelled("x", "y"))
    assert [len(read([[0.5, 0.5]] * 4)[0].places) for _ in range(2)] == [1, 0]


@pytest.mark.parametrize(
    "channels", [labelled("Oz", "O1"), labelled("", "", ""), labelled("x"), []]
)
def test_a_stream_with_no_gaze_is_refused_by_name(channels):
    with pytest.raises(InputError, match=r'"Amp" has no gaze'):
        GazeChannels("Amp", channels)


@pytest.mark.parametrize(
    ("srate", "samples", "presses"),
    [
        (0, ["press", "press", "2", "Switch 1"], [1, 1, 2, 1]),
        (0, ["SPACE pressed", "SPACE released", "RETURN pressed", "RETURN released"], [1, 2]),
        (0, ["on", "off", "1", "0", "down", "up", ""], [1, 1, 1]),
        (0, [1, 1, 0, 2, NAN], [1, 1, 2]),
        (100, [0, 1, 1, 1, 0, 5, 5], [1, 1]),
        (100, [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)], [1, 2]),
    ],
)
def test_presses_are_told_from_releases(srate, samples, presses):
    read = SwitchChannels(srate)
    rows = [list(sample) if isinstance(sample, tuple) else [sample] for sample in samples]
    assert [press.number for row in rows for press in read([row])] == presses
