"""What amplifiers do wrong, on the virtual clock. The text must be the same as with clean EEG."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from speller.acquisition.channels import standard_names
from speller.acquisition.conditioner import Conditioner
from speller.acquisition.quality import assess
from speller.acquisition.timebase import Chunk
from speller.calibration.calibrate import calibrate
from speller.errors import InputError, RunError
from speller.rig.events import Alarm, Notice
from speller.rig.simulated import SimulatedRig
from speller.selection.request import Request
from speller.selection.select import EegSelector
from speller.selection.system import build_system
from speller.sessions.job import system_on
from speller.settings.presets import load_preset
from speller.signals import Block
from speller.simulation.people import CHANNELS, PEOPLE, simulate
from speller.writing.spell import spell
from speller.writing.tally import Tally
from tests.acquisition.faults import Amplifier
from tests.support import Altered, calibration

TEXT = "QUIZ JOB"


def person(**changes):
    return simulate(replace(PEOPLE["strong"], **changes), 5)


def spelt(participant, preset="everyday", refresh=60, made=None):
    """Spell the text without an error. Returns what the operator was told."""
    events = []
    rig = SimulatedRig(participant, refresh, events.append)
    system = system_on(rig, load_preset(preset, ["stopping.error_rate=0.01", "stopping.lead=0.2"]))
    spell(
        rig, system, EegSelector(system, rig, made or calibration(preset)), tally := Tally(64, TEXT)
    )
    assert tally.completed
    assert tally.selected == tally.wanted
    assert tally.seconds < 10 * len(tally.selected)
    told = [*getattr(participant, "troubles", []), *(e for e in events if isinstance(e, Notice))]
    return " ".join(item.text for item in told)


def stamps(change):
    return lambda chunk, rng: replace(chunk, stamps=change(chunk.stamps, rng))


def values(change):
    return lambda chunk, rng: replace(
        chunk, values=change(chunk.stamps[:, None], chunk.values, rng)
    )


def short_runs(times, eeg, rng):
    return np.where((rng.random() < 0.04) & (np.arange(9)[:, None] < 5), np.nan, eeg)


TIME = {
    "bunches": stamps(lambda t, rng: t[-1] - 1e-5 * np.arange(9)[::-1]),
    "overlap": stamps(lambda t, rng: t + rng.uniform(-0.01, 0.01)),
    "late": lambda chunk, rng: replace(chunk, arrival=chunk.arrival + 0.3),
    "step back": stamps(lambda t, rng: t - 2 * (t > 6)),
    "step forward": stamps(lambda t, rng: t + 3600 * (t > 6)),
    "wall clock": stamps(lambda t, rng: t + 1.8e9),
    "no stamps": stamps(lambda t, rng: 0 * t),
    "lost packets": lambda chunk, rng: None if rng.random() < 0.02 else chunk,
}
VALUES = {
    "offset": values(lambda t, eeg, rng: eeg + 4200),
    "50 Hz": values(lambda t, eeg, rng: eeg + np.sin(100 * np.pi * t) * np.arange(50, 210, 20)),
    "60 Hz": values(lambda t, eeg, rng: eeg + np.sin(120 * np.pi * t) * np.arange(50, 210, 20)),
    "volts": values(lambda t, eeg, rng: eeg * 1e-6),
    "one NaN": values(lambda t, eeg, rng: np.where(np.abs(t - 5.001) < 0.002, np.nan, eeg)),
    "runs of NaN": values(short_runs),
}


@pytest.mark.slow
@pytest.mark.parametrize("preset", ["everyday", "cvep-32"])
@pytest.mark.parametrize("fault", [*TIME, *VALUES])
def test_the_text_is_the_same(preset, fault):
    told = spelt(Amplifier(person(), (TIME | VALUES)[fault]), preset)
    assert ("jumped" in told) == fault.startswith("step")


@pytest.mark.slow
@pytest.mark.parametrize(("declared", "sent"), [(500, 500.6), (256, 200), (0, 250)])
def test_the_rate_is_measured(declared, sent):
    backdated = stamps(lambda t, rng: t[-1] - np.arange(9)[::-1] / (declared or 1e5))
    told = spelt(Amplifier(person(srate=sent), backdated, declared=declared))
    assert (f"declares {declared} Hz and sends {sent} Hz" in told) == (declared != 500)


def timing_errors(fault, seconds=60):
    """How far each sample's time is from the truth, which the second channel carries."""
    conditioner, rng, errors = Conditioner("A", ["Oz", "O1"], 250), np.random.default_rng(0), []
    for times in np.arange(9 * 28 * seconds).reshape(-1, 9) / 250:
        noise = rng.normal(size=9)
        if chunk := fault(
            Chunk(times, np.column_stack([noise, times + noise]), times[-1] + 0.002), rng
        ):
            blocks = [item for item in conditioner.take(chunk) if isinstance(item, Block)]
            errors += [block.times - np.diff(block.eeg)[:, 0] for block in blocks]
    return np.concatenate(errors)


