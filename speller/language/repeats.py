"""Ranking the earlier sentences that a person may be writing again, and giving them slots.

The shares here were tuned so that a history costs other people's sentences nothing.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace

from speller.language.dictionary import Dictionary
from speller.language.own_words import OwnWords
from speller.language.sentences import split
from speller.language.sequences import Sequences, tokens
from speller.language.word_ranges import CANDIDATES, OVERLOOKED

_REPEATS, _SENTENCES_FOR_HALF_THE_REPEATS = 0.1, 30
"""The share of sentences that were written before, once there are many."""
_TELLING_WORDS, _UNLISTED_WORD = 4, 1e-6
"""How many first words are weighed to tell a repeat by, and the chance of an unknown word."""
_SENTENCE_LEAD = 2
"""A sentence takes a word's slot once it is this many times likelier: it is longer to read."""
_LEAST_SENTENCE_CHANCE = 0.01
"""The least chance of a sentence on offer. A rarer one would cost more to read than it saves."""
_LOOK_BACK = 450
"""Characters that are searched for the sentence's start: more than a kept sentence can have."""


@dataclass(frozen=True)
class Repeat:
    """An earlier sentence, case-folded, and its `words` from the one that is being written."""

    sentence: str
    words: str
    chance: float


class RepeatFinder:
    """Finds the person's earlier sentences that start like the one that is being written."""

    def __init__(self, sequences: Sequences, dictionary: Dictionary, own: OwnWords) -> None:
        self._sequences, self._dictionary, self._own = sequences, dictionary, own

    def find(self, text: str, language: str, begun: str, passed: Collection[str]) -> list[Repeat]:
        """The sentences that the text may be repeating, each with its odds against a new one.

        `begun` is the unfinished word. A sentence in `passed` was offered and not taken.
        """
        if not self._sequences.total:
            return []
        start = split(text[-_LOOK_BACK:], language)[1].lstrip('"(').casefold()
        if not (found := self._sequences.starting(start, CANDIDATES)):
            return []
        finished = start.removesuffix(begun)
        each = _REPEATS / (self._sequences.total + _SENTENCES_FOR_HALF_THE_REPEATS)
        each /= self._chance_of_start(tokens(finished))
        spaces, repeats = finished.count(" "), []
        for sentence, uses in found.items():
            rest = self._sequences.form(sentence).split(" ", spaces)[-1]
            if rest.casefold() == sentence[len(finished) :] and rest[:1].isalnum():
                odds = each * uses * (OVERLOOKED if sentence in passed else 1)
                repeats.append(Repeat(sentence, rest, odds))
        return repeats

    def _chance_of_start(self, words: list[str]) -> float:
        """The chance that a new sentence starts with these words."""
        chance = 1.0
        for place, word in enumerate(words[:_TELLING_WORDS]):
            number = self._dictionary.number(word)
            listed = 0 if number is None else self._dictionary.after(words[:place])[number]
            chance *= max(float(listed) + self._own.chance(word), _UNLISTED_WORD)
        return chance


def worth_offering(
    repeats: list[Repeat], total: float, fits: Callable[[str], bool], polite: Callable[[str], bool]
) -> list[Repeat]:
    """The repeats to offer, the likeliest first, each with its odds turned into a chance.

    What is left of one must have several words, `fits` must hold for it, and `polite` for each.
    """
    return [
        replace(repeat, chance=chance)
        for repeat in sorted(repeats, key=lambda repeat: -repeat.chance)
        if (chance := (1 - OVERLOOKED) * repeat.chance / total) >= _LEAST_SENTENCE_CHANCE
        and " " in repeat.words
        and fits(repeat.words.casefold())
        and all(map(polite, tokens(repeat.words.casefold())))
    ]


def given_slots(
    rests: list[Repeat], offered: dict[str, float], own_slots: int, word_slots: int
) -> list[Repeat]:
    """The sentences that get a slot. The words that lose theirs are taken from `offered`."""
    shown = rests[:own_slots]
    for rest in rests[own_slots : own_slots + word_slots - 1]:
        if len(offered) + len(shown[own_slots:]) == word_slots:
            if rest.chance <= _SENTENCE_LEAD * min(offered.values()):
                break
            offered.popitem()
        shown.append(rest)
    return shown
