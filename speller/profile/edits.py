"""Telling what another program has done to a document: whether any of its words have gone."""

import re
from collections import Counter
from difflib import get_close_matches

from speller.language.sequences import tokens

_PIECE = re.compile(r"\w+|\S")
_MOST_RESPELT = 50
"""With more different words gone than this, the text was rewritten. It also bounds the work."""
_ALIKE = 0.65
"""The least likeness of a word and its correction. That of "teh" and "the" is 0.67."""


def holds(text: str, part: str) -> bool:
    """Whether a text has all words and marks of another in their order, whatever is between."""
    pieces = iter(_PIECE.findall(text))
    return all(piece in pieces for piece in _PIECE.findall(part))


def is_cut_short(before: str, after: str) -> bool:
    """Whether a text has only lost its end, as by a copy that broke off."""
    return before.startswith(after.rstrip()) and not holds(after, before)


def is_corrected(before: str, after: str) -> bool:
    """Whether each word that has gone from a text was just spelt anew."""
    old, new = (Counter(tokens(text.casefold())) for text in (before, after))
    gone, come = old - new, new - old
    if len(gone) > _MOST_RESPELT or gone.total() > come.total() or is_cut_short(before, after):
        return False
    return all(get_close_matches(word, come, 1, _ALIKE) for word in gone)
