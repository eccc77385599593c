"""The errors that a user sees. Each message names the cause and the next step."""

from collections.abc import Mapping


class SpellerError(Exception):
    """Something that the user can act on. `partial` holds what a run had achieved by then."""

    exit_code = 1

    def __init__(self, message: str, partial: Mapping[str, object] | None = None) -> None:
        super().__init__(message)
        self.partial = partial or {}


class InputError(SpellerError, ValueError):
    """A file, option or text cannot be used. It is a ValueError, and a command exits with 2.

    Parameters
    ----------
    message : str
        The cause, and the next step.
    partial : mapping, optional
        What a run had achieved by then.

    Examples
    --------
    >>> try:
    ...     speller.m_sequence(60)
    ... except speller.InputError as error:
    ...     print(error)
    No m-sequence has 60 bits. Use one of [7, 15, 31, 63, 127, 255, 511, 1023].
    """

    exit_code = 2


class RunError(SpellerError):
    """A run could not start or go on."""


class NoResponse(RunError):
    """A calibration found nothing to decode."""


class LateFrames(NoResponse):
    """A calibration found nothing because the computer did not draw the flicker in time."""
