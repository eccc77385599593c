import numpy as np
import pytest

from speller import InputError, TrialFile
from tests.support import SAMPLES

GOOD = {
    "eeg": np.zeros((2, 3, 100)),
    "labels": [0, 1],
    "srate": 250,
    "codes": [[0, 1], [1, 0]],
    "frame_rate": 60,
}


def test_a_stored_file_opens_and_survives_saving(tmp_path):
    file = TrialFile.load(SAMPLES / "trials-v1.npz")
    file.save(tmp_path / "again.npz")
    again = TrialFile.load(tmp_path / "again.npz")
    assert (again.channels, again.onset, again.labels.tolist()) == (("O1", "O2"), 10, [1, -1])
    np.testing.assert_array_equal(again.eeg.ravel(), np.arange(200))
    np.testing.assert_array_equal(again.codebook.light, [[0, 1, 1], [1, 0, 1]])


def test_unknown_fields_are_ignored(tmp_path):
    np.savez(tmp_path / "f.npz", **GOOD, notes=np.array([{}], dtype=object))
    assert len(TrialFile.load(tmp_path / "f.npz")) == 2


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"labels": [0, 2]}, "labels holds 2"),
        ({"labels": [0.5, 1]}, "whole numbers"),
        ({"labels": [0]}, "labels has the shape"),
        ({"eeg": np.zeros((2, 100))}, "trials × channels × samples"),
        ({"eeg": np.array([None])}, "pickled"),
        ({"srate": 0}, "srate is 0"),
        ({"srate": "fast"}, "must hold numbers"),
        ({"onset": 100}, "onset is 100"),
        ({"codes": [[0, 2], [1, 0]]}, "from 0 to 1"),
        ({"version": 99}, "newer Speller"),
    ],
)
def test_a_broken_file_is_refused_with_its_cause(tmp_path, change, message):
    np.savez(tmp_path / "f.npz", **GOOD | change)
    with pytest.raises(InputError, match=f"f.npz.*{message}"):
        TrialFile.load(tmp_path / "f.npz")
