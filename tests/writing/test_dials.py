import subprocess

import pytest
from scipy.io import wavfile

from speller.outputs.speech import voice_command
from speller.profile.personal import preset_for
from speller.profile.profiles import Profile
from speller.rig.events import Adjusted
from tests.support import EVERYDAY, linux
from tests.writing.wishes import sure_session


@pytest.mark.parametrize("preset", EVERYDAY)
@pytest.mark.parametrize(
    ("action", "setting", "values"),
    [
        ("quieter", "outputs.volume", [0.5, 0.35, 0.5]),
        ("talk-faster", "outputs.speech_rate", [1.15, 1.3, 1.15]),
    ],
)
def test_a_change_holds_at_once_is_undone_and_is_kept(preset, action, setting, values):
    rig = sure_session(action, action, "undo", preset=preset)
    assert [e for e in rig.events if isinstance(e, Adjusted)] == [
        Adjusted(setting, value) for value in values
    ]
    assert rig.counts[1:] == [1, 1]
    assert preset != "everyday" or rig.counts[0] == 3
    section, _, name = setting.partition(".")
    kept = preset_for(Profile("Kim"), preset, ()).settings
    assert getattr(getattr(kept, section), name) == values[-1]


@linux
def test_the_voice_really_gets_quieter_and_slower(tmp_path):
    def sound(*how):
        command = [*voice_command("en", *how), "-w", tmp_path / "said.wav"]
        subprocess.run(command, input=b"Good morning", check=True)
        return wavfile.read(tmp_path / "said.wav")[1].astype(float)

    assert sound(0.35, 1).std() < 0.7 * sound().std()
    assert len(sound(0.7, 0.6)) > 1.3 * len(sound())
