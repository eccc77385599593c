"""What an experimenter sends to a running study."""

import queue
from dataclasses import dataclass, field


@dataclass
class ExperimenterInput:
    """Queues for the commands, notes and answers that the experimenter sends, from any thread."""

    commands: queue.SimpleQueue[str] = field(default_factory=queue.SimpleQueue)
    notes: queue.SimpleQueue[str] = field(default_factory=queue.SimpleQueue)
    answers: queue.SimpleQueue[dict[str, float | str]] = field(default_factory=queue.SimpleQueue)
