"""Which words and letters are likely to finish or follow a text."""

import re
from bisect import bisect_left
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from speller.files import read_lines
from speller.folders import shipped
from speller.language.dictionary import END, START, Dictionary
from speller.signals import Array

OWN_SHARE = 0.12
"""How much of what a person writes comes from their own words, once there are many."""
OVERLOOKED = 0.15
"""How often a person spells on, although their word was offered."""
_USES_FOR_HALF_THE_SHARE = 100
_NEW_WORD_BOOST = 3
"""A word that the dictionary lacks has nothing but its uses to speak for it."""
_UNLISTED_SHARE, _UNLISTED_PER_LETTER = 0.01, 0.07
"""Of all words, those that no list has; and the chance that one goes on with a given letter."""
_CANDIDATES = 48
"""The likeliest words that are looked at, enough to fill the slots after some are ruled out."""
_LAST = "\U0010ffff"


@dataclass(frozen=True)
class Word:
    """One of a person's own words. `spelt` is false for one that a caregiver imported."""

    form: str
    uses: int
    spelt: bool


@dataclass(frozen=True)
class Forecast:
    """The chance of each word to offer, and of each next character. A space ends the word."""

    words: dict[str, float] = field(default_factory=dict)
    characters: dict[str, float] = field(default_factory=dict)
    ending: float = 0
    """The chance that the sentence is over."""


def context(text: str) -> tuple[list[str], str]:
    """The sentence's finished words, and the start of the next, case-folded."""
    sentence = re.split(r"[.!?\n]", text[-200:].casefold())[-1]
    *finished, begun = re.split(r"[^\w']+", sentence)
    return [word for word in finished if word], begun


@cache
def _offensive(language: str) -> re.Pattern[str]:
    path = shipped("assets") / "dictionaries" / f"{language}.offensive.txt"
    lines = [line for line in read_lines(path) if line[0] != "#"] if path.is_file() else []
    patterns = (re.escape(word.casefold()) for line in lines for word in line.split())
    return re.compile(f"({'|'.join(patterns)})('?s)?".replace(r"\*", ".*"))


class Predictor:
    """A dictionary, and beside it the person's own words."""

    def __init__(
        self, dictionary: Dictionary, language: str = "en", second_chance: bool = False
    ) -> None:
        """With `second_chance`, a word that was passed over may have been overlooked."""
        self._second_chance = second_chance
        self._dictionary = dictionary
        self._offensive = _offensive(language)
        self._marks = [n for n in map(dictionary.number, (START, END)) if n is not None]
        self._own: dict[str, Word] = {}
        self._uses = np.zeros(len(dictionary.words), np.float32)
        self._new: list[str] = []
        self._new_uses = np.zeros(0)
        self._total = 0

    def know(self, words: Iterable[Word]) -> None:
        """Add or update own words. One with no uses is forgotten."""
        changed = {word.form.casefold(): word for word in words}
        for key, word in changed.items():
            self._total += word.uses - self._own.pop(key, Word(key, 0, False)).uses
            if word.uses:
                self._own[key] = word
            if (number := self._dictionary.number(key)) is not None:
                self._uses[number] = word.uses
        if new := [key for key in changed if self._dictionary.number(key) is None]:
            self._new = sorted(key for key in {*self._new, *new} if key in self._own)
            self._new_uses = np.array([self._own[key].uses for key in self._new], dtype=float)

    def form(self, word: str) -> str:
        """How a word is written in mid-sentence; as it was given, if it is unknown."""
        key = word.casefold()
        number = self._dictionary.number(key)
        known = word if number is None else self._dictionary.forms[number]
        form = self._own[key].form if key in self._own else known
        # Someone who spelt Maße does not mean Masse.
        return form if "ß" in form or "ß" not in word else form[0] + word[1:]

    def forecast(
        self, text: str, count: int, fits: Callable[[str], bool], passed: Collection[str] = ()
    ) -> Forecast:
        """Offer `count` words for which `fits` holds, other than the case-folded `passed`."""
        before, begun = context(text)
        lists, ending = self._continuations(before, begun)
        if self._second_chance:
            # Such words are less likely than they were, and compete with the others as that.
            for words in lists:
                words.lessen(passed)
            passed = ()
        unlisted = _UNLISTED_SHARE * _UNLISTED_PER_LETTER ** len(begun)
        total = max(sum(float(words.chances.sum()) for words in lists) + unlisted, 1e-30)
        offered: dict[str, float] = {}
        for chance, word in sorted((c for words in lists for c in words.best()), reverse=True):
            wanted = word != begun and word not in passed and self._polite(word)
            if len(offered) < count and wanted and fits(word):
                offered[word] = (1 - OVERLOOKED) * chance / total
        characters = _next_characters(lists, begun, {*offered, *passed}, total)
        forms = {self.form(word): chance for word, chance in offered.items()}
        return Forecast(forms, characters, 0 if begun else ending)

    def _continuations(self, before: list[str], begun: str) -> tuple[list["_Words"], float]:
        """The dictionary's words and the person's that start so, and the chance of none."""
        every = self._dictionary.after(before)
        ending = float(every[self._marks].sum())
        every[self._marks] = 0
        each_use = OWN_SHARE / (self._total + _USES_FOR_HALF_THE_SHARE)
        span = self._dictionary.starting(begun)
        own = slice(bisect_left(self._new, begun), bisect_left(self._new, begun + _LAST))
        return [
            _Words(self._dictionary.words, span, every[span] + each_use * self._uses[span]),
            _Words(self._new, own, _NEW_WORD_BOOST * each_use * self._new_uses[own]),
        ], ending

    def _polite(self, word: str) -> bool:
        spelt = word in self._own and self._own[word].spelt
        return spelt or not self._offensive.fullmatch(word)


@dataclass
class _Words:
    """A range of a sorted list of words, and the chance of each."""

    words: list[str]
    span: slice
    chances: Array

    def best(self) -> list[tuple[float, str]]:
        best = np.arange(len(self.chances))
        if len(best) > _CANDIDATES:
            best = np.argpartition(self.chances, -_CANDIDATES)[-_CANDIDATES:]
        return [(float(self.chances[n]), self.words[self.span.start + n]) for n in best]

    def lessen(self, words: Iterable[str]) -> None:
        for word in words:
            index = bisect_left(self.words, word, self.span.start, self.span.stop)
            if index < self.span.stop and self.words[index] == word:
                self.chances[index - self.span.start] *= OVERLOOKED

    def after(self, begun: str) -> Iterable[tuple[str, float]]:
        first, offset = self.span.start, self.span.start
        while first < self.span.stop:
            character = self.words[first][len(begun) : len(begun) + 1]
            last = bisect_left(self.words, begun + character + _LAST) if character else first + 1
            yield character or " ", float(self.chances[first - offset : last - offset].sum())
            first = last


def _next_characters(
    lists: list[_Words], begun: str, shown: Collection[str], total: float
) -> dict[str, float]:
    """Each character's chance, given that a word that was `shown` is seldom spelt out."""
    characters: dict[str, float] = {}
    for words in lists:
        words.lessen(shown)
        for character, chance in words.after(begun):
            characters[character] = characters.get(character, 0) + chance / total
    return characters
