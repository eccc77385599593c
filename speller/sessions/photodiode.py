"""The session that times a screen with a photodiode."""

from dataclasses import replace

from speller.analysis.photodiode import screen_timing
from speller.errors import InputError
from speller.rig.rig import Rig
from speller.selection.trials import record
from speller.sessions.job import Job, Result, live_options
from speller.settings.presets import Preset
from speller.stimulus.codebook import Codebook
from speller.stimulus.scene import Scene
from speller.stimulus.sequences import fitted_bit_rate, m_sequence


def photodiode_job(preset: Preset, stream: str | None, attended: bool, channel: str) -> Job:
    """The job that flickers a patch for 25 s, and times it by the photodiode on `channel`."""

    def run(rig: Rig) -> Result:
        names = [name.casefold() for name in rig.source.channels]
        if channel.casefold() not in names:
            listed = ", ".join(rig.source.channels)
            raise InputError(f"There is no channel {channel!r}. The stream has {listed}.")
        codebook = Codebook(m_sequence(127)[None], fitted_bit_rate(10, rig.refresh_rate))
        scene = Scene(title="Timing the screen", message="This takes 25 s.", photodiode=True)
        trial = record(rig, scene, codebook, 0, 25).with_channels([names.index(channel.casefold())])
        return {**screen_timing(trial, rig.refresh_rate), "refresh_rate": rig.refresh_rate}

    options = replace(live_options(preset.settings, stream, attended), keep=channel)
    return Job("Timing the screen", options, run)
