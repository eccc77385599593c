"""The engine thread: runs one job on the live rig."""

import logging
import threading
from collections.abc import Callable

from threadpoolctl import threadpool_limits

from speller.errors import RunError, SpellerError
from speller.procedures.jobs import Job, Result
from speller.rig.events import Event
from speller.rig.live import LiveRig
from speller.rig.rig import Stopped


class Engine(threading.Thread):
    """Once the thread has ended, nothing of the job is left running, and `outcome` is set."""

    def __init__(self, job: Job, size: tuple[int, int], listener: Callable[[Event], None]) -> None:
        super().__init__(name="engine", daemon=True)
        self._job = job
        self.rig = LiveRig(job.options, size, listener)
        self.outcome: Result | SpellerError | None = None

    def run(self) -> None:
        try:
            # The matrices are small, and spinning BLAS threads would take the screen's core.
            with threadpool_limits(1):
                self.rig.open()
                self.outcome = self._job.run(self.rig)
        except Stopped:
            self.outcome = RunError("Stopped before the end. No profile was changed.")
        except SpellerError as error:
            self.outcome = error
        except Exception as error:
            logging.getLogger(__name__).debug("The engine failed.", exc_info=True)
            self.outcome = RunError(f"Speller failed unexpectedly ({error!r}). Please report this.")
        finally:
            self.rig.close()
