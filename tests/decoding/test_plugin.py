"""scikit-learn's classifiers as decoders, and Speller's decoders in scikit-learn."""

import numpy as np
import pytest
from sklearn.model_selection import cross_val_score
from sklearn.pipeline import make_pipeline

import speller
from speller.analysis import scoring
from speller.settings.presets import CUED, load_preset

PLUGIN = """
import numpy as np
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.naive_bayes import GaussianNB
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer
from sklearn.svm import SVC


def powers(codebook, srate):
    def at_each_key(X):
        waves = np.exp(2j * np.pi * np.outer(np.arange(X.shape[2]) / srate, codebook.frequencies))
        return np.abs(X @ waves).mean(axis=1) / X.shape[2]

    return make_pipeline(FunctionTransformer(at_each_key), LinearDiscriminantAnalysis())


def one_length(codebook, srate):
    spectrum = FunctionTransformer(lambda X: np.abs(np.fft.rfft(X)).mean(axis=1))
    return make_pipeline(spectrum, GaussianNB())


def pairs(codebook, srate):
    return make_pipeline(powers(codebook, srate)[0], SVC(decision_function_shape="ovo"))
"""


def ssvep(frequencies, shown=None):
    """Of unknown phase."""
    rng, keys = np.random.default_rng(0), len(frequencies)
    labels = np.tile(np.arange(keys) if shown is None else shown, 15)
    cycles = np.outer(np.take(frequencies, labels), np.arange(500) / 250)
    waves = np.sin(2 * np.pi * (cycles + rng.random((len(labels), 1))))
    eeg = waves[:, None] + rng.normal(0, 1, (len(labels), 2, 500))
    codebook = speller.sinusoids(frequencies, 60, np.full(keys, np.nan))
    return speller.TrialFile(eeg, labels, 0 * labels, 250, ("O1", "O2"), codebook)


@pytest.fixture
def installed(tmp_path, monkeypatch):
    """The settings that use a plug-in."""

    def install(name):
        (tmp_path / "own_decoders.py").write_text(PLUGIN)
        (about := tmp_path / "own_decoders-1.dist-info").mkdir()
        (about / "METADATA").write_text("Name: own_decoders\nVersion: 1\n")
        entry = f"[speller.decoders]\n{name} = own_decoders:{name}\n"
        (about / "entry_points.txt").write_text(entry)
        monkeypatch.syspath_prepend(tmp_path)
        return load_preset(None, [*CUED, f"decoder.name={name}", "stopping.shortest=1"]).settings

    return install


def test_scores_for_pairs_of_keys_are_refused(installed):
    with pytest.raises(speller.InputError, match="6 scores for 4 keys"):
        scoring.cross_validate(ssvep([8, 10, 13, 15]), installed("pairs"), 1.5)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["powers", "one_length"])
@pytest.mark.parametrize(
    ("frequencies", "shown"), [([10, 13], None), ([8, 10, 13], None), ([8, 10, 13], [0, 2])]
)
def test_a_classifier_decodes_ssvep_of_unknown_phase(installed, name, frequencies, shown):
    settings = installed(name)
    for window in (1.5, None):
        outcomes = scoring.cross_validate(ssvep(frequencies, shown), settings, window)
        assert np.mean([outcome.key == outcome.label for outcome in outcomes]) > 0.95


@pytest.mark.parametrize("name", ["cca", "bayes"])
def test_two_keys_have_an_area_under_the_curve_and_still_a_column_each(name):
    file = ssvep([10, 13])
    decoder = speller.Decoder(name, file.codebook, file.srate)
    for estimator in (decoder, make_pipeline(decoder)):
        areas = cross_val_score(estimator, file.eeg, file.labels, scoring="roc_auc", cv=2)
        assert areas.min() > 0.95
    assert decoder.fit(file.eeg, file.labels).decision_function(file.eeg[:3]).shape == (3, 2)
