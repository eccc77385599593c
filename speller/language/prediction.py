"""Which words are likely to finish or follow a text."""

import re
from collections.abc import Callable

import numpy as np

from speller.language.dictionary import Dictionary

_CANDIDATES = 64


def context(text: str) -> tuple[list[str], str]:
    """The sentence's finished words, and the start of the next, in lower case."""
    sentence = re.split(r"[.!?]", text[-200:].lower())[-1]
    *finished, begun = re.split(r"[^\w']+", sentence)
    return [word for word in finished if word], begun


class Predictor:
    def __init__(self, dictionary: Dictionary) -> None:
        self._dictionary = dictionary

    def suggest(self, text: str, count: int, fits: Callable[[str], bool]) -> list[str]:
        before, begun = context(text)
        span = self._dictionary.starting(begun)
        probability = self._dictionary.after(before)[span]
        best = np.arange(len(probability))
        if len(best) > _CANDIDATES:
            best = np.argpartition(-probability, _CANDIDATES)[:_CANDIDATES]
        ranked = span.start + best[np.lexsort((best, -probability[best]))]
        words = (self._dictionary.forms[number] for number in ranked)
        return [word for word in words if fits(word)][:count]
