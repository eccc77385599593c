"""Where the keyboard finds documents, and puts them."""

import re
from datetime import date

_OWN_NAME = re.compile(r"\d{4}-\d\d-\d\d( \(\d+\))?")
TITLE_LENGTH = 80


class Documents:
    """These last for one session. A profile's are files."""

    def __init__(self) -> None:
        self._texts: dict[str, str] = {}

    def titles(self) -> dict[str, str]:
        """What to show for each name, the latest first. It must be quick."""
        return {name: title(name, text) for name, text in reversed(self._texts.items()) if text}

    def refresh(self) -> None:
        """Called before the titles are shown."""

    def read(self, name: str) -> str | None:
        """None if it cannot be read."""
        return self._texts.get(name, "")

    def write(self, name: str, text: str) -> None:
        self._texts.pop(name, None)
        self._texts[name] = text

    def exists(self, name: str) -> bool:
        return name in self._texts

    def new_name(self) -> str:
        """Today's date, since spelling a name would take a minute."""
        name = today = date.today().isoformat()
        number = 1
        while self.exists(name):
            name = f"{today} ({(number := number + 1)})"
        return name


def has_own_name(name: str) -> bool:
    """Whether Speller gave it."""
    return bool(_OWN_NAME.fullmatch(name))


def title(name: str, text: str) -> str:
    """A name that somebody gave, or else the first words."""
    return (has_own_name(name) and " ".join(text[:TITLE_LENGTH].split())) or name
