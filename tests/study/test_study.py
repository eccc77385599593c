"""Studies on the virtual clock: running, resuming, replaying, exporting and reporting."""

import csv
import errno
import json
import re
import shutil
import subprocess
from collections import Counter
from itertools import pairwise
from pathlib import Path

import mne_bids
import numpy as np
import pytest
import pyxdf
from scipy import stats

from speller import InputError, TrialFile, itr
from speller.analysis import convert
from speller.analysis.importing import import_trials
from speller.rig.events import Notice, Progress
from speller.sessions.simulate import make_participant
from speller.settings.protocol import load_protocol, protocol_names
from speller.storage.bids import events_of
from speller.storage.recording import read_recording
from speller.storage.xdf import XdfWriter
from speller.study.jobs import simulate_study
from speller.study.orders import latin_row
from speller.study.plan import check, plan
from speller.study.replay import replay
from speller.study.report import write_report
from speller.study.run import Study
from tests.support import PANGRAM, SAMPLES, SPELLER, calibration, speller, until, with_listed_fields

SMALL = """
title: "Small <i>study"
conditions:
  all: {preset: everyday, set: [stopping.error_rate=0.3]}
  eight: {preset: everyday-8, set: [keyboard.pause=0.8]}
sentences: [WE ARE HOME, NO TEA TODAY, IT IS COLD]
each:
  - {do: calibration}
  - {do: copy}
  - {do: rest, seconds: 5, only: [all]}
  - do: questionnaire
    items: [{name: ease, question: "Easy?", likert: [Yes, No]}]
"""


def study(tmp_path, participant="P01", text=SMALL, **options):
    (path := tmp_path / "study.yaml").write_text(text)
    return Study(*load_protocol(str(path)), participant, simulated=True, **options)


def run(planned, listener=lambda event: None, seed=0):
    return simulate_study(planned, make_participant("typical", seed), listener)


@pytest.mark.parametrize("name", protocol_names())
def test_every_shipped_protocol_passes_the_check(name):
    protocol, presets = load_protocol(name)
    check(protocol, presets, False)
    assert {step.condition for step in plan(protocol, "P07")} >= set(presets)


@pytest.mark.parametrize("count", [2, 3, 4, 5])
def test_counterbalancing_puts_each_condition_after_each_other_equally_often(count):
    rows = [latin_row(count, number) for number in range(2 * count)]
    following = Counter(pair for row in rows for pair in pairwise(row))
    assert (len(following), set(following.values())) == (count * (count - 1), {2})


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("IT IS COLD", "5 ☃", "no key for '☃'"),
        (", NO TEA TODAY, IT IS COLD", "", "more copy tasks than sentences"),
        ("keyboard.pause", "keyboard.pose", "conditions.eight.*Did you mean pause"),
        ("only: [all]", "only: [none]", "only names 'none'"),
        ("seconds: 5, ", "", "rest needs seconds"),
        ("do: copy", "do: cpy", "each.1.do is 'cpy'"),
    ],
)
def test_the_whole_protocol_is_checked_first(tmp_path, old, new, reason):
    with pytest.raises(InputError, match=reason):
        study(tmp_path, text=SMALL.replace(old, new))


@pytest.mark.slow
def test_gembler2020_runs_to_its_report_and_replays_alike():
    result = speller("study", "gembler2020", "--participant", "P01", "--simulated", "--unattended")
    assert result["texts"].count(PANGRAM) == 2
    assert "Simulated" in Path(result["report"]).read_text()
    again = speller("replay", result["recording"])
    assert (again["texts"], again["same"]) == (result["texts"], True)
    faster = speller("replay", result["recording"], "--decoder", "bayes")
    seconds = [sum(row["seconds"] for row in r["selections"]) for r in (faster, again)]
    assert seconds[0] < seconds[1]


@pytest.mark.slow
def test_bayes_replays_alike_with_its_learning_and_a_finished_run_is_never_overwritten(tmp_path):
    first = run(study(tmp_path))
    before = Path(first["recording"]).read_bytes()
    again = replay(recording := read_recording(Path(first["recording"])))
    assert (again["texts"], again["same"]) == (first["texts"], True)
    assert replay(recording, ["stopping.error_rate=1e-6"])["undecided"] > 0
    assert run(study(tmp_path))["recording"] != first["recording"]
    assert Path(first["recording"]).read_bytes() == before


