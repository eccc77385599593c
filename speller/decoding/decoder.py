"""What every decoder does, and how one is found by name."""

import importlib
import pkgutil
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar, Protocol

from speller.decoding import decoders
from speller.decoding.stopping import Lead, StoppingRule
from speller.decoding.trial import Trial
from speller.errors import InputError
from speller.settings.schema import DecoderSettings
from speller.signals import Array, Block
from speller.stimulus.codebook import Codebook, Flips


class Reading(Protocol):
    """The decoding of one stretch of flicker, as it comes in."""

    def push(self, block: Block, flips: Flips) -> None:
        """Take the next samples and flips, with times from the onset."""

    def evidence(self, window: float) -> Array:
        """A score per key from the last `window` seconds, then one per pseudo-target."""


class Decoder(ABC):
    """Turns blocks into evidence per key. A module in `decoders/` exports one as `DECODER`."""

    rule: ClassVar[type[StoppingRule]] = Lead
    """The stopping rule that suits its scores."""
    needs_calibration: ClassVar[bool] = True

    def __init__(self, settings: DecoderSettings) -> None:
        self.settings = settings

    def fewest_trials(self, codebook: Codebook) -> int:
        """How many calibration trials it needs. Raises InputError if it cannot read these codes."""
        return 0

    def fit(self, trials: Sequence[Trial]) -> None:  # noqa: B027
        """Learn the person's response from trials whose keys are known."""

    @abstractmethod
    def begin(self, codebook: Codebook, srate: float) -> Reading:
        """Start on a new stretch of flicker."""


def decoder_names() -> list[str]:
    return [module.name for module in pkgutil.iter_modules(decoders.__path__)]


def make_decoder(settings: DecoderSettings) -> Decoder:
    if settings.name not in decoder_names():
        raise InputError(
            f"decoder.name is {settings.name!r}. Use one of {', '.join(decoder_names())}."
        )
    decoder: Decoder = importlib.import_module(f"{decoders.__name__}.{settings.name}").DECODER(
        settings
    )
    return decoder
