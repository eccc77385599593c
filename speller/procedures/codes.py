"""The codebook that settings call for, on a given screen."""

from speller.errors import InputError
from speller.settings.schema import StimulusSettings
from speller.stimulus.codebook import Codebook
from speller.stimulus.sequences import m_sequence, shifted
from speller.storage.trialfile import load_codebook

USUAL_REFRESH = 60.0


def needed_refresh(stimulus: StimulusSettings) -> float:
    """The rate of a simulated or paced screen: 60 Hz, or more if the stimulus needs it."""
    bit_rate = stimulus.bit_rate
    if stimulus.codes:
        codebook = load_codebook(stimulus.codes)
        bit_rate = codebook.frame_rate if codebook.frequencies is None else USUAL_REFRESH
    return max(USUAL_REFRESH, bit_rate)


def build_codebook(stimulus: StimulusSettings, keys: int, refresh_rate: float) -> Codebook:
    if stimulus.codes:
        codebook = load_codebook(stimulus.codes)
        if len(codebook) < keys:
            raise InputError(
                f"{stimulus.codes} has {len(codebook)} codes, and the layout needs {keys}. "
                "Use a preset with fewer keys."
            )
        return Codebook(codebook.light[:keys], _fitted(codebook.frame_rate, refresh_rate))
    lag = stimulus.lag or (stimulus.length + 1) // keys
    light = shifted(m_sequence(stimulus.length), keys, lag)
    return Codebook(light, _fitted(stimulus.bit_rate, refresh_rate))


def _fitted(bit_rate: float, refresh_rate: float) -> float:
    """The nearest bit rate at which every bit lasts a whole number of refreshes."""
    if bit_rate > 1.25 * refresh_rate:
        raise InputError(
            f"stimulus.bit_rate is {bit_rate:g}, which a {refresh_rate:.0f} Hz screen cannot show. "
            f"Use {refresh_rate:.0f}, {refresh_rate / 2:.0f} or {refresh_rate / 3:.0f}."
        )
    return refresh_rate / round(refresh_rate / bit_rate)
