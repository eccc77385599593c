"""A keyboard as data: pages of rows of boxes."""

import re
from typing import Any, Literal, get_args

from pydantic import Field, model_validator

from speller.settings.documents import Section

Action = Literal[
    "undo", "back", "delete", "delete-word", "clear", "capital", "suggestion",
    "speak", "phrase", "help", "copy", "sleep", "nothing", "gap",
]  # fmt: skip


class Box(Section):
    """One box. It has one of `type`, `do`, `open` and `boxes`."""

    type: str | None = Field(None, min_length=1, max_length=200)
    """The text that it writes."""
    do: Action | None = None
    """What it does instead."""
    open: str | None = None
    """The page or group that it leads to."""
    boxes: tuple["Box", ...] | None = Field(None, min_length=1)
    """Boxes that flicker as one key, and once that is chosen, each by itself."""
    label: str | None = Field(None, max_length=200)
    """What it shows, if not what it does."""
    width: float = Field(1, gt=0, le=100)
    """Its width, against that of the other boxes."""
    group: str | None = None
    """Stays still until a box opens the group of this name."""
    back: bool = False
    """Serves as Back while a group is open."""
    stay: bool = False
    """Leaves its page open after it has written something."""
    code: int | None = Field(None, ge=0, lt=256)
    """Its code, counted from 0, if not the next in reading order."""

    @model_validator(mode="before")
    @classmethod
    def _from_shorthand(cls, given: Any) -> Any:
        if isinstance(given, list):
            return {"boxes": given}
        if not isinstance(given, str):
            return given
        if given == "<space>":
            return {"type": " "}
        if not re.fullmatch("<[a-z-]+>", given):
            return {"type": given}
        if given[1:-1] not in get_args(Action):
            allowed = ", ".join(f"<{action}>" for action in ("space", *get_args(Action)))
            raise ValueError(f"{given} is no action. Use one of {allowed}.")
        return {"do": given[1:-1]}

    @model_validator(mode="after")
    def _has_one_job(self) -> "Box":
        if sum(job is not None for job in (self.type, self.do, self.open, self.boxes)) != 1:
            raise ValueError("A box needs exactly one of type, do, open and boxes.")
        if any(box.boxes or box.group for box in self.boxes or ()):
            raise ValueError("A group cannot hold another. Open a page from it instead.")
        return self


class Page(Section):
    rows: tuple[tuple[Box, ...], ...] = Field(min_length=1, max_length=32)
    """The boxes, from the top left."""
    stay: bool = False
    """Stays open after a key has written something."""
    neighbours: bool = False
    """Surrounds a full matrix with boxes that flicker but cannot be chosen."""

    @model_validator(mode="before")
    @classmethod
    def _from_shorthand(cls, given: Any) -> Any:
        """A list is the rows, and `matrix: [rows, columns]` makes numbered targets."""
        if isinstance(given, dict) and "matrix" in given:
            given = dict(given)
            size = given.pop("matrix")
            if not re.fullmatch(r"\d\d? \d\d?", " ".join(map(str, size or ()))) or isinstance(
                size, str
            ):
                raise ValueError(f"matrix is {size}. Write it like [3, 5].")
            rows, columns = map(int, size)
            given["rows"] = [
                [{"do": "nothing", "label": str(row * columns + n)} for n in range(columns)]
                for row in range(rows)
            ]
        return {"rows": given} if isinstance(given, list) else given


class Layout(Section):
    pages: dict[str, Page] = Field(min_length=1, max_length=200)
    """The pages by name. The first is where writing starts."""
    colours: tuple[str, ...] = ()
    """A frame colour for each code, as #rrggbb."""

    @property
    def spells(self) -> bool:
        """Whether any box writes text."""
        items = [item for page in self.pages.values() for row in page.rows for item in row]
        return any(box.type for item in items for box in item.boxes or [item])

    @model_validator(mode="after")
    def _has_colours(self) -> "Layout":
        for colour in self.colours:
            if not re.fullmatch("#[0-9a-fA-F]{6}", colour):
                raise ValueError(f'The colour {colour!r} must be written like "#33cc66".')
        return self
