"""The engine thread: runs one job on the live rig."""

import threading
from collections.abc import Callable
from contextlib import closing, nullcontext
from dataclasses import replace

from threadpoolctl import threadpool_limits

from speller.acquisition.boards import BOARDS
from speller.acquisition.publishing import BoardPublisher
from speller.catalogue import _
from speller.crashes import unexpected
from speller.desktop.interface import Stage
from speller.errors import InputError, NoResponse, RunError, SpellerError
from speller.rig.caller import Caller, alarm_outputs, quiet_link
from speller.rig.events import Acknowledged, Alarm, Event, Notice
from speller.rig.live import LiveRig
from speller.rig.rig import Stopped
from speller.sessions.job import Job, Result
from speller.writing.saving import NotSaved


class Engine(threading.Thread):
    """The thread that opens the live rig, runs a job on it, and closes it.

    Once the thread has ended, nothing of the job is left running, and `outcome` is set.
    """

    def __init__(
        self,
        job: Job,
        size: tuple[int, int],
        listener: Callable[[Event], None],
        stage: Stage | None = None,
    ) -> None:
        super().__init__(name="engine", daemon=True)
        self._job, self._leaves_mute = job, False
        self.acknowledged = threading.Event()
        options = (
            replace(job.options, stream=BOARDS[job.board].title)
            if job.board in BOARDS
            else job.options
        )
        self.rig = LiveRig(options, size, self._hear, stage)
        self._listener = listener
        self.outcome: Result | SpellerError | None = None

    def run(self) -> None:
        headset = BoardPublisher(self._job.board, self._tell) if self._job.board else None
        profile = self._job.profile
        try:
            # The matrices are small, and spinning BLAS threads would take the screen's core.
            with threadpool_limits(1), profile.held() if profile else nullcontext():
                self.rig.open()
                options = self._job.options
                alarms = options.attended and options.settings.outputs.alarm
                self._leaves_mute = self._job.spelling and alarms
                self.outcome = self._job.run(self.rig)
        except Stopped:
            self._leaves_mute = False
            self.outcome = RunError(_("Stopped before the end. No profile was changed."))
        except SpellerError as error:
            self._leaves_mute &= not self._is_witnessed(error)
            self.outcome = error
        except Exception as error:
            self.outcome = unexpected(error)
        finally:
            self.rig.close()
            if headset:
                headset.close()
        unanswered = self.rig.attended and self.rig.help_called
        if isinstance(self.outcome, SpellerError) and (self._leaves_mute or unanswered):
            self._call_caregiver(str(self.outcome))

    def _is_witnessed(self, error: SpellerError) -> bool:
        """Whether the caregiver is still there: at the start, or having just pressed End."""
        at_start = isinstance(error, InputError) and not self.rig.has_flickered
        return at_start or isinstance(error, NoResponse | NotSaved)

    def _hear(self, event: Event) -> None:
        if self._job.listener:
            self._job.listener(event)
        self._listener(event)

    def _tell(self, text: str) -> None:
        self.rig.emit(Notice(text))

    def _call_caregiver(self, cause: str) -> None:
        """Sound the alarm, and send it to other rooms, until someone comes and presses a button."""
        outputs = alarm_outputs(self._job.options.settings)
        with (
            closing(quiet_link(outputs)) as link,
            closing(Caller(outputs, link, self._listener)) as caller,
        ):
            caller.dispatch(Alarm(cause, call=self.rig.help_called))
            self._listener(Alarm(cause))
            self.acknowledged.wait()
            caller.dispatch(Acknowledged())

    def press(self, key: str) -> None:
        """Pass a key to the rig.

        Close, or any key but the person's switch once the job has ended, answers the last alarm.
        """
        if (self.outcome and not self.rig.is_switch(key)) or key == "close":
            self.acknowledged.set()
        self.rig.press(key)
