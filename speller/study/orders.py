"""The order in which a participant meets the conditions."""

import hashlib
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from speller.errors import InputError
from speller.settings.protocol import Protocol
from speller.storage.recording import Recording

_PARTICIPANT = ("p", "pp", "vp", "sub", "subj", "subject", "participant")
_OF_THE_STUDY = (
    "ses", "sess", "session", "v", "visit", "d", "day", "w", "week", "r", "run", "t", "b", "block",
    "sitzung", "tag", "woche", "exp", "study", "site", "lab", "g", "group",
)  # fmt: skip
"""Words before a number that is not the participant's. An S may be a subject's or a session's."""
_NO_NUMBER = re.compile(r"p300|n200|[a-z]*(19|20)\d\d(\d{4})?")
"""Matches digits that are no participant's number: a paradigm, a year or a date."""


def latin_row(count: int, number: int) -> list[int]:
    """A row of a Williams square, in which each condition follows each other equally often."""
    first = [(n + 1) // 2 if n % 2 else -n // 2 for n in range(count)]
    row = [(place + number) % count for place in first]
    return row[::-1] if count % 2 and number // count % 2 else row


def number_in(code: str) -> int | None:
    """The participant's number: 2 in P02-S1, in V1-S02, in 2026-02, in 02-1 and in AB02_day3."""

    def likelihood(found: tuple[str, str]) -> tuple[bool, ...]:
        word, digits = found
        counts = not _NO_NUMBER.fullmatch(word + digits)
        return counts, word in _PARTICIPANT, word not in _OF_THE_STUDY, word != "s", len(digits) > 1

    found = re.findall(r"([a-z]*)[-_ ]?([0-9]+)", code.casefold())
    return int(max(reversed(found), key=likelihood)[1]) if found else None


def others_with_number(folder: Path, participant: str) -> list[str]:
    """The codes of other participants who have the same number as this one.

    They are read from the names of the folders beside the participant's `folder`.
    """
    others = (other for other in folder.parent.glob("*-*") if other != folder)
    codes, number = (
        sorted(other.name.rpartition("-")[0] for other in others),
        number_in(participant),
    )
    return [code for code in codes if number is not None and number_in(code) == number]


def _checksum(participant: str) -> int:
    return int.from_bytes(hashlib.sha256(participant.casefold().encode()).digest()[:4], "big")


def generator(protocol: Protocol, participant: str) -> np.random.RandomState:
    """The random numbers of one participant in a protocol.

    It is NumPy's legacy generator, whose stream is promised never to change.
    """
    return np.random.RandomState([protocol.seed % 2**32, _checksum(participant)])


def order_for(protocol: Protocol, participant: str, number: int | None) -> list[str]:
    """The conditions in this participant's order.

    With no `number`, a checksum of the code picks the counterbalanced row.
    """
    names = list(protocol.conditions)
    if protocol.order == "random":
        return [names[n] for n in generator(protocol, participant).permutation(len(names))]
    if protocol.order == "counterbalanced":
        row = _checksum(participant) if number is None else number - 1
        return [names[n] for n in latin_row(len(names), row)]
    return names


def reason(protocol: Protocol, participant: str) -> str:
    """Say in words how this participant's order comes about."""
    if protocol.order != "counterbalanced":
        return protocol.order
    if (number := number_in(participant)) is None:
        return "not counterbalanced, since the code has no number"
    return f"counterbalanced, as participant number {number}"


def checked(protocol: Protocol, order: Sequence[str]) -> list[str]:
    """The order that was given, refused unless it names each condition once."""
    if sorted(order) != sorted(protocol.conditions):
        given, known = ",".join(order), ",".join(protocol.conditions)
        raise InputError(f"--order is {given}. Give each condition once: {known}.")
    return list(order)


def order_of(recording: Recording, protocol: Protocol) -> list[str]:
    """The order that a recording was begun with.

    Where that is not recorded, the code's last number counts as the participant's.
    """
    code = recording.header["participant"]
    digits = re.findall("[0-9]+", code)
    return recording.header.get("order") or order_for(
        protocol, code, int(digits[-1]) if digits else None
    )
