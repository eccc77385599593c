"""Build assets/dictionaries/de.npz.

Needs the `dictionaries` extra, and Debian's trans-de-en, fortunes-de and wngerman.
"""

import re
from pathlib import Path

import wordfreq

from speller.files import read_text
from speller.folders import shipped
from speller.language.counting import capitals, count, sentences_in, usual_forms
from speller.language.dictionary import write_dictionary

SHARE = Path("/usr/share")
NOT_PROSE = ("asciiart", "channel-debian", "translations")
LETTERS = re.compile("[a-zäöüß]+(?:'s)?", re.IGNORECASE)


def examples() -> list[list[str]]:
    """The German sentences among the entries of the Ding dictionary."""
    lines = (SHARE / "trans" / "de-en").read_text().splitlines()
    german = (re.sub(r"\{.*?\}|\[.*?\]|<.*?>|[()]", "", line.split("::")[0]) for line in lines)
    entries = (entry.strip() for line in german for entry in re.split("[|;]", line))
    whole = (e for e in entries if e[:1].isupper() and e[-1] in ".!?" and " " in e)
    return [s for e in whole if not re.search(r"\b(etw|jd[mns]?)\.", e) for s in sentences_in(e)]


def sayings() -> list[list[str]]:
    paths = sorted((SHARE / "games" / "fortunes" / "de").glob("*.u8"))
    text = "\n%\n".join(read_text(path) for path in paths if not path.name.startswith(NOT_PROSE))
    return sentences_in(re.sub(r"(?m)^(%|\s+--.*)$", "", text))


def main() -> None:
    sentences = examples() + sayings()
    sentences = [words for words in sentences if all(map(LETTERS.fullmatch, words))]
    listed = wordfreq.get_frequency_dict("de")
    words, orders = count(sentences, {w: f for w, f in listed.items() if LETTERS.fullmatch(w)})
    # The word list restores the ß that wordfreq folds, and the corpus's spelling of before 1996.
    spellings: dict[str, list[str]] = {}
    for word in (SHARE / "dict" / "ngerman").read_text().split():
        spellings.setdefault(word.casefold(), []).append(word)
    usual = usual_forms(sentences)

    def written(word: str) -> str:
        seen, allowed = usual.get(word), spellings.get(word, [])
        if seen and (not allowed or seen.lower() in map(str.lower, allowed)):
            return seen
        # Most words that no list has are names or compound nouns.
        return max(allowed, default=word if word[0] == "<" else word.capitalize())

    path = shipped("assets") / "dictionaries" / "de.npz"
    forms = list(map(written, words))
    listed_small = {word for word, allowed in spellings.items() if any(map(str.islower, allowed))}
    guessed = set(words) - set(spellings) - set(usual)
    write_dictionary(path, forms, orders, capitals(sentences, forms, listed_small | guessed))


if __name__ == "__main__":
    main()
