"""A study on the live rig, or on the virtual clock."""

import zlib
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from speller.errors import SpellerError
from speller.rig.events import Event, Notice, Progress, StudyStep
from speller.rig.rig import Rig
from speller.rig.simulated import SimulatedRig
from speller.selection.codes import needed_refresh
from speller.sessions.job import Job, Result, live_options
from speller.simulation.devices import SimulatedDevices
from speller.simulation.participant import Participant
from speller.study.report import write_report
from speller.study.run import Study


def _refresh_rate(study: Study) -> float:
    return max(needed_refresh(preset.settings.stimulus) for preset in study.presets.values())


def study_job(study: Study, stream: str | None, attended: bool) -> Job:
    """The job that runs a study live. The window takes the first condition's screen and voice."""
    first, *others = (preset.settings for preset in study.presets.values())
    if any(settings.input.flickers for settings in (first, *others)):
        # The headset comes first, since the recording starts with its channels.
        first = first.model_copy(update={"input": first.input.headset_alone})
    options = live_options(first, stream, attended)
    options = replace(options, paced_rate=_refresh_rate(study))
    title = f"{study.protocol.title}: {study.participant}"
    return Job(title, options, study.run, listener=study.hear, console=study.console)


def simulate_study(
    study: Study, participant: Participant, listener: Callable[[Event], None]
) -> Result:
    """Run a study with a simulated participant, on the virtual clock."""

    def hear(event: Event) -> None:
        study.hear(event)
        listener(Progress(event.title) if isinstance(event, StudyStep) else event)

    seed = zlib.crc32(study.participant.encode())
    study.overlooks = participant.gaze.overlooks
    rig: Rig = SimulatedRig(
        participant, _refresh_rate(study), hear, SimulatedDevices(participant, seed=seed)
    )
    return study.run(rig)


def reported(result: Result, listener: Callable[[Event], None]) -> Result:
    """Write the report of a study, and add its path to the result.

    If the recording is not whole and the disk has no room for the report either, the path is None.
    """
    recording = Path(result["recording"])
    listener(Progress("Writing the report"))
    try:
        return result | {"report": str(write_report([recording], recording.with_suffix(".html")))}
    except SpellerError as error:
        if result["whole"]:
            raise
        listener(Notice(str(error)))
        return result | {"report": None}
