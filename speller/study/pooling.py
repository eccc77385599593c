"""Whether recordings are of one study, so that their figures can be averaged."""

from collections.abc import Sequence
from typing import Any

from speller.errors import InputError
from speller.study.resuming import differences, listed

_DEFINING = ("title", "conditions", "each")
"""The parts of a protocol that make it one study. If only others differ, such as the instructions,
it is the same study amended."""


def cautions(headers: Sequence[dict[str, Any]], pool: bool) -> list[str]:
    """Say how each recording differs from the first. Another protocol is refused, unless `pool`."""
    first, told = headers[0], []
    for header in headers[1:]:
        ours, theirs = first["protocol"], header["protocol"]
        parts = [part for part in ours if ours[part] != theirs.get(part, ours[part])]
        if not pool and (defining := [part for part in parts if part in _DEFINING]):
            raise InputError(
                f"{first['participant']} ({ours['title']}) and {header['participant']} "
                f"({theirs['title']}) ran different protocols: they differ in "
                f"{', '.join(defining)}. Report on each by itself, or give --pool."
            )
        parts += [
            place
            for name, settings in first["settings"].items()
            for place in differences(settings, header["settings"].get(name, settings), name)
        ]
        if parts:
            told.append(
                f"{header['participant']} differs from {first['participant']} in {listed(parts)}."
            )
    return told
