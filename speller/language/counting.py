"""A trigram dictionary counted from plain text, with absolute discounting."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import pairwise

import numpy as np

from speller.errors import InputError
from speller.language.dictionary import END, START, Capitals, NGrams
from speller.language.letters import LETTERS, with_plain_marks
from speller.signals import Array

DISCOUNT = 0.85
MAX_WORDS = 200_000
MISPRINTS = 0.05
"""A word's small form is taken for a slip if it is rarer than this, against its capital form."""
CLEARLY = 2
"""Small forms must outnumber the others so many times, and by so many, to count as the rule."""
WORD = re.compile(f"{LETTERS}(?:'{LETTERS})*")


def sentences_in(text: str) -> list[list[str]]:
    """Cut a corpus into sentences, each as a list of its words."""
    parts = re.split(r"[.!?।॥]+|\n\s*\n", with_plain_marks(text))
    return [words for part in parts if (words := WORD.findall(part))]


def usual_forms(sentences: Iterable[list[str]]) -> dict[str, str]:
    """Each case-folded word's commonest spelling. A sentence's first capital says nothing."""
    seen: Counter[str] = Counter()
    first: dict[str, str] = {}
    for words in sentences:
        seen.update(words[1:])
        first[words[0].casefold()] = words[0].lower()
    return first | {word.casefold(): word for word, _ in reversed(seen.most_common())}


def capitals(
    sentences: Sequence[list[str]], forms: Iterable[str], unsure: Collection[str] = ()
) -> Capitals:
    """Find the words with a capital that are also written small, in the corpus or as `unsure`."""
    pairs = Counter((a.casefold(), b) for words in sentences for a, b in pairwise(words))
    seen = Counter(word for words in sentences for word in words[1:])
    capital = {form.casefold(): form for form in forms if not form.islower()}
    often = {word for word, form in capital.items() if seen[form.lower()] > MISPRINTS * seen[form]}
    lead: Counter[str] = Counter()
    for (previous, word), uses in pairs.items():
        if word.casefold() in often:
            lead[previous] += uses if word.islower() else -CLEARLY * uses
    small_after = {word for word, margin in lead.items() if margin >= CLEARLY}
    return Capitals(often | set(capital).intersection(unsure), often, small_after)


def count(
    sentences: list[list[str]], frequencies: Mapping[str, float] | None = None
) -> tuple[list[str], list[NGrams]]:
    """Count the sentences into case-folded words, and their unigrams, bigrams and trigrams.

    `frequencies` is a word list from a larger corpus.
    """
    tokens = [word.casefold() for words in sentences for word in (START, *words, END)]
    if not tokens:
        raise InputError("The corpus holds no words. Give plain text in the language.")
    shares = {word: uses / len(tokens) for word, uses in Counter(tokens).items()}
    if frequencies:
        shares = {word: 0.15 * share for word, share in shares.items()}
        for word, share in frequencies.items():
            shares[word] = shares.get(word, 0) + 0.85 * share
    words = sorted(shares, key=lambda word: (word not in (START, END), -shares[word]))[:MAX_WORDS]
    numbers = {word: number for number, word in enumerate(words)}
    stream = np.array([numbers.get(token, -1) for token in tokens])
    unigram = np.array([0.0 if word == START else shares[word] for word in words])
    unigram /= unigram.sum()

    def grams(n: int) -> tuple[Array, Array]:
        windows = np.lib.stride_tricks.sliding_window_view(stream, n)
        whole = (windows >= 0).all(axis=1) & (windows[:, 1:] != numbers[START]).all(axis=1)
        codes, counts = np.unique(
            windows[whole] @ len(words) ** np.arange(n)[::-1], return_counts=True
        )
        return codes, counts

    def smoothed(owners: Array, size: int, counts: Array, lower: Array) -> tuple[Array, Array]:
        totals = np.bincount(owners, counts, size)
        kinds = np.bincount(owners, minlength=size)
        # A context seen once or twice says little, so it keeps more for the order below.
        backoff = (DISCOUNT * kinds + 2) / (totals + 2)
        return (counts - DISCOUNT) / (totals[owners] + 2) + backoff[owners] * lower, backoff

    size, (pairs, pair_counts), (triples, triple_counts) = len(words), grams(2), grams(3)
    bigram, backoff1 = smoothed(pairs // size, size, pair_counts, unigram[pairs % size])
    lower = bigram[pairs.searchsorted(triples % size**2)]
    owners = pairs.searchsorted(triples // size)
    trigram, backoff2 = smoothed(owners, len(pairs), triple_counts, lower)
    return words, [
        NGrams(np.arange(size)[:, None], unigram, backoff1),
        NGrams(np.column_stack(np.unravel_index(pairs, (size,) * 2)), bigram, backoff2),
        NGrams(np.column_stack(np.unravel_index(triples, (size,) * 3)), trigram, np.ones(0)),
    ]
