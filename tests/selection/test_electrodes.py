"""Electrodes that drop out for a moment, again and again."""

import numpy as np
import pytest

from speller.rig.events import ChannelsUsed, Notice
from speller.rig.rig import Stopped
from speller.rig.simulated import SimulatedRig
from speller.selection.select import EegSelector
from speller.sessions.simulate import make_participant
from speller.settings.protocol import load_protocol
from speller.storage.recording import read_recording
from speller.study.jobs import simulate_study
from speller.study.replay import replay
from speller.study.run import Study
from speller.writing.spell import spell
from speller.writing.tally import Tally
from tests.support import PANGRAM, Altered, calibration, system
from tests.writing.unheard import Bedside, at_bedside


def flaky(periods, start=0, end=np.inf):
    """Each channel in `periods` is loose for 2 s, every so many seconds."""

    def alter(times, eeg):
        eeg = eeg.copy()
        for channel, period in periods.items():
            loose = (times % period > period - 2) & (times > start) & (times < end)
            eeg[loose, channel] += rng.normal(0, 400, loose.sum())
        return eeg

    rng = np.random.default_rng(0)
    return Altered(make_participant("typical", 3), alter)


def copy(participant, *overrides):
    events, built = [], system("everyday", *overrides)
    rig = SimulatedRig(participant, listener=events.append)
    selector, began = EegSelector(built, rig, calibration("everyday", person="typical")), rig.now()
    spell(rig, built, selector, tally := Tally(39, PANGRAM))
    assert tally.completed
    notices = [event.text for event in events if isinstance(event, Notice)]
    return rig.now() - began, notices, [e.live for e in events if isinstance(e, ChannelsUsed)]


@pytest.mark.slow
def test_each_gets_one_notice_and_stays_out_and_writing_keeps_its_pace():
    seconds, notices, used = copy(flaky({2: 7, 4: 9}))
    assert [text[:12] for text in notices] == ["O2 is loose:", "PO7 is loose"]
    assert [len(live) for live in used] == [7, 6]
    assert seconds < 1.25 * copy(flaky({}))[0]


def test_one_that_has_been_steady_for_a_while_is_used_again():
    _, notices, used = copy(flaky({2: 7}, end=8))
    assert (len(notices), [len(live) for live in used]) == (1, [7, 8])


@pytest.mark.slow
def test_a_study_with_such_an_electrode_replays_alike(tmp_path):
    steps = f"[{{do: calibration}}, {{do: copy, text: {PANGRAM}}}]"
    text = f"{{title: T, conditions: {{a: {{preset: everyday}}}}, each: {steps}}}"
    (path := tmp_path / "s.yaml").write_text(text)
    study = Study(*load_protocol(str(path)), "P1", True)
    simulate_study(study, flaky({0: 45, 1: 11}, start=40), [].append)
    recording = read_recording(study.path)
    assert sum(entry["event"] == "channels" for entry in recording.entries) >= 2
    assert replay(recording)["same"]


def test_a_signal_that_comes_back_for_moments_does_not_put_off_the_alarm(monkeypatch):
    def strike(person):
        person._alter = lambda times, eeg: eeg * (times % 22 > 20)[:, None]

    def hear(rig, event, hear=Bedside._hear):
        hear(rig, event)
        if rig.alarms:
            raise Stopped

    monkeypatch.setattr(Bedside, "attended", True)
    monkeypatch.setattr(Bedside, "_hear", hear)
    rig = at_bedside(fault=strike)
    assert [(time < 70, "no signal" in text) for time, text in rig.alarms] == [(True, True)]