@pytest.mark.slow
def test_a_killed_study_leaves_a_readable_recording_and_resumes_at_its_step(tmp_path, home):
    (path := tmp_path / "study.yaml").write_text(SMALL)
    command = ("study", path, "--participant", "P01", "--simulated")
    with subprocess.Popen([*SPELLER, *command], stderr=subprocess.PIPE, text=True) as process:
        until(lambda: "Step 5 " in process.stderr.readline())
        process.kill()
    [file] = home.rglob("*.xdf")
    file.write_bytes(file.read_bytes()[:-7])  # As a power cut would.
    finished = [step.index for step in read_recording(file).finished]
    assert finished[:3] == [0, 1, 2]
    result = speller(*command)
    assert result["recording"] == str(file)
    assert [step.index for step in read_recording(file).finished] == list(range(7))
    assert replay(read_recording(file))["texts"] == result["texts"]
    assert len(result["texts"]) == 2


@pytest.mark.slow
def test_a_full_disk_stops_the_recording_and_not_the_spelling(tmp_path, monkeypatch):
    def flush(self, durable=False):
        if Path(planned.path).stat().st_size > 100_000:
            raise OSError(errno.ENOSPC, "No space left on device")
        real(self, durable)

    real, events, planned = XdfWriter.flush, [], study(tmp_path)
    monkeypatch.setattr(XdfWriter, "flush", flush)
    result = run(planned, events.append)
    assert (len(result["texts"]), result["whole"]) == (2, False)
    assert sum(isinstance(e, Notice) and "No space left" in e.text for e in events) == 1
    assert len(read_recording(planned.path).block) > 1000


@pytest.mark.slow
def test_steps_are_repeated_and_skipped_and_notes_are_kept(tmp_path):
    planned, commands = study(tmp_path), ["skip", "repeat"]

    def experimenter(event):
        if isinstance(event, Progress) and event.step.startswith("Step 2") and commands:
            planned.console.commands.put(commands.pop())
            planned.console.notes.put("<b>Sneezed")

    assert len(run(planned, experimenter)["texts"]) == 1
    assert [r.index for r in read_recording(planned.path).runs][:4] == [0, 1, 1, 2]
    assert "&lt;b&gt;Sneezed" in write_report([planned.path], tmp_path / "r.html").read_text()


@pytest.mark.slow
def test_a_recording_does_not_hold_the_alarms_address(tmp_path):
    (path := tmp_path / "study.yaml").write_text(SMALL)
    protocol = load_protocol(str(path), ["outputs.alarm_url=http://127.0.0.1:9/secret-topic"])
    run(planned := Study(*protocol, "P01", simulated=True))
    assert all(preset.settings.outputs.alarm_url for preset in planned.presets.values())
    assert b"secret-topic" not in planned.path.read_bytes()


@pytest.mark.slow
def test_a_starting_profile_is_in_the_recording(tmp_path):
    planned = study(
        tmp_path, text=SMALL.replace("  - {do: calibration}\n", ""), profile=calibration("everyday")
    )
    result = run(planned)
    assert replay(read_recording(planned.path))["texts"] == result["texts"]


@pytest.mark.slow
def test_the_exports_hold_the_same_samples_events_and_trials(tmp_path):
    run(planned := study(tmp_path, "../=1+1"))
    assert planned.path.resolve().parents[2].name == "recordings"
    recording = read_recording(planned.path)
    written = convert.export(planned.path, tmp_path / "bids", None, tmp_path / "trials.npz")
    raw = mne_bids.read_raw_bids(
        mne_bids.get_bids_path_from_fname(written["bids"]), verbose="error"
    )
    np.testing.assert_allclose(1e6 * raw.get_data().T, recording.block.eeg, atol=1e-3)
    marks = zip(raw.annotations.onset * 250, raw.annotations.description, strict=True)
    assert sorted((round(sample), name) for sample, name in marks) == sorted(events_of(recording))
    assert speller("evaluate", written["trials"][0], "--window", 3)["files"][0]["accuracy"] == 1

    # As another program's file, the recording gives the same trials again.
    exported = TrialFile.load(written["trials"][0])
    events = [json.dumps({"event": "flicker", "cue": int(key)}) for key in exported.labels]
    labels = dict(zip(events, exported.labels.tolist(), strict=True))
    import_trials([planned.path], labels, exported.codebook, 3, tmp_path / "again.npz")
    again = TrialFile.load(tmp_path / "again.npz")
    np.testing.assert_array_equal(again.eeg[0], exported.eeg[0, :, : again.eeg.shape[2]])
    assert len(pyxdf.load_xdf(planned.path)[0]) == 4


