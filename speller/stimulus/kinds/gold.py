"""A Gold code for each key."""

from speller.errors import InputError
from speller.settings.schema import StimulusSettings
from speller.stimulus.codebook import Codebook
from speller.stimulus.sequences import fitted_bit_rate, gold_codes


def build(settings: StimulusSettings, keys: int, refresh_rate: float) -> Codebook:
    codes = gold_codes(settings.length)
    if keys > len(codes):
        raise InputError(
            f"There are {len(codes)} Gold codes of {settings.length} bits, and the layout needs "
            f"{keys}. Use a greater stimulus.length."
        )
    return Codebook(codes[:keys], fitted_bit_rate(settings.bit_rate, refresh_rate))
