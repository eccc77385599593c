"""Softer and Stronger: the person steps through the flickers, and is never left without one."""

from speller.selection.request import Selector
from speller.selection.system import System
from speller.settings.flickers import STEPS, Flicker, is_adjustable
from speller.settings.layout import Box
from speller.stimulus.kinds.carrier import LEAST_REFRESH

TRIAL_SECONDS = 30.0
"""How long a new flicker is on trial. With no selection by then, the one before comes back."""


class FlickerDial:
    """The flickers that a person can step through, and which of them they have written with.

    A style that the selector has no calibration for is offered if it can be learnt in use.
    """

    name, actions = "contrast", ("softer", "stronger")

    def __init__(self, system: System, selector: Selector, refresh_rate: float) -> None:
        self._selector = selector
        self.restart(system, refresh_rate)

    def restart(self, system: System, refresh_rate: float) -> None:
        """Start from a system's flicker, with the steps that a screen of this rate can show."""
        own, selector = Flicker.of(system.settings), self._selector
        styles = {own.style}
        if is_adjustable(system.settings):
            styles |= selector.styles - ({"carrier"} if refresh_rate < LEAST_REFRESH else set())
            styles |= set() if system.settings.layout.ring else {"textured", "plain"}
        others = STEPS if system.settings.input.flickers else ()
        self._steps = sorted({own, *(step for step in others if step.style in styles)})
        self._values, self._read, self._unread = [own], {own}, set[Flicker]()
        self.proven, self._once_proven = own, {own}
        """The latest flicker in which the person has selected a key, with a calibration."""

    @property
    def value(self) -> Flicker:
        return self._values[-1]

    @property
    def level(self) -> tuple[int, int]:
        """The step from the gentlest, which is 1, and how many there are."""
        return self._steps.index(self.value) + 1, len(self._steps)

    @property
    def on_trial(self) -> bool:
        """Whether the present flicker has yet to be proven by a selection."""
        return self.value != self.proven

    def follow(self, box: Box, undone: Box | None) -> None:
        """Heed a box that was pressed, and if that was undo, the box that it reversed."""
        self._read.add(self.value)
        if self.value.style in (self.proven.style, *self._selector.styles):
            self._once_proven.add(self.value)
            self.proven = self.value
        before, steps = self.value, [step for step in self._steps if step not in self._unread]
        if box.do == "softer":
            self._values.append(max((step for step in steps if step < before), default=before))
        elif box.do == "stronger":
            self._values.append(min((step for step in steps if before < step), default=before))
        elif undone and undone.do in self.actions and len(self._values) > 1:
            self._values.pop()
        if self.value in self._once_proven:  # A step that is taken back must not return by itself.
            self.proven = self.value

    def give_up(self) -> None:
        """Go back to the proven flicker. Later steps pass over one that was never read."""
        self._unread |= {self.value} - self._read
        self._values = [self.proven]

    def refuse(self) -> None:
        """Take back a step to a flicker that cannot be used, and pass over it from now on."""
        self._unread.add(self.value)
        self._values = self._values[:-1] or [self.proven]
