"""What each box does to the state, apart from turning pages."""

from dataclasses import dataclass, replace

from speller.keyboard import cursor, labels, messages
from speller.keyboard.state import Sheet, State
from speller.keyboard.styles.plain import Draft, Style
from speller.keyboard.text import with_capital_swapped, without_last_word
from speller.settings.layout import Box

ANSWERS = ("yes", "no", "unsure")
EDITS = ("suggestion", "sentence", "delete", "delete-word", "capital")


def edits(box: Box) -> bool:
    """Whether it changes just what stands before the cursor."""
    return box.type is not None or box.do in EDITS


@dataclass(frozen=True)
class Actions:
    """With a `history`, Speak ends the message."""

    style: Style
    language: str
    history: bool

    def drafted(self, state: State, box: Box) -> Draft:
        """What a box that `edits` leaves before the cursor."""
        draft = state.sheet.draft
        if box.type is not None:
            draft = self.style.typed(draft, box.type, bool(state.shift))
        elif box.do == "delete":
            draft = self.style.deleted(draft)
        elif box.do == "delete-word":
            draft = Draft(without_last_word(draft.text))
        elif box.do == "capital":
            draft = Draft(with_capital_swapped(draft.text))
        else:
            draft = self.style.completed(draft, box.label or "")
        return replace(draft, spaced=draft.text.endswith(" ") and box.type != " ")

    def on_text(self, state: State, box: Box) -> State:
        """What it does in a copy task too."""
        if edits(box):
            used = state.shift == "shift" and (box.type or box.label or "")[:1].isalpha()
            sheet, shift = state.sheet.edited(self.drafted(state, box)), state.shift
            return replace(
                state, sheet=sheet, shift="" if used else shift, said="", just_cleared=False
            )
        if box.do in ("shift", "caps-lock"):
            return replace(state, shift="" if state.shift == box.do else box.do)
        return replace(messages.cleared(state), said="") if box.do == "clear" else state

    def on_messages(self, state: State, box: Box) -> State:
        item, language = box.label or "", self.language
        match box.do:
            case "speak" if self.history:
                spoken = messages.ended(self.finished(state), language)
                return replace(spoken, last_said=spoken.said)
            case "speak":
                return messages.spoken_in_place(state, language)
            case "phrase" | "message":
                return replace(state, said=item, last_said=item)
            case "help":
                return replace(state, said="")
            case "again":
                return replace(state, said=state.last_said or "".join(state.messages[:1]))
            case "yes" | "no" | "unsure":
                return replace(state, said=labels.name(box.do, language))
            case "delete-message":
                return messages.without_message(state, item, language)
            case "keep":
                message = messages.latest(self.finished(state), language)
                return messages.with_phrase(state, message, language)
            case "keep-message":
                return messages.with_phrase(state, item, language)
            case "delete-phrase":
                return messages.without_phrase(state, item, language)
            case "restore":
                return replace(messages.restored(state, language), said="")
        return state

    def finished(self, state: State) -> State:
        """The last word is settled as a space would do it, so that "paris" is Paris."""
        sheet = state.sheet
        if sheet.after or not sheet.text[-1:].strip():
            return state
        text = self.style.typed(sheet.draft, " ").text[:-1]
        return state if text == sheet.text else replace(state, sheet=sheet.edited(Draft(text)))

    def on_documents(self, state: State, box: Box, number: int) -> State:
        """`number` is the place in its list of what the box shows."""
        names = list(state.documents.titles()) if box.do == "document" else []
        leaves = state.sheet.document if box.do in ("new", "document", "close") else None
        if leaves or box.do in ("copy", "read", "save"):
            unsettled, state = state.text, self.finished(state)
            if leaves and state.text != unsettled:
                state.documents.write(leaves, state.text)
        sheet, documents = state.sheet, state.documents
        match box.do:
            case str(move) if move in cursor.MOVES:
                sheet = cursor.moved(sheet, move, self.language)
                return replace(state, sheet=sheet, said="")
            case "word":
                sheet = cursor.without(sheet, cursor.words_before(sheet)[number])
                return replace(state, sheet=sheet, said="", just_cleared=False)
            case "new":
                return _opened(state, documents.new_name(), "")
            case "document":
                name = names[number]
                text = documents.read(name)
                return self._noted(state, "unread") if text is None else _opened(state, name, text)
            case "save" if sheet.document is None and not sheet.text.strip():
                return self._noted(state, "no-message")
            case "save":
                sheet = replace(sheet, document=sheet.document or documents.new_name(), spoken=0)
                return self._noted(replace(state, sheet=sheet), "saved")
            case "close" if sheet.document is not None:
                closed = replace(state.turned(state.aside), aside=Sheet())
                return self._noted(closed, "saved") if sheet.text else closed
        return state

    def _noted(self, state: State, note: str) -> State:
        return replace(state, note=labels.name(note, self.language), said="")


def _opened(state: State, name: str, text: str) -> State:
    aside = state.sheet if state.sheet.document is None else state.aside
    return replace(state.turned(Sheet.of(text, document=name)), aside=aside, said="")
