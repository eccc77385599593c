"""The four stages of reading a carrier. Schlör 2021, tables 6.1 to 6.4."""

from collections.abc import Mapping

import numpy as np

from speller.acquisition.channels import worth_decoding
from speller.decoding.attempt import decode
from speller.decoding.decoders.ridge_frames import RidgeFrames
from speller.decoding.decoders.ridge_segments import RidgeSegments
from speller.decoding.methods.ridge import OFFSET, WINDOW
from speller.errors import InputError
from speller.signals import Array
from speller.stimulus.kinds.carrier import WORD
from speller.storage.calibration import Calibration
from speller.storage.recording import Recording
from speller.study.papers import Section, Table, spread

FOLDS = 3
NOTE = (
    "Cross-validated on the calibration. Chance is 50 % for frames and segments. A key is read "
    "from the first 15 segments. At 1/8 s, the thesis has 78 % of frames and 72 % of segments with "
    "phase keying, and 67 % and 60 % with on-off; from frames, over 99 % and 91 % of 15 shifts."
)


def _stages(calibration: Calibration) -> Array:
    """Cross-validated accuracy on frames, on segments, and on keys read from each of those."""
    settings, columns = calibration.preset.settings, worth_decoding(calibration.channels)
    trials = [trial.with_channels(columns) for trial in calibration.trials]
    codebook, rows = trials[0].codebook, []
    word = len(WORD) * codebook.segment / codebook.frame_rate + WINDOW + OFFSET
    for fold in np.array_split(np.arange(len(trials)), min(FOLDS, len(trials))):
        held, keys = [trials[n] for n in fold], list[float]()
        for decoder in (RidgeFrames(settings.decoder), RidgeSegments(settings.decoder)):
            decoder.fit([trial for n, trial in enumerate(trials) if n not in fold])
            verdicts = [decode(decoder, settings.stopping, t, min(word, t.seconds)) for t in held]
            right = [bool(v and v.key == t.key) for v, t in zip(verdicts, held, strict=True)]
            keys.append(float(np.mean(right)))
        rows += [[*decoder.accuracies(held), *keys]] * len(fold)
    return np.asarray(np.mean(rows, axis=0))


def digest(recording: Recording) -> dict[str, Array]:
    """The accuracy of the four stages, for each condition with a carrier.

    A calibration that found no response counts too, or the means would flatter.
    """
    found = {}
    for run in (r for r in recording.runs if r.step.do == "calibration" and r.done):
        trials = [recording.trial(pause) for pause in run.of("pause") if not pause["interrupted"]]
        if not (trials and trials[0].codebook.segment):
            continue
        try:
            made = Calibration(recording.preset(run.condition), recording.source.channels, trials)
            found[run.condition] = _stages(made)
        except InputError:  # It has too few trials.
            continue
    return found


def section(digests: Mapping[str, dict[str, Array]], groups: Mapping[str, str]) -> Section:
    """The table of each condition's accuracy at the four stages."""
    rows = [
        [name, *(spread(stage, ".1%") for stage in np.transpose(scores))]
        for name in sorted({name for person in digests.values() for name in person})
        for scores in [[person[name] for person in digests.values() if name in person]]
    ]
    head = ("Condition", "Frames", "Segments", "Keys, from frames", "Keys, from segments")
    return Section([Table("Reading the carrier", head, rows, NOTE)])
