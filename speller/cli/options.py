"""Options that several commands share."""

from typing import Annotated

from typer import Option

from speller.errors import InputError

Json = Annotated[bool, Option("--json", help="Print one JSON object, and nothing else.")]
PresetName = Annotated[
    str | None,
    Option("--preset", metavar="NAME|FILE", help="The system to run; see `speller presets`."),
]
Overrides = Annotated[
    list[str] | None, Option("--set", metavar="a.b=VALUE", help="Override one setting.")
]
Unattended = Annotated[
    bool,
    Option(
        "--unattended",
        help="Wait for no click or key. This accepts the warning about flicker and epilepsy.",
    ),
]
ProfileName = Annotated[str, Option("--profile", metavar="NAME", help="The person.")]
StreamName = Annotated[
    str | None,
    Option("--stream", metavar="NAME", help="The EEG stream, if there are several."),
]


def numbers(text: str, option: str) -> tuple[float, ...]:
    """Parse numbers between commas, such as 7,9,11. The error names the `option`."""
    try:
        return tuple(float(part) for part in text.split(",") if part.strip())
    except ValueError:
        raise InputError(f"{option} is {text!r}. Write it like 7,9,11.") from None
