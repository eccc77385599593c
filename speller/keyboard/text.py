"""How keys change the text, and how a text is compared with a goal."""

import re
import unicodedata
from collections.abc import Callable

_CLOSING = ".,!?:;"
_SENTENCE_START = r"(^|[.!?][\")]? |\n)[ \"(]*$"


def folded(text: str) -> str:
    """The text without regard to case, and with ss for ß."""
    return unicodedata.normalize("NFC", text).casefold().replace("’", "'")


def same(text: str, goal: str) -> bool:
    return folded(text).rstrip(" ") == folded(goal).rstrip(" ")


def current_word(text: str) -> str:
    """The word that is being written: empty after a space or a mark."""
    return re.split(r"[^\w']", text[-100:])[-1]


def without_last_word(text: str) -> str:
    text = text.rstrip(" ")
    if text.endswith("\n"):
        return text[:-1]
    return text[: max(text.rfind(" "), text.rfind("\n")) + 1]


def unspoken(text: str, spoken: int) -> str:
    """What follows the first `spoken` characters, in whole words, or else the last sentence."""
    fresh = text[spoken:]
    fresh = current_word(text[:spoken]) + fresh if fresh[:1].isalnum() else fresh.lstrip(_CLOSING)
    if any(map(str.isalnum, fresh)):
        return fresh.strip()
    return re.split(r"(?<=[.!?]) +|\n", text[-2000:].strip())[-1]


def finished_words(text: str) -> list[str]:
    return re.findall(r"[\w']+", text.removesuffix(current_word(text)))


def with_capital_swapped(text: str) -> str:
    """The text with its last word's first letter in the other case."""
    last = re.search(r"[^\W\d_][\w']*\W*$", tail := text[-100:])
    if not last or len((first := last[0][0]).swapcase()) != 1:
        return text
    return text.removesuffix(tail) + tail[: last.start()] + first.swapcase() + last[0][1:]


class Style:
    """Capitals only, and each key writes just what it shows, as in the papers."""

    def word(self, text: str, word: str) -> str:
        """How a suggested word would be written after `text`."""
        return word.upper()

    def typed(self, text: str, characters: str, spaced: bool) -> str:
        """`spaced` says that the text's last space was put in automatically."""
        return text + characters

    def completed(self, text: str, word: str) -> str:
        return text.removesuffix(current_word(text)) + word + " "

    def progress(self, text: str, goal: str) -> float | None:
        """How many of the goal's characters the text has; None if it has gone astray."""
        text = folded(text)
        return len(text) if (folded(goal) + " ").startswith(text) else None


class Automatic(Style):
    """Capitals where sentences start and words call for them, and a space after each mark."""

    def __init__(self, form: Callable[[str], str]) -> None:
        """`form` gives a word's spelling in mid-sentence."""
        self._form = form

    def word(self, text: str, word: str) -> str:
        begun = current_word(text)
        capital = begun[:1].isupper() or re.search(_SENTENCE_START, text.removesuffix(begun)[-9:])
        return word[0].upper() + word[1:] if capital and word[0] != "ß" else word

    def typed(self, text: str, characters: str, spaced: bool) -> str:
        if characters.isalpha():
            # After a number, only the next key tells a mark from a decimal point.
            text += " " * bool(re.search(r"\d[.,:]$", text[-2:]))
            return text + (
                characters.lower() if current_word(text) else self.word(text, characters.lower())
            )
        if characters.isalnum() or len(characters) > 1:
            return text + characters
        closes = characters == ")" or (characters == '"' and text.count('"') % 2 == 1)
        if spaced and (closes or characters in _CLOSING + "'-@\n "):
            text = text[:-1]
        if characters != "'" and (begun := current_word(text)) and not spaced:
            text = text.removesuffix(begun) + self.word(text, self._form(begun))
        decimal = characters in ".,:" and text[-1:].isdigit()
        address = characters == "." and "@" in text.rpartition(" ")[2]
        return (
            text
            + characters
            + " " * ((closes or characters in _CLOSING) and not decimal and not address)
        )

    def progress(self, text: str, goal: str) -> float | None:
        if (done := super().progress(text, goal)) is not None or not text.endswith(" "):
            return done
        # An automatic space that the goal lacks goes with the next mark, or with Delete.
        done = super().progress(text[:-1], goal)
        following = "" if done is None else folded(goal)[int(done) : int(done) + 1]
        if done and following and (following in _CLOSING + "'-@)\"" or text[-2] in _CLOSING + ')"'):
            return done - 0.25
        return None
