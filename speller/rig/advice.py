"""What to tell a caregiver about an electrode."""

from collections.abc import Mapping

from speller.acquisition.quality import State

_ADVICE: dict[State, tuple[str, str]] = {
    "flat": ("{} gives no signal: check its cable.", "{} liefert kein Signal: Kabel prüfen."),
    "railed": (
        "{} has no contact: press it down or add gel.",
        "{} hat keinen Kontakt: andrücken oder Gel zugeben.",
    ),
    "loose": (
        "{} is loose: press it down or add gel.",
        "{} sitzt locker: andrücken oder Gel zugeben.",
    ),
    "hum": (
        "{} picks up mains hum: add gel, and move power cables away.",
        "{} fängt Netzbrummen ein: Gel zugeben, Stromkabel entfernen.",
    ),
    "muscle": (
        "{} shows tense muscles: support the head and neck.",
        "{} zeigt Muskelspannung: Kopf und Nacken stützen.",
    ),
    "drift": (
        "{} has not settled: wait a minute, or add gel.",
        "{} ist noch unruhig: eine Minute warten oder Gel zugeben.",
    ),
}


def advice(states: Mapping[str, State], language: str = "en") -> list[str]:
    """A sentence for each kind of trouble, the worst first."""
    groups = {kind: [name for name, state in states.items() if state == kind] for kind in _ADVICE}
    return [
        _ADVICE[kind][language == "de"].format(", ".join(names[:6]) + " …" * (len(names) > 6))
        for kind, names in groups.items()
        if names
    ]
