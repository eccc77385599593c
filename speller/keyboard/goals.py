"""Texts to copy: as a keyboard can write them, and checked by the hundred."""

import re
from collections.abc import Iterable
from functools import cache
from itertools import pairwise

from speller.errors import InputError
from speller.keyboard.keyboard import Keyboard
from speller.keyboard.planning import MAX_GOAL, check_spellable
from speller.keyboard.text import folded
from speller.language.letters import PLAIN_MARKS

_PLAIN_WORD = re.compile(r"[^\W\d_]{2,}|(?<=\w['’])[^\W\d_]+")
_NUMBER = re.compile("[0-9]+")


def as_goal(keyboard: Keyboard, text: str) -> str:
    """A text tidied for copying on this keyboard.

    A word processor's quotes, dashes and ellipsis become plain ones, unless they have keys.
    """
    plain = (c if keyboard.alphabet >= set(folded(c)) else PLAIN_MARKS.get(c, c) for c in text)
    return " ".join("".join(plain).split())


def check_all_spellable(keyboard: Keyboard, goals: Iterable[str]) -> None:
    """Refuse any goal that the keyboard cannot write.

    It is quicker than `check_spellable` on each, which takes a tenth of a second a sentence. Words
    differ only in their letters, and numbers in their digits. So it tries each of those once, and
    each pair of neighbours with those made alike. Only a sentence that fails that is tried whole.
    """
    letter = min(filter(str.isalpha, keyboard.alphabet), default="a")

    @cache
    def can_write(text: str) -> bool:
        try:
            check_spellable(keyboard, text)
        except InputError:
            return False
        return True

    for goal in dict.fromkeys(goals):
        alike = _NUMBER.sub("1", _PLAIN_WORD.sub(2 * letter, goal.lower())).split()
        parts = {*alike[:1], *alike[-1:], *map(" ".join, pairwise(alike))}
        parts |= {letter + own for own in goal.lower() if own.isalpha()}
        parts |= {2 * own for own in goal if own.isdigit()}
        if not (0 < len(goal) <= MAX_GOAL and alike and all(map(can_write, parts))):
            check_spellable(keyboard, goal)
    keyboard.start()
