import contextlib

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from speller import InputError, TrialFile
from speller.errors import SpellerError
from speller.files import read_lines
from speller.profile.archive import import_profile
from speller.profile.notebook import Notebook
from speller.settings.presets import load_preset
from speller.storage.calibration import read_calibration
from speller.storage.foreign import read_foreign
from tests.support import SAMPLES


@pytest.mark.parametrize(
    ("name", "srate", "channels"),
    [
        ("mne/test.bdf", 2048, 72),
        ("mne/test.edf", 512, 138),
        ("mne/test.vhdr", 1000, 26),
        ("mne/test.eeg", 1000, 26),
        ("mne/test_bdf_stim_channel.bdf", 500, 3),
        ("mne/test_old_layout_latin1_software_filter.vhdr", 250, 29),
        ("xdf/clock_resets.xdf", 100, 8),
    ],
)
def test_recorders_files_are_read(data, name, srate, channels):
    source = read_foreign(data / "formats" / name).source
    assert (source.srate, len(source.channels)) == (srate, channels)


def test_every_version_of_openbci_text_gives_the_same_samples(data):
    files = [read_foreign(path) for path in data.glob("formats/openbci/*.txt")]
    assert len(files) == 3
    for file in files:
        np.testing.assert_allclose(file.block.eeg[0, [0, 7]], [61379.36, 1740.11])


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("xdf/minimal.xdf", "10 samples a second"),
        ("xdf/empty_streams.xdf", "no EEG stream"),
        ("mne/LICENSE.txt", "not OpenBCI text"),
    ],
)
def test_a_file_that_cannot_play_is_refused_with_its_cause(data, name, cause):
    with pytest.raises(InputError, match=cause):
        read_foreign(data / "formats" / name)


LOADERS = [
    *((f"a{suffix}", read_foreign) for suffix in (".xdf", ".edf", ".bdf", ".vhdr", ".txt")),
    ("a.npz", TrialFile.load),
    ("a.npz", read_calibration),
    ("a.yaml", lambda path: load_preset(str(path))),
    ("a.txt", read_lines),
    ("a.speller", import_profile),
    ("a.sqlite", lambda path: Notebook(path).words()),
]
STARTS = [b"", b"XDF:", b"0       ", b"\xffBIOSEMI", b"SQLite format 3\0", b"extends: everyday\n"]


@pytest.mark.parametrize(("name", "load"), LOADERS)
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(start=st.sampled_from(STARTS), noise=st.binary(max_size=400), cut=st.integers(0, 3000))
def test_random_bytes_get_a_clear_error_and_change_no_file(tmp_path, name, load, start, noise, cut):
    sample = (SAMPLES / "trials-v1.npz").read_bytes()
    content = (
        sample[:cut] + noise + sample[cut + len(noise) :] if cut % 2 else start + noise + b"??"
    )
    (path := tmp_path / name).write_bytes(content)
    with contextlib.suppress(SpellerError):
        load(path)
    # A damaged notebook is mended, and kept as it was beside the new one.
    kept = [path, Notebook(path).damaged_path] if path.suffix == ".sqlite" else [path]
    assert content in [each.read_bytes() for each in kept if each.exists()]
