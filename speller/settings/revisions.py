"""What each revision of the decoder did, so that an old recording replays as it was made.

A change to how selections are decided adds a trait that is off by default, and a row that has it.
"""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Revision:
    """The traits of one revision."""

    adapts: bool = False
    """bayes adapts to the contrast, the style and the keying."""
    checks_fit: bool = False
    """bayes cancels hum, and tests its model on held-out trials."""


REVISIONS = {1: Revision()}
REVISIONS[2] = replace(REVISIONS[1], adapts=True)
REVISIONS[3] = replace(REVISIONS[2], checks_fit=True)
LATEST = max(REVISIONS)


def revision_of(recorded: dict[str, object]) -> int:
    """The revision that a recording's decoder settings were made with.

    Before revisions were numbered, each one brought a setting of its own.
    """
    if "revision" in recorded:
        return int(str(recorded["revision"]))
    return 3 if "checks_fit" in recorded else 2 if "adapts" in recorded else 1
