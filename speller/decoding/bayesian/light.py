"""What the response is a response to: a key's own light, or that of a carrier that pauses."""

from typing import Protocol

from speller.decoding.bayesian import basis
from speller.signals import Array
from speller.stimulus.codebook import Codebook, Flips


class Light(Protocol):
    """Turns a codebook's flicker into the events that the brain responds to."""

    @property
    def kinds(self) -> int:
        """How many kinds of event there are. Each has a response of its own."""

    def levels(self, codebook: Codebook) -> Array:
        """The light whose changes count, (sources, frames)."""

    def events(self, codebook: Codebook, flips: Flips, before: Array) -> Array:
        """The events at each flip, (keys, flips, kinds).

        `before` holds the `levels` before the first flip.
        """


class KeyLight:
    """The usual `Light`: each key's own changes of level."""

    kinds = basis.KINDS

    def levels(self, codebook: Codebook) -> Array:
        return codebook.light

    def events(self, codebook: Codebook, flips: Flips, before: Array) -> Array:
        return basis.events(codebook, flips, before)


class OnOffLight(KeyLight):
    """The `Light` of a carrier that pauses.

    The response to it is faint, and must not be mixed up with the large one to the onset.
    """

    def events(self, codebook: Codebook, flips: Flips, before: Array) -> Array:
        if 0 in flips.frames[:1]:
            before = before + 0.5  # The first step, to grey, is left to the onset's term.
        found = basis.events(codebook, flips, before)
        found[..., 2:] = 0  # The fading kinds would credit keys that start at once with the onset.
        return found
