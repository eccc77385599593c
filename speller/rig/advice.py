"""What to tell a caregiver about an electrode, the radio or the computer."""

from collections.abc import Mapping

from speller.acquisition.quality import State
from speller.catalogue import N_, _

_ADVICE: dict[State, str] = {
    "flat": N_("{names} gives no signal: check its cable."),
    "railed": N_("{names} has no contact: press it down or add gel."),
    "loose": N_("{names} is loose: press it down or add gel."),
    "hum": N_("{names} picks up mains hum: add gel, and move power cables away."),
    "muscle": N_("{names} shows tense muscles: support the head and neck."),
    "drift": N_("{names} has not settled: wait a minute, or add gel."),
}
_MOST_NAMED = 6


def advice(states: Mapping[str, State]) -> list[str]:
    """A sentence for each kind of trouble, the worst first."""
    sentences = []
    for kind, sentence in _ADVICE.items():
        if names := [name for name, state in states.items() if state == kind]:
            listed = ", ".join(names[:_MOST_NAMED]) + (" …" if len(names) > _MOST_NAMED else "")
            sentences.append(_(sentence).format(names=listed))
    return sentences


def slow_computer() -> str:
    """The advice for frames that come late."""
    return _(
        "This computer is not drawing the flicker in time. Close other programs, plug in the "
        "charger, and switch off any battery saver."
    )


def weak_radio() -> str:
    """The advice for samples that are lost."""
    return _("Some of the headset's signal is lost on the way. Bring it closer to the computer.")
