"""How keys change the text, and how a text is compared with a goal."""

import re
import unicodedata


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
    return text[: text.rfind(" ") + 1]


class Style:
    """Capitals only, and each key writes just what it shows, as in the papers."""

    def word(self, text: str, word: str) -> str:
        """How a suggested word would be written after `text`."""
        return word.upper()

    def typed(self, text: str, characters: str) -> str:
        return text + characters

    def completed(self, text: str, word: str) -> str:
        return text.removesuffix(current_word(text)) + word + " "

    def progress(self, text: str, goal: str) -> int | None:
        """How many of the goal's characters the text has; None if it has gone astray."""
        text = folded(text)
        return len(text) if (folded(goal) + " ").startswith(text) else None
