"""Trial files from a study's recording, and its other exports."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from speller.analysis import tables
from speller.analysis.cutting import BEFORE
from speller.errors import InputError
from speller.files import write_text
from speller.folders import folder_name
from speller.signals import Block, Source
from speller.stimulus.codebook import Codebook
from speller.storage.bids import write_bids
from speller.storage.recording import read_recording
from speller.storage.trialfile import TrialFile


def _trial_file(
    source: Source,
    codebook: Codebook,
    cuts: Sequence[tuple[Block, float, int]],
    seconds: float,
    runs: int = 0,
) -> TrialFile:
    """Make a trial file from cuts, each of which is EEG, the onset in it, and the label.

    Trials that would run past the end of their EEG are left out.
    """
    length = round(seconds * source.srate)
    starts = [int(block.times.searchsorted(onset - 0.5 / source.srate)) for block, onset, _ in cuts]
    kept = [
        (b, start, key)
        for (b, _, key), start in zip(cuts, starts, strict=True)
        if start + length <= len(b)
    ]
    if not kept:
        raise InputError(
            f"No trial has {seconds:g} s of EEG after its onset. Give fewer --seconds."
        )
    before = min(round(BEFORE * source.srate), *(start for _, start, _ in kept))
    eeg = np.array(
        [block.eeg[start - before : start + length].T for block, start, _ in kept], np.float32
    )
    labels = np.array([key for _, _, key in kept])
    blocks = np.arange(len(kept)) // (runs if runs and len(kept) % runs == 0 else len(kept))
    return TrialFile(
        eeg, labels, blocks, source.srate, source.channels, codebook, before, "unknown"
    )


def export(path: Path, bids: Path | None, csv: Path | None, trials: Path | None) -> dict[str, Any]:
    """Write a study's recording as BIDS, CSV or trial files, and return the paths written."""
    if not (bids or csv or trials):
        raise InputError("Give at least one of --bids, --csv and --trials.")
    for output, suffix in ((csv, ".csv"), (trials, ".npz")):
        if output and output.suffix.lower() != suffix:
            raise InputError(f"{output} is no {suffix} file. Give a name that ends so.")
    recording, written = read_recording(path), dict[str, Any]()
    if bids and not recording.source.channels:
        raise InputError(f"{path} holds no EEG, which BIDS needs. Use --csv.")
    if csv:
        write_text(csv, tables.as_csv(tables.selection_rows(recording), tables.COLUMNS))
        written["csv"] = str(csv)
        if answers := [row | {"item": row["item"].name} for row in tables.answer_rows(recording)]:
            written["answers"] = str(beside := csv.with_name(f"{csv.stem}-answers.csv"))
            write_text(beside, tables.as_csv(answers, list(answers[0])))
    if trials:
        if not (calibrations := recording.calibrations()):
            raise InputError(f"{path} holds no finished calibration, and so no cued trials.")
        written["trials"] = []
        for name, made in calibrations.items():
            file = (
                trials
                if len(calibrations) == 1
                else trials.with_stem(f"{trials.stem}-{folder_name(name)}")
            )
            cuts, codebook = (
                [(t.block, 0.0, t.key or 0) for t in made.trials],
                made.trials[0].codebook,
            )
            seconds = min(trial.seconds for trial in made.trials) - 1.5 / recording.source.srate
            _trial_file(recording.source, codebook, cuts, seconds, len(codebook)).save(file)
            written["trials"].append(str(file))
    if bids:
        written["bids"] = str(write_bids(recording, bids))
    return written