@pytest.mark.slow
@pytest.mark.parametrize("fault", TIME)
def test_times_are_right_to_a_few_milliseconds(fault):
    errors = timing_errors(TIME[fault])
    assert np.nanpercentile(np.abs(errors), 99) < 0.004
    assert np.isnan(errors).mean() == pytest.approx(0.02 * (fault == "lost packets"), abs=0.008)


def test_packets_lost_among_bunches_and_stamps_counted_at_a_wrong_rate_are_caught_up():
    def both(chunk, rng):
        return TIME["lost packets"](TIME["bunches"](chunk, rng), rng)

    assert np.nanpercentile(np.abs(timing_errors(both)), 85) < 0.004
    assert np.abs(timing_errors(stamps(lambda t, rng: t * 500.6 / 500))[-5000:]).max() < 0.005


@pytest.mark.slow
@example(73112, 0, 0.125)  # A stamp jumps while the rate is measured.
@given(st.integers(0, 10**6), st.floats(0, 0.02), st.floats(0, 0.2))
def test_any_chunking_gaps_jitter_and_nan_give_times_that_only_rise(seed, jitter, loss):
    rng, conditioner, blocks = np.random.default_rng(seed), Conditioner("A", ["", ""], 250), []
    for times in np.split(np.arange(2500) / 250, np.unique(rng.integers(1, 2500, 200))):
        eeg = np.where(rng.random((len(times), 2)) < loss, np.nan, rng.normal(size=(len(times), 2)))
        marks = times + rng.normal(0, jitter) + rng.choice([0, -5, np.nan], p=[0.98, 0.01, 0.01])
        if rng.random() > loss:
            items = conditioner.take(Chunk(marks, eeg, times[-1] + 0.05))
            blocks += [item for item in items if isinstance(item, Block)]
    assert (np.diff(Block.join(blocks).times) > 0).all()


@pytest.mark.parametrize("labelled", [True, False])
def test_channels_that_are_no_eeg_are_left_out_and_listed(labelled):
    def extras(t, eeg, rng):
        moving = [rng.normal(size=t.shape), t > 4] if labelled else []
        return np.hstack([np.round(250 * t) % 256, eeg, 1.8e9 + t, *moving])

    labels = ["Counter", *CHANNELS, "Timestamp", "ACC_X", "TRIGGER"] if labelled else [""] * 10
    told = spelt(Amplifier(person(), values(extras), labels))
    assert ("no EEG: Counter, Timestamp, ACC_X, TRIGGER" if labelled else "no EEG: 1, 10") in told


@pytest.mark.slow
@pytest.mark.parametrize(
    "labels", [[""] * 8, ["EEG"] * 8, [f"EEG {n.upper()}-Ref" for n in CHANNELS]]
)
def test_labels_may_be_missing_repeated_or_dressed_up(labels):
    spelt(Amplifier(person(), labels=labels))


def test_old_names_are_understood():
    assert standard_names(["T5", "t6", "OZ", "Po7..", "FP1", "Left"]) == (
        "P7",
        "P8",
        "Oz",
        "PO7",
        "Fp1",
        "Left",
    )


def test_channels_in_another_order_are_matched_by_name():
    spelt(Amplifier(person(), values(lambda t, eeg, rng: eeg[:, ::-1]), CHANNELS[::-1]))


@pytest.mark.slow
@pytest.mark.parametrize("preset", ["everyday", "cvep-32"])
@pytest.mark.parametrize("stuck", [None, 0, 187500])
def test_spelling_goes_on_without_a_missing_flat_or_railed_channel(preset, stuck):
    if stuck is None:
        amplifier = Amplifier(
            person(), values(lambda t, eeg, rng: np.delete(eeg, 1, 1)), CHANNELS[:1] + CHANNELS[2:]
        )
    else:
        amplifier = Amplifier(
            person(), values(lambda t, eeg, rng: np.where(np.arange(8) == 1, stuck, eeg))
        )
    assert "O1" in spelt(amplifier, preset)


