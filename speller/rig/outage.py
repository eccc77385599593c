"""Adding up the breaks in which a person cannot write, since many short ones silence them too."""

from collections import deque

TOO_LONG_SECONDS, WITHIN_SECONDS = 30.0, 120.0
"""So many seconds lost within that time call the caregiver. Someone who adjusts the headset needs
less."""


class Outage:
    """The time that has lately been lost, with no key selected since."""

    def __init__(self) -> None:
        self._breaks: deque[tuple[float, float]] = deque()

    def is_too_long(self, began: float, now: float) -> bool:
        """Note a break that has lasted until now. After a True, the count starts again."""
        self._breaks.append((began, now))
        while self._breaks[0][1] < now - WITHIN_SECONDS:
            self._breaks.popleft()
        if too_long := sum(end - start for start, end in self._breaks) > TOO_LONG_SECONDS:
            self.forget()
        return too_long

    def forget(self) -> None:
        """Start the count again, as when the person has selected a key."""
        self._breaks.clear()