@pytest.mark.slow
def test_a_group_report_agrees_with_the_csv(tmp_path):
    paths, tasks = [], {}
    for number, code in enumerate(["P01", "<b>2", "=1+1"]):
        run(planned := study(tmp_path, code), seed=number)
        paths.append(planned.path)
        convert.export(planned.path, None, tmp_path / "rows.csv", None)
        with (tmp_path / "rows.csv").open(encoding="utf-8") as file:
            for row in csv.DictReader(file):
                if row["kind"] == "copy":
                    tasks.setdefault((row["condition"], row["participant"]), []).append(row)
    assert ("all", "'=1+1") in tasks
    rates = {"all": [], "eight": []}
    for (condition, _), rows in tasks.items():
        right = np.mean([row["correct"] == "True" for row in rows])
        rates[condition].append(
            itr(int(rows[0]["keys"]), right, np.mean([float(r["seconds"]) for r in rows]))
        )
    html = write_report(paths, tmp_path / "group.html").read_text("utf-8")
    for values in rates.values():
        assert f"{np.mean(values):.1f} ± {np.std(values, ddof=1):.1f}" in html
    t, p = stats.ttest_rel(rates["all"], rates["eight"])[:2]
    assert f"Paired t<td>{t:.2f}<td>{p:.2g}" in html
    assert not re.search("<b>|<i>|(src|href)=.http", html)
    assert len(list((tmp_path / "group-figures").glob("*.svg"))) == html.count("<img") >= 8


@pytest.mark.slow
def test_a_brainvision_file_becomes_a_trial_file(data, tmp_path):
    options = ("--frequencies", "10,12", "--seconds", 0.5, "--output", tmp_path / "t.npz")
    command = ("import", data / "formats" / "mne" / "test.vhdr", *options, "--events")
    assert "Its events are" in speller(*command, "A,B", code=2)["error"]
    assert (
        with_listed_fields("import", speller(*command, "Stimulus/S253,Stimulus/S255"))["trials"]
        >= 5
    )
    assert set(TrialFile.load(tmp_path / "t.npz").labels) == {0, 1}


@pytest.mark.slow
def test_a_stored_recording_opens(tmp_path):
    path = Path(shutil.copy(SAMPLES / "recording-v1.xdf", tmp_path))
    assert replay(read_recording(path))["texts"] == ["Hi"]
    assert "Sample" in write_report([path], tmp_path / "r.html").read_text("utf-8")


def test_a_recording_from_before_the_dwell_replays_with_its_own_rule_and_layout():
    again = replay(read_recording(SAMPLES / "recording-everyday-v1.xdf"))
    assert (again["texts"], again["same"]) == (["Zorv ü 5% is it"], True)


def test_a_second_recording_replays_with_its_text_as_spelt():
    again = replay(read_recording(SAMPLES / "recording-v2.xdf"))
    assert (again["texts"], again["same"]) == (["3 p.m. ok"], True)


def test_a_third_recording_replays_on_the_channels_that_it_used():
    again = replay(read_recording(SAMPLES / "recording-v3.xdf"))
    assert (again["texts"], again["same"]) == (["Hi you"], True)


@pytest.mark.parametrize(("name", "revision"), [("everyday-v1", 1), ("v3", 4)])
def test_a_recording_replays_with_its_own_revision_unless_a_released_setting_is_given(
    name, revision
):
    recording = read_recording(SAMPLES / f"recording-{name}.xdf")
    preset = recording.preset(recording.order[0])
    assert preset.settings.decoder.revision == revision
    assert preset.settings.decoder.traits.checks_fit == (revision > 2)
    for given in (False, True):
        assert (
            preset.overridden([f"decoder.checks_fit={given}"]).settings.decoder.traits.checks_fit
            == given
        )
