"""What a report needs of one recording."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from speller.acquisition.quality import assess
from speller.analysis import curves, tables
from speller.analysis.curves import Curve
from speller.analysis.similarity import similarity_by_channels
from speller.analysis.tables import Row
from speller.signals import RECENT, Array
from speller.storage.recording import Recording, read_recording
from speller.study.papers import analyses_of, analysis


@dataclass(frozen=True)
class Digest:
    """What a report needs of a recording, without its EEG."""

    header: Row
    tasks: list[Row]
    selections: list[Row]
    answers: list[Row]
    health: Row
    notes: list[Row]
    curves: dict[str, curves.Curves]
    responses: dict[str, Sequence[Any]]
    """For each condition: x, the waves, each channel's size, and the caption of x."""
    noises: dict[str, tuple[Array, Array]]
    similarities: dict[str, Curve]
    papers: dict[str, Any]
    """What each paper's analysis has made of the recording."""

    @property
    def code(self) -> str:
        return str(self.header["participant"])

    def answer(self, name: str | None) -> str | None:
        """The last answer to the question of that name, or None."""
        given = [row["answer"] for row in self.answers if row["item"].name == name]
        return None if not given or given[-1] is None else str(given[-1])


def _health(recording: Recording) -> Row:
    """How sound the recording is: lost samples, bad channels, late frames, and whether it ended."""
    eeg, source, size = (
        recording.block.eeg,
        recording.source,
        round(RECENT * recording.source.srate),
    )
    starts = np.linspace(0, max(0, len(eeg) - size), min(100, 1 + len(eeg) // size)).astype(int)
    checks = [
        assess(eeg[start : start + size], source.srate, source.channels)
        for start in starts
        if len(eeg)
    ]
    bad = Counter(
        (n, s) for c in checks for n, s in zip(c.channels, c.states, strict=True) if s != "good"
    )
    within = np.diff(recording.flips.frames) >= 0
    gaps = np.diff(recording.flips.times)[within & (recording.flips.frames[1:] > 0)]
    refreshes = np.round(gaps * recording.header["refresh_rate"]).clip(1)
    return {
        "lost": float(np.isnan(eeg).all(axis=1).mean()) if len(eeg) else None,
        "good": 1 - bad.total() / len(checks) / len(source.channels) if checks else None,
        "bad": ", ".join(
            f"{n} {s} {count / len(checks):.0%}" for (n, s), count in bad.most_common(6)
        ),
        "flips": len(recording.flips),
        "late": float(1 - len(gaps) / refreshes.sum()) if len(gaps) else None,
        "jitter": 1000 * float(gaps[refreshes == 1].std()) if (refreshes == 1).any() else None,
        "finished": recording.entries[-1]["event"] == "end",
    }


def digest(path: Path) -> Digest:
    """Read a recording, and work out all that a report shows of it."""
    recording, offline, noises, similarities = read_recording(path), {}, {}, {}
    responses: dict[str, Sequence[Any]] = {}
    for name, calibration in recording.calibrations().items():
        trials = calibration.trials
        if noise := curves.noise_and_jitter(trials, recording.header["refresh_rate"]):
            noises[name] = noise
        if similarity := similarity_by_channels(calibration):
            similarities[name] = similarity
        if len(trials) > 1:
            offline[name] = curves.curves(calibration)
        if (frequencies := trials[0].codebook.frequencies) is None:
            responses[name] = *curves.evoked(trials), "Seconds after the light comes on"
        else:
            own = float(frequencies[trials[0].key or 0])
            responses[name] = *curves.spectrum(trials, own), f"Hz, while looking at {own:.4g} Hz"
    start = recording.header["time"]
    notes = [e | {"time": e["time"] - start} for e in recording.entries if e["event"] == "note"]
    rows = (
        make(recording) for make in (tables.task_rows, tables.selection_rows, tables.answer_rows)
    )
    tasks, selections, answers = rows
    header = recording.header | {"profile": None, "order": recording.order}
    papers = {name: analysis(name).digest(recording) for name in analyses_of(recording)}
    calibrated = offline, responses, noises, similarities
    return Digest(
        header, tasks, selections, answers, _health(recording), notes, *calibrated, papers
    )
