"""The papers' style, and what every style works on."""

from dataclasses import dataclass

from speller.keyboard.text import current_word, folded


@dataclass(frozen=True)
class Draft:
    """The text before the cursor. `spaced` says that its last space was put in automatically.

    `keyed` is what the keys gave for the text from `start` on, before any capital or space was
    put in. It is kept while further keys may show that to be one address or abbreviation.
    """

    text: str = ""
    spaced: bool = False
    keyed: str = ""
    start: int = 0


class TextStyle:
    """How keys change the text.

    This base style writes just what each key shows, in capitals only, as in the papers.
    """

    def context(self, text: str) -> str:
        """The text as suggestions are to read it."""
        return text

    def word(self, text: str, word: str) -> str:
        """How a suggested word would be written after `text`."""
        return word.upper()

    def typed(self, draft: Draft, characters: str, capital: bool = False) -> Draft:
        """The draft after a key that writes characters.

        With `capital`, Shift or caps lock is on.
        """
        return Draft(draft.text + characters)

    def completed(self, draft: Draft, word: str) -> Draft:
        """The draft with a suggestion in place of the begun word, and a space after it."""
        return Draft(draft.text.removesuffix(current_word(draft.text)) + word + " ")

    def deleted(self, draft: Draft) -> Draft:
        """The draft after Delete."""
        return Draft(draft.text[:-1])

    def progress(self, draft: Draft, goal: str) -> float | None:
        """How many of the goal's characters the text has; None if it has gone astray."""
        text = folded(draft.text)
        return len(text) if (folded(goal) + " ").startswith(text) else None
