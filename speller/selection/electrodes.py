"""Following the electrodes during a session: which are used, and what the caregiver is told."""

from speller.catalogue import _
from speller.errors import RunError
from speller.rig.advice import advice
from speller.rig.events import Alarm, Notice
from speller.rig.rig import Rig
from speller.selection.fitting import Fitting
from speller.selection.montage import quality_now
from speller.stimulus.scene import Scene

UNUSABLE_FOR = 30.0
"""Seconds without a usable channel until the alarm, and between alarms."""


class Electrodes:
    """Keeps a decoder fitted to the channels that are usable."""

    def have_changed(self, rig: Rig, fitting: Fitting) -> bool:
        """Whether other channels should be used by now."""
        return fitting.channels.montage(quality_now(rig)) != fitting.montage

    def await_signal(self, rig: Rig, fitting: Fitting, scene: Scene) -> None:
        """Fit the decoder to the channels that are usable, and wait while none is."""
        started = alarmed = rig.now()
        settings = fitting.system.settings
        while True:
            quality = quality_now(rig)
            if rig.source.channels != fitting.source.channels:
                fitting.find_channels(rig)
            told = " ".join(advice(quality.unusable))
            if (montage := fitting.channels.montage(quality)).live:
                break
            rig.show(scene.saying(_("The signal is unusable"), told))
            rig.wait(1)
            if not rig.attended and rig.now() - started > settings.stream.patience:
                raise RunError(_("No channel is usable. {told}").format(told=told))
            if rig.now() - alarmed > UNUSABLE_FOR and settings.outputs.alarm:
                alarmed = rig.now()
                rig.emit(Alarm(told))
        if montage.calibrated != fitting.montage.calibrated:
            rig.show(scene)
            without = _("{advice} Spelling goes on without it.").format(advice=told)
            rig.emit(Notice(without, True) if told else Notice(_("The signal is back.")))
            fitting.fit(montage)
        fitting.montage = montage
