"""What a person's text teaches: its words, each in the form to remember, and its sentences."""

import re
from collections import Counter
from dataclasses import dataclass, field

from speller.language.counting import usual_forms
from speller.language.letters import MARKS, PLAIN_MARKS
from speller.language.prediction import Predictor, Word
from speller.language.sentences import sentences_of
from speller.language.sequences import tokens

MAX_SENTENCE = 400
"""The most characters in a sentence that is kept. A longer one is hardly written twice, and could
not be shown on a key."""
_IMPORTED = 5
"""An imported word or sentence counts at most this often, so that a long text drowns nothing."""
_LONGEST_ACRONYM = 4
_PART = rf"[^\W_](?:[^\W_]|[{MARKS}])*"
_OWN_WORD = re.compile(f"{_PART}(?:['&·״׳-]{_PART})*")
_ROW_OF_WORDS = re.compile(
    r"(?m)^[^\s,;]+(?:(?: ?; ?[^\s,;]+)+|(?:, ?[^\s,;]+){2,})(?<![.!?])[,;]?$"
)
"""Matches a list of words on one line. One comma is not enough: that may be "Yes, please"."""
_WITHIN_WORDS = str.maketrans({c: to for c, to in PLAIN_MARKS.items() if not to or c in "‐‑"})


@dataclass(frozen=True)
class Lesson:
    """What a text teaches: by how much the uses of words and sentences change."""

    words: Counter[str] = field(default_factory=Counter)
    sentences: Counter[str] = field(default_factory=Counter)

    def add(self, other: "Lesson", times: int) -> None:
        """Add another lesson so many `times`. A negative number takes it back."""
        for own, others in ((self.words, other.words), (self.sentences, other.sentences)):
            own.update({what: times * uses for what, uses in others.items()})

    def teach(self, predictor: Predictor) -> None:
        """Give the words and sentences straight to a predictor that has no profile behind it."""
        predictor.know(Word(form, uses, spelt=True) for form, uses in self.words.items())
        predictor.sequences.count(self.sentences)


def worth_keeping(sentence: str) -> bool:
    """Whether a sentence is remembered: it has several words, and is not too long."""
    return len(sentence) <= MAX_SENTENCE and len(tokens(sentence)) > 1


def lesson_of_text(text: str, predictor: Predictor) -> Lesson:
    """The words and sentences to learn from a text or a word list that was written elsewhere."""
    text = _ROW_OF_WORDS.sub(lambda row: re.sub(" ?[,;] ?", "\n\n", row[0]), text)
    sentences = sentences_of(text.translate(_WITHIN_WORDS), predictor.language)
    worded = [words for sentence in sentences if (words := _words_in(sentence))]
    forms = _forms(worded, predictor, shouting=text.isupper())
    uses = Counter(word.casefold() for words in worded for word in words)

    def as_written(sentence: str) -> str:
        if not sentence.isupper():
            return sentence
        return _OWN_WORD.sub(lambda word: forms.get(word[0].casefold(), word[0]), sentence)

    kept = Counter(as_written(sentence) for sentence in sentences if worth_keeping(sentence))
    return Lesson(
        Counter({forms[word]: min(n, _IMPORTED) for word, n in uses.items()}),
        Counter({sentence: min(n, _IMPORTED) for sentence, n in kept.items()}),
    )


def _words_in(sentence: str) -> list[str]:
    """The words of a sentence.

    Anne-Marie is one word, as is any entry of a list. In prose, well-known is two.
    """
    words: list[str] = []
    for word in _OWN_WORD.findall(sentence):
        whole = word == sentence or all(not part.islower() for part in word.split("-"))
        words += [word] if whole else word.split("-")
    return [word for word in words if any(map(str.isalpha, word))]


def _forms(sentences: list[list[str]], predictor: Predictor, shouting: bool) -> dict[str, str]:
    """The form in which to remember each case-folded word.

    A sentence's first capital says nothing, and nor do capitals throughout.
    """
    shouted = [words for words in sentences if len(words) > 1 and "".join(words).isupper()]
    others = [words for words in sentences if len(words) == 1 or not "".join(words).isupper()]
    forms = {w.casefold(): predictor.form(w.capitalize()) for words in shouted for w in words}
    forms |= {words[0].casefold(): predictor.form(words[0]) for words in others}
    # A word on a line of its own is an entry of a list, and written as it is meant.
    inside = usual_forms([["", *(words[1:] or words)] for words in others])
    inside.pop("", None)
    entries = {words[0] for words in others if len(words) == 1}
    if shouting and 2 * sum(len(entry) <= _LONGEST_ACRONYM for entry in entries) <= len(entries):
        entries = set()  # They are too long to be a list of acronyms.

    def as_meant(form: str) -> str:
        known = predictor.form(form)
        is_acronym = len(form) <= _LONGEST_ACRONYM and not known.islower()
        return known if form.isupper() and form not in entries and not is_acronym else form

    return forms | {key: as_meant(form) for key, form in inside.items()}
