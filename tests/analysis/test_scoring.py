from dataclasses import replace

import numpy as np
import pytest
from sklearn.model_selection import cross_val_score

from speller import Decoder, InputError, TrialFile
from speller.analysis import scoring
from speller.analysis.evaluate import Evaluation
from speller.settings.presets import load_preset
from tests.support import speller

TEMPLATES = load_preset("cvep-32").settings


@pytest.mark.slow
@pytest.mark.parametrize(("window", "floor"), [(1.05, 0.85), (2.1, 0.95)])
def test_templates_reach_the_published_level_on_real_eeg(data, window, floor):
    path = data / "eeg" / "cvep-32keys.npz"
    [file] = speller("evaluate", path, "--decoder", "templates", "--window", window)["files"]
    assert file["accuracy"] >= floor
    assert [trial["seconds"] for trial in file["trials"]] == [window] * 32


def test_shuffled_labels_score_at_chance(data):
    file = TrialFile.load(data / "eeg" / "cvep-32keys.npz")
    file = replace(file, labels=np.random.default_rng(0).permutation(file.labels))
    assert sum(o.key == o.label for o in scoring.cross_validate(file, TEMPLATES, 2.1)) <= 5


def test_codes_that_are_not_shifts_get_a_template_each(data):
    file = TrialFile.load(data / "eeg" / "cvep-thielen-01.npz")
    decoder = Decoder("templates", file.codebook, file.srate)
    assert cross_val_score(decoder, file.eeg[..., :504], file.labels, cv=5).mean() > 0.8


def test_a_file_is_not_scored_after_training_on_itself(data):
    file = TrialFile.load(data / "eeg" / "cvep-32keys.npz")
    with pytest.raises(InputError, match="shares trials"):
        scoring.after_training(file, file, TEMPLATES, 1)


@pytest.mark.slow
def test_no_decision_is_an_error_that_lasted_the_whole_trial(data):
    file = TrialFile.load(data / "eeg" / "cvep-32keys.npz")
    never = load_preset("cvep-32", ["stopping.lead=2"]).settings
    figures = scoring.summary(scoring.cross_validate(file, never, None), 32, 1, False)
    assert (figures["accuracy"], figures["seconds"]) == (0, pytest.approx(4.2))


def test_decoding_goes_on_after_a_false_selection(data):
    file = TrialFile.load(data / "eeg" / "cvep-thielen-01.npz")
    rest = replace(file, eeg=file.eeg[:2, :, ::-1], labels=np.array([-1, -1]), block=np.zeros(2))
    eager = load_preset("cvep-32", ["stopping.lead=0", "stopping.shortest=0.5"]).settings
    figures = scoring.summary(scoring.after_training(file, rest, eager, None), 20, 1, False)
    assert figures["false_per_minute"] == pytest.approx(40)  # One every 0.5 s and 1 s pause.


def accuracy(paths, decoder, window):
    settings = load_preset(None, [f"decoder.name={decoder}"]).settings
    return np.mean([Evaluation(settings, window).of(path)["accuracy"] for path in paths])


@pytest.mark.slow
@pytest.mark.parametrize("decoder", ["cca", "fbcca", "mec"])
def test_uncalibrated_decoders_read_real_ssvep(data, decoder):
    assert accuracy((data / "eeg").glob("ssvep-kalunga-*.npz"), decoder, 2) >= 0.83


@pytest.mark.slow
def test_tdca_reads_32_real_keys(data):
    assert accuracy([data / "eeg" / "ssvep-32keys.npz"], "tdca", 1.14) >= 0.6
