"""What lies on a person's desk between sessions: the open text, and what was cleared."""

from dataclasses import replace

from pydantic import BaseModel

from speller.keyboard.state import Belongings, Cleared, Sheet
from speller.profile.preferences import Notes


class Place(BaseModel, frozen=True):
    """Where the person was: in the message, and in the `document` that is open, if one is."""

    cursor: int | None = None
    spoken: int = 0
    document: str | None = None
    in_document: int | None = None
    just_cleared: bool = False


class Desk(Notes):
    """The message that is being written, the place in it, and the texts that Clear all took."""

    text: str = ""
    place: Place = Place()
    cleared: tuple[Cleared, ...] = ()

    @staticmethod
    def of(own: Belongings) -> "Desk":
        """The desk that stores these belongings."""
        document = own.sheet if own.sheet.document is not None else None
        message = own.aside if document else own.sheet
        place = Place(
            cursor=message.cursor,
            spoken=message.spoken,
            document=document.document if document else None,
            in_document=document.cursor if document else None,
            just_cleared=own.just_cleared,
        )
        return Desk(text=message.text, place=place, cleared=own.cleared)

    def belongings(self, document: str | None) -> Belongings:
        """What the keyboard starts with. `document` is the open one's text, if it can be had."""
        place = self.place
        message = replace(Sheet.of(self.text, place.cursor), spoken=place.spoken)
        own = Belongings(message, cleared=self.cleared, just_cleared=place.just_cleared)
        if document is None:
            return own
        sheet = Sheet.of(document, place.in_document, place.document)
        return replace(own, sheet=sheet, aside=message)
