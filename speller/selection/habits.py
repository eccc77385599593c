"""Learning when a person's choices begin, from their selections and their undos."""

from collections.abc import Callable, Mapping

from speller.decoding.gaze import Habit

SAVED_EVERY = 20
"""Selections between two saves of the habits."""


class Habits:
    """A habit for each situation. `keep` is handed them all now and then."""

    def __init__(
        self, known: Mapping[str, Habit], keep: Callable[[Mapping[str, Habit]], None]
    ) -> None:
        self._habits, self._keep = dict(known), keep
        self._last: tuple[str, float] | None = None
        self._unsaved = 0

    def of(self, situation: str) -> Habit:
        return self._habits.get(situation) or Habit()

    def add(self, situation: str, look_start: float, mends: bool) -> None:
        """Note a selection. Only now is it known whether the one before was meant."""
        if self._last:
            earlier, start = self._last
            self._habits[earlier] = self.of(earlier).after(start, meant=not mends)
            self._unsaved += 1
        self._last = situation, look_start
        if self._unsaved >= SAVED_EVERY:
            self.save()

    def save(self) -> None:
        """Hand the habits to `keep`, if they have changed."""
        if self._unsaved:
            self._unsaved = 0
            self._keep(self._habits)
