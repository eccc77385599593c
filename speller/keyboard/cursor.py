"""Where the cursor goes, and which words can be picked out to be replaced."""

import re

from speller.keyboard.state import Sheet
from speller.language.sentences import sentence_ends

_WORD = re.compile(r"\w+(?:['@./:-]\w+)*")
_REACH = 3000
"""Characters on either side of the cursor in which the next stop is looked for."""


def moved(sheet: Sheet, move: str, language: str) -> Sheet:
    """The sheet after a cursor key such as word-left.

    The cursor stops behind a word, where Clear word removes that, and before a sentence.
    """
    text, cursor = sheet.text, sheet.cursor
    start, end = max(0, cursor - _REACH), min(len(text), cursor + _REACH)
    unit, _, side = move.rpartition("-")
    if unit == "word":
        stops = [word.end() for word in _WORD.finditer(text, start, end)]
    elif unit == "sentence":
        ends = (start + place for place in sentence_ends(text[start:end], language))
        stops = [place + text.startswith(" ", place) for place in ends]
    elif side in ("start", "end"):
        return sheet.moved(0 if side == "start" else len(text))
    else:
        stops = [cursor - 1, cursor + 1]
    if side == "left":
        return sheet.moved(max([start, *(stop for stop in stops if stop < cursor)]))
    return sheet.moved(min([end, *(stop for stop in stops if stop > cursor)]))


def sentence_at(sheet: Sheet, language: str) -> str:
    """The sentence that the cursor is in, or at the end of the text, the last."""
    text = sheet.text.rstrip()
    place = min(sheet.cursor, len(text)) - (not sheet.draft.text[-1:].isspace() or not sheet.after)
    start = max(0, place - _REACH)
    near = text[start : place + _REACH]
    ends = [0, *sentence_ends(near, language), len(near)]
    first = max((end for end in ends if end <= place - start), default=0)
    return near[first : min((end for end in ends if end > first), default=0)].strip()


def words_before(sheet: Sheet) -> list[re.Match[str]]:
    """The words before the cursor, the nearest first."""
    cursor = sheet.cursor
    return list(_WORD.finditer(sheet.text, max(0, cursor - _REACH), cursor))[::-1]


def without(sheet: Sheet, word: re.Match[str]) -> Sheet:
    """The sheet with a word taken out, and the cursor where that word stood."""
    behind = sheet.moved(word.end())
    return behind.edited(Sheet.of(sheet.text[: word.start()]).draft)
