"""How a live rig is to be set up."""

from dataclasses import dataclass

from speller.settings.schema import Settings
from speller.simulation.participant import Participant


@dataclass(frozen=True)
class LiveOptions:
    """`stream` is a name, or None for the only one. A `participant` is published and read back.

    For a person who has `consented` to flicker, the warning waits for no key. `delay` and `keep`
    are the conditioner's.
    """

    settings: Settings
    stream: str | None = None
    attended: bool = True
    paced_rate: float = 60
    participant: Participant | None = None
    consented: bool = False
    delay: float = 0
    keep: str = ""