def test_an_electrode_that_comes_off_in_mid_word_is_named():
    off = Altered(person(), lambda t, eeg: np.where((t[:, None] > 5) & (np.arange(8) == 2), 0, eeg))
    assert "O2 gives no signal" in spelt(off)


def test_a_signal_that_stays_unusable_sounds_the_alarm():
    events, system = [], build_system(load_preset(None, ["stream.patience=40"]))
    rig = SimulatedRig(Altered(person(), lambda t, eeg: 0 * eeg), listener=events.append)
    with pytest.raises(RunError, match="No channel is usable"):
        EegSelector(system, rig, calibration("everyday")).select(
            rig, Request(system.keyboard.scene())
        )
    assert sum(isinstance(event, Alarm) for event in events) == 1


def artefacts(times, eeg):
    rng, phase = np.random.default_rng(len(times) and int(1000 * times[0])), times[:, None] % 3
    blink = (
        np.sin(np.pi * phase / 0.3) ** 2 * (phase < 0.3) * [0.1, 0.1, 0.1, 0.15, 0.1, 0.1, 0.2, 1]
    )
    return eeg + 300 * blink + 100 * rng.normal(size=eeg.shape) * (np.abs(phase - 2) < 0.25)


def test_blinks_and_clenches_select_nothing():
    rig, system = SimulatedRig(Altered(person(), artefacts)), build_system(load_preset())
    selector = EegSelector(system, rig, calibration("everyday"))
    assert selector.select(rig, Request(system.keyboard.scene(), limit=90)).key is None


@pytest.mark.parametrize("preset", ["everyday", "cvep-32"])
def test_blinks_and_clenches_cause_no_error(preset):
    spelt(Altered(person(), artefacts), preset)


@pytest.mark.slow
@pytest.mark.parametrize(("srate", "count"), [(125, 4), (2048, 128)])
def test_small_and_large_amplifiers_work(srate, count):
    channels = (
        *CHANNELS,
        *(f"{row}{n}" for row in ("F", "FC", "C", "CP", "P", "AF") for n in range(1, 11)),
    )
    channels = (*channels, *(f"E{n}" for n in range(60)))[:count]
    amplifier = Amplifier(person(srate=srate, channels=channels))
    made = calibrate(SimulatedRig(amplifier), build_system(load_preset())).calibration
    spelt(Amplifier(person(srate=srate, channels=channels)), made=made)


def test_limits_are_stated():
    with pytest.raises(InputError, match="The limit is 512"):
        Conditioner("A", [""] * 513, 250)
    conditioner = Conditioner("A", ["Oz"], 50)
    with pytest.raises(InputError, match="sends 50 samples a second"):
        for n in range(200):
            conditioner.take(Chunk(np.array([n / 50]), np.array([[np.sin(n)]]), n / 50))


def test_each_kind_of_bad_channel_is_told_apart():
    rig = SimulatedRig(person(blinks_per_minute=0))
    times, eeg, rng = rig.recent().times, rig.recent().eeg.copy(), np.random.default_rng(0)
    eeg[:, 0], eeg[:, 1] = 3, eeg[:, 1].clip(max=np.median(eeg[:, 1]))
    eeg[:, 2] += 400 * np.sin(100 * np.pi * times)
    eeg[:, 3] += 40 * np.diff(rng.normal(size=len(times) + 1))
    eeg[:, 4] += 600 * times
    eeg[:, 5] *= 50
    for unit in (1, 1e-6):
        states = assess(unit * eeg, 250, CHANNELS).states
        assert states == ("flat", "railed", "hum", "muscle", "drift", "loose", "good", "good")


@pytest.mark.slow
@pytest.mark.parametrize("refresh", [59.94, 75, 100, 144, 165, 240])
def test_a_bayes_profile_works_on_any_screen(refresh):
    told = spelt(person(), refresh=refresh)
    assert {144: "72 bits a second", 240: ""}.get(refresh, "to fit this") in told


def test_light_that_lags_by_a_frame_more_changes_nothing():
    spelt(person(latency=PEOPLE["strong"].latency + 0.016))


@pytest.mark.parametrize(("refresh", "monitor"), [(144, "monitor 1"), (60, "monitor 2")])
def test_shifted_codes_ask_for_a_calibration_on_another_screen(refresh, monitor):
    made = replace(calibration("cvep-32"), setup={"monitor": "monitor 1", "refresh_rate": 60})
    rig = SimulatedRig(person(), refresh)
    rig.monitor = monitor
    with pytest.raises(InputError, match="Calibrate again"):
        EegSelector(build_system(load_preset("cvep-32"), refresh), rig, made)
