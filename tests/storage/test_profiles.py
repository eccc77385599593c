import shutil

import numpy as np
import pytest

from speller import InputError
from speller.procedures.wizard import calibration_job
from speller.settings.presets import load_preset
from speller.storage.profiles import Profile, profile_names
from tests.support import SAMPLES, calibration


@pytest.mark.parametrize("name", ["Zoë", "../x", "<b>", "=1+1", "CON", "a/b\\c"])
def test_a_profile_comes_back_whole_under_any_name(home, name):
    saved = calibration("cvep-32", "calibration.trials=16")
    Profile(name).save(saved)
    loaded = Profile(name).calibration()
    assert profile_names() == [name]
    assert Profile(name).folder.parent == home / "profiles"
    assert (loaded.preset.settings, loaded.channels) == (saved.preset.settings, saved.channels)
    np.testing.assert_allclose(loaded.trials[3].block.eeg, saved.trials[3].block.eeg, rtol=1e-6)
    np.testing.assert_array_equal(loaded.trials[3].flips.frames, saved.trials[3].flips.frames)


def test_a_stored_profile_opens(home):
    shutil.copytree(SAMPLES / "home-v1", home)
    loaded = Profile("Sample").calibration()
    assert (loaded.preset.name, loaded.preset.settings.stimulus.lag) == ("cvep-32", 2)
    assert [trial.key for trial in loaded.trials] == [0, 1]


@pytest.mark.parametrize("fault", ["cut short", "newer"])
def test_a_profile_that_cannot_be_read_is_named_and_left_untouched(fault):
    profile = Profile("P")
    profile.save(calibration("cvep-32", "calibration.trials=16"))
    path = profile.folder / "calibration.npz"
    if fault == "newer":
        np.savez(path, version=2)
    else:
        path.write_bytes(path.read_bytes()[:5000])
    before = path.read_bytes()
    with pytest.raises(InputError, match=r"calibration\.npz"):
        calibration_job(profile, load_preset(), None, False)
    assert path.read_bytes() == before
