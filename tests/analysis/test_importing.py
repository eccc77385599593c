"""Other programs' recordings, with the faults that a live stream can have."""

import json

import mne
import numpy as np
import pytest

from speller import InputError
from speller.analysis.importing import ImportOptions, contents
from tests.analysis.lab_files import (
    CUES,
    NAMES,
    TIMES,
    TURNS_A_SECOND,
    amplifier,
    assert_on_time,
    eeg_at,
    imported,
    markers,
    mne_raw,
    stream,
    times_in,
    true_times,
    without,
    write_edf,
    write_xdf,
)

RNG = np.random.default_rng(0)


def bunched(times, size=9):
    numbers = np.round(times * 250).astype(int)
    return (numbers // size * size + size - 1) / 250 - (size - 1 - numbers % size) * 1e-5


@pytest.mark.parametrize("stamped", [lambda times: times, bunched])
@pytest.mark.parametrize(
    ("start", "end", "lost"),
    [
        (4.5, 5, []),
        (4.7, 4.9, []),
        (6.5, 6.7, [1]),
        (7.8, 7.9, [1]),
        (5.9, 6.1, [1]),
        (7, 15, [1, 2, 3]),
    ],
)
def test_a_dropout_moves_no_trial_and_those_in_it_are_named(xdf, stamped, start, end, lost):
    times = without(start, end)
    file, result = imported(xdf(amplifier(times, stamped(times)), markers()))
    assert_on_time(file, np.delete(CUES, lost), 0.0045)
    assert np.isfinite(file.eeg).all()
    assert [text.partition(",")[0] for text in result["left_out_trials"]] == [
        f"Cue {n + 1}" for n in lost
    ]
    assert result["left_out"] == len(lost)


@pytest.mark.parametrize(
    ("srate", "declared", "told"),
    [(500.6, 500, ""), (200, 256, "declares 256 Hz and sends 200"), (200, 0, "declares 0 Hz")],
)
def test_the_rate_is_measured(xdf, srate, declared, told):
    file, result = imported(xdf(amplifier(true_times(srate), srate=declared), markers()))
    assert file.srate == pytest.approx(srate, abs=0.01)
    assert_on_time(file)
    assert told in " ".join(result["notices"])


def test_a_rate_that_is_really_too_low_is_refused(xdf):
    with pytest.raises(InputError, match="sends 50 samples a second"):
        imported(xdf(amplifier(true_times(50)), markers()))


def outliers(times):
    stamps = times.copy()
    stamps[[1100, 2200, 3300]] = [0.001, 9999, np.nan]
    return stamps


@pytest.mark.parametrize(
    ("stamps", "within"),
    [
        (TIMES + np.repeat(RNG.uniform(-0.01, 0.01, 650), 10), 0.006),
        (TIMES + RNG.normal(0, 0.0005, len(TIMES)), 0.0025),
        (bunched(TIMES, 125), 0.0045),
        (TIMES - 2 * (TIMES > 9), 0.0025),
        (TIMES + 5 * ((TIMES > 9) & (TIMES < 13)), 0.0025),
        (outliers(TIMES), 0.0025),
        (TIMES * 1000, 0.0025),
    ],
    ids=["overlap", "jitter", "long bunches", "step back", "there and back", "outliers", "ms"],
)
def test_faulty_stamps_are_mended(xdf, stamps, within):
    assert_on_time(imported(xdf(amplifier(TIMES, stamps), markers()))[0], within=within)


def test_scattered_losses_keep_their_places(xdf):
    times = TIMES[RNG.random(len(TIMES)) > 0.02]
    file, result = imported(xdf(amplifier(times), markers()))
    assert_on_time(file)
    assert 0.01 < np.isnan(file.eeg).mean() < 0.03
    assert "were lost" in result["notices"][0]


def test_a_counter_shows_what_bunched_stamps_hide_and_only_eeg_is_kept(xdf):
    times = without(7, 7.03)
    count, still = np.round(times * 250) % 256, np.zeros(len(times))
    values = np.column_stack([count, eeg_at(times), times, still])
    labels = ("Ch0", "EEG O1-Ref", "OZ", "T6", "Timestamp", "AccX")
    file, result = imported(xdf(stream("amp", bunched(times), values, labels=labels), markers()))
    assert file.channels == ("O1", "Oz", "P8")
    assert_on_time(file, within=0.0045)
    assert "no EEG: Ch0, Timestamp, AccX" in result["notices"][0]


@pytest.mark.parametrize("step", [2, 100])
@pytest.mark.parametrize("interleaved", [False, True])
@pytest.mark.parametrize("shared", [False, True])
def test_markers_follow_a_set_clock_only_if_it_is_theirs_too(xdf, step, interleaved, shared):
    first, second = ({"arrivals": times} if interleaved else {} for times in (TIMES, CUES))
    eeg = amplifier(TIMES, TIMES - step * (TIMES > 9), **first)
    file, result = imported(xdf(eeg, markers(CUES - shared * step * (CUES > 9), **second)))
    assert_on_time(file)
    assert f"set by -{step}.000 s" in result["notices"][0]


@pytest.mark.parametrize(("step", "interleaved"), [(-7, False), (-2, True), (3, True)])
def test_cues_after_their_clock_alone_was_set_are_left_out(xdf, step, interleaved):
    first, second = ({"arrivals": times} if interleaved else {} for times in (TIMES, CUES))
    cues = markers(CUES + step * (CUES > 12), **second)
    file, result = imported(xdf(amplifier(TIMES, **first), cues))
    assert_on_time(file, CUES[:3])
    assert all("markers' clock was set" in text for text in result["left_out_trials"])


def test_different_clocks_are_named(xdf):
    with pytest.raises(InputError, match="different clocks"):
        imported(xdf(amplifier(TIMES), markers(CUES + 1.7e9)))
    with pytest.raises(InputError, match="different clocks"):
        imported(xdf(amplifier(TIMES, arrivals=TIMES), markers(CUES + 3, arrivals=CUES)))
    for cues, told in (
        (markers(CUES + 12), "different clocks"),
        (markers(host="pc"), "two computers"),
    ):
        assert told in " ".join(imported(xdf(amplifier(TIMES), cues))[1]["notices"])


def test_of_two_streams_the_user_chooses(xdf):
    motion = amplifier(TIMES, TIMES + 1, kind="Accelerometer")
    assert_on_time(imported(xdf(motion, amplifier(TIMES), markers()))[0])
    path = xdf(amplifier(TIMES, TIMES + 1, name="other"), amplifier(TIMES), markers())
    with pytest.raises(InputError, match=r"Several streams match: amp .*other"):
        imported(path)
    assert_on_time(imported(path, stream="amp")[0])
    assert len(contents(path, ImportOptions())["streams"]) == 3
    with pytest.raises(InputError, match="carries text"):
        imported(path, stream="cues")


def test_streams_that_ended_and_came_back_are_one(xdf):
    eeg = amplifier(TIMES[TIMES < 9]), amplifier(TIMES[TIMES > 12])
    cues = markers(CUES[:3], NAMES[:3]), markers(CUES[3:], NAMES[3:])
    assert_on_time(imported(xdf(*eeg, *cues))[0], np.delete(CUES, 2))


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_a_paused_edf_is_cut_by_time_whatever_its_notes_encoding(tmp_path, encoding):
    names = ["ä", "B"] * 3
    starts, notes = [*range(9), *range(13, 26)], list(zip(CUES, names, strict=True))
    file, result = imported(write_edf(tmp_path / "a.edf", starts, notes, encoding), names[:2])
    assert_on_time(file, np.delete(CUES, 2))
    assert (file.channels, file.units, result["left_out"]) == (("O1", "Oz", "O2"), "uV", 1)


def test_a_cropped_fif_keeps_its_onsets_and_no_trial_spans_a_join(tmp_path):
    raw = mne_raw(trigger=True).set_annotations(
        mne.Annotations([*CUES, 11], 0, [*NAMES, "EDGE boundary"])
    )
    raw.crop(1).save(path := tmp_path / "a_raw.fif", verbose="error")
    for names in ("AB", "12"):
        assert_on_time(imported(path, names)[0], np.delete(CUES, 2))


def test_files_are_joined_as_blocks_in_the_firsts_order_and_unit(xdf):
    times = true_times(250.4)
    other = stream("amp", times, eeg_at(times)[:, ::-1] * 1e-6, labels=("O2", "Oz", "O1"))
    paths = [xdf(amplifier(TIMES), markers()), xdf(other, markers(CUES + 1), name="b")]
    file, _ = imported(paths, seconds=2.9)
    assert file.block.tolist() == [0] * 6 + [1] * 6
    assert_on_time(file, np.append(CUES, CUES + 1))
    assert file.eeg[6:].std() == pytest.approx(file.eeg[:6].std(), rel=0.1)
    with pytest.raises(InputError, match="Give each once"):
        imported([paths[0], paths[0]])
    with pytest.raises(InputError, match="500 samples a second"):
        imported([paths[0], xdf(amplifier(true_times(500), srate=500), markers(), name="c")])


LONG, LONG_CUES = true_times(seconds=50), 2.0 + 4 * np.arange(12)
AS_JSON = [json.dumps({"trial": n, "target": name}) for n, name in enumerate(NAMES * 2)]


def long_xdf(path, times=LONG, names=NAMES * 2):
    return write_xdf(path / "a.xdf", amplifier(times), markers(LONG_CUES, names))


def long_edf(path, starts=range(50), more=(), encoding="utf-8"):
    notes = [*zip(LONG_CUES, NAMES * 2, strict=True), *more]
    return write_edf(path / "a.edf", list(starts), notes, encoding)


@pytest.mark.parametrize(
    ("write", "kept", "left_out"),
    [
        (lambda path: long_xdf(path, without(20.5, 21, LONG)), range(12), 0),
        (lambda path: long_xdf(path, without(19, 27, LONG)), [0, 1, 2, 3, *range(7, 12)], 3),
        (lambda path: long_edf(path, [*range(21), *range(25, 50)]), [*range(5), *range(6, 12)], 1),
        (lambda path: long_edf(path, more=[(49, "müde")], encoding="latin-1"), range(12), 0),
        (lambda path: long_xdf(path, names=AS_JSON), range(12), 0),
    ],
    ids=["short dropout", "long dropout", "paused", "latin-1 note", "JSON markers"],
)
def test_files_that_were_once_cut_wrongly(tmp_path, write, kept, left_out):
    file, result = imported(write(tmp_path))
    assert (len(file), result["left_out"]) == (len(kept), left_out)
    misses = times_in(file)[:, file.onset] - LONG_CUES[list(kept)]
    assert np.abs((misses + 1) % (1 / TURNS_A_SECOND) - 1).max() < 0.002


@pytest.mark.parametrize("start", [4.3, 4.57, 5.3, 7.75, 8.1])
def test_a_short_loss_among_jittered_stamps_is_put_where_it_was(xdf, start):
    times = without(start, start + 0.08)
    stamps = times + np.random.default_rng(1).normal(0, 0.002, len(times))
    file, _ = imported(xdf(amplifier(times, stamps), markers()))
    assert_on_time(file, np.delete(CUES, [1] * (6 < start < 8)), 0.0045)


@pytest.mark.parametrize("counted", [False, True])
def test_chunks_that_overtook_each_other_move_no_later_trial(xdf, counted):
    times = np.concatenate([TIMES[:1650], TIMES[1700:1750], TIMES[1650:1700], TIMES[1750:]])
    values = np.column_stack([eeg_at(times), *[np.round(times * 250) % 256] * counted])
    eeg = stream("amp", times, values, labels=("O1", "Oz", "O2", "Counter"))
    assert_on_time(imported(xdf(eeg, markers()))[0], np.delete(CUES, 1))


def test_markers_that_were_sent_late_keep_their_stamps_with_a_notice(xdf):
    file, result = imported(xdf(amplifier(TIMES, arrivals=TIMES), markers(arrivals=CUES + 2)))
    assert_on_time(file)
    assert "written about 2.0 s after their stamps" in result["notices"][0]


def test_a_stated_rate_is_not_overridden(tmp_path):
    mne_raw(trigger=True).save(path := tmp_path / "a_raw.fif", verbose="error")
    file, result = imported(path, "12", rate=256)
    assert_on_time(file)
    assert "--rate is not used" in result["notices"][0]


def test_different_electrodes_are_not_joined_by_their_place(xdf):
    first = amplifier(TIMES, labels=("O1", "Oz", "M1"))
    paths = [xdf(first, markers()), xdf(amplifier(TIMES), markers(CUES + 1), name="b")]
    assert imported(paths)[0].channels == ("O1", "Oz")
