"""Studies record and replay every way in."""

from pathlib import Path

import pytest

from speller.errors import InputError
from speller.sessions.simulate import make_participant
from speller.settings.protocol import load_protocol
from speller.storage.recording import read_recording
from speller.study.jobs import simulate_study
from speller.study.replay import replay
from speller.study.report import write_report
from speller.study.run import Study

PROTOCOL = """
title: Ways
order: fixed
conditions:
  tracker: {preset: everyday, set: [input.kind=tracker]}
  hybrid: {preset: everyday, set: [input.kind=hybrid]}
  two: {preset: everyday-2}
  one: {preset: everyday-1}
  switch: {preset: everyday, set: [input.kind=switch]}
  switches: {preset: everyday, set: [input.kind=switch, input.switches=2]}
each:
  - {do: calibration}
  - {do: copy, text: Hi Jo}
  - {do: rest, seconds: 5}
  - {do: copy, text: Bye}
"""


@pytest.mark.slow
def test_each_way_replays_to_the_same_selections_and_is_reported(tmp_path):
    (path := tmp_path / "ways.yaml").write_text(PROTOCOL)
    study = Study(*load_protocol(str(path)), "P01", simulated=True)
    result = simulate_study(study, make_participant("typical", 0), lambda event: None)
    assert result["texts"] == ["Hi jo", "Bye"] * 6
    again = replay(recording := read_recording(file := Path(result["recording"])))
    assert (again["texts"], again["same"]) == (result["texts"], True)
    strict = replay(recording, ["stopping.error_rate=1e-6"])["selections"]
    undecided = {row["condition"] for row in strict if row["key"] is None and row["recorded"]}
    assert undecided == {"tracker", "hybrid", "two", "one"}
    with pytest.raises(InputError, match="which questions were asked"):
        replay(recording, ["keyboard.prior=false"])
    assert "switches" in write_report([file], tmp_path / "report.html").read_text("utf-8")
