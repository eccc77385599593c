"""What keys do with documents, and with cleared texts. Each function gives the next state."""

from dataclasses import replace

from speller.keyboard import labels
from speller.keyboard.documents import free_name, title
from speller.keyboard.state import Cleared, Sheet, State

MOST_CLEARED_MESSAGES = 10
"""How many cleared messages can be brought back. Cleared documents are all kept."""


def listed(state: State, language: str) -> list[tuple[str | Cleared, str]]:
    """What Open shows, each with its title: the documents by name, and then the cleared ones."""
    if state.shelf:
        titles = dict(state.shelf.titles)
    else:
        titles = {name: title(name, text) for name, text in reversed(state.written.items()) if text}
    caption = labels.name("cleared-document", language)
    cleared = [
        (entry, caption.format(title=title(entry.document, entry.text)))
        for entry in reversed(state.cleared)
        if entry.document is not None
    ]
    return [*titles.items(), *cleared]


def text_of(state: State, name: str) -> str | None:
    """The text of a document that is to be opened, or None if it cannot be read."""
    is_open = name == state.sheet.document
    if state.shelf and name in state.shelf.texts:
        filed = state.shelf.texts[name]
        # The file of the open one lacks only the settling of its last word.
        return state.text if is_open and _alike(filed or "", state.text) else filed
    return state.written.get(name, "")


def _alike(one: str, other: str) -> bool:
    return "".join(one.casefold().split()) == "".join(other.casefold().split())


def new_name(state: State) -> str:
    """A name for a new document, which neither this session nor the store has used."""
    return free_name({*state.written, *(state.shelf.names if state.shelf else ())})


def opened(state: State, name: str, text: str) -> State:
    """The state with a document in view. The message waits aside."""
    aside = state.sheet if state.sheet.document is None else state.aside
    return replace(_put_away(state, Sheet.of(text, document=name)), aside=aside, said="")


def closed(state: State) -> State:
    """The state with the message back in view, in place of the open document."""
    return replace(_put_away(state, state.aside), aside=Sheet())


def _put_away(state: State, sheet: Sheet) -> State:
    documents = tuple(item for item in state.written.items() if item[0] != sheet.document)
    return replace(state.turned(sheet), documents=documents)


def cleared(state: State) -> State:
    """The state with the open text emptied, and kept among those that can be brought back."""
    if not state.text:
        return state
    new = Cleared(state.text, state.sheet.document)
    entries = [*(entry for entry in state.cleared if entry != new), new]
    dropped = [entry for entry in entries if entry.document is None][:-MOST_CLEARED_MESSAGES]
    kept = tuple(entry for entry in entries if entry not in dropped)
    empty = state.turned(Sheet(document=state.sheet.document))
    return replace(empty, cleared=kept, just_cleared=True)


def restored(state: State, language: str, entry: Cleared | None = None) -> State:
    """The state with a cleared text brought back: `entry`, the open text's own, or the latest.

    It comes before whatever was written since. Another document's becomes a new document.
    """
    own = [each for each in state.cleared if each.document == state.sheet.document]
    if (entry := entry or next(reversed(own or state.cleared), None)) is None:
        return replace(state, note=labels.name("nothing-cleared", language))
    state = replace(state, cleared=tuple(each for each in state.cleared if each != entry))
    if entry.document not in (None, state.sheet.document):
        return opened(state, new_name(state), entry.text)
    gap = " " if state.text and not entry.text[-1].isspace() else ""
    return state.turned(Sheet.of(entry.text + gap + state.text, document=state.sheet.document))
