"""Build assets/dictionaries/en.npz from the trigram model that PocketSphinx ships.

Needs the `dictionaries` extra, and Debian's `wamerican`, which says what takes a capital.
"""

import re
from pathlib import Path

import numpy as np
import pocketsphinx

from speller.folders import shipped
from speller.language.dictionary import END, START, NGrams, write_dictionary

MAGIC = b"Trie Language Model"
LOG_BASE = np.log(1.0001)


def field(packed: np.ndarray, entries: int, width: int, offset: int, bits: int) -> np.ndarray:
    """One field of each of `entries` records of `width` bits."""
    position = np.arange(entries, dtype=np.int64) * width + offset
    value = sum(packed[position // 8 + byte].astype(np.int64) << 8 * byte for byte in range(5))
    return (value >> position % 8) & (2**bits - 1)


def read_model(path: Path) -> tuple[list[str], list[NGrams]]:
    """Unpack the trie. It is keyed backwards: the predicted word, then the words before it."""
    raw = path.read_bytes()
    if not raw.startswith(MAGIC + b"\x03"):
        raise SystemExit(f"{path} is not a binary trigram model.")
    at = len(MAGIC) + 1
    ones, twos, threes, _ = (int(count) for count in np.frombuffer(raw, "<u4", 4, at))
    tables = np.frombuffer(raw, "<f4", 3 * 2**16, at + 16).reshape(3, -1)
    probability2, backoff2, probability3 = np.exp(tables * LOG_BASE)
    at += 16 + tables.nbytes
    unigrams = np.frombuffer(raw, [("p", "<f4"), ("b", "<f4"), ("next", "<u4")], ones + 1, at)
    at += unigrams.nbytes

    bits, pointer_bits = ones.bit_length(), threes.bit_length()
    width2, width3 = bits + 32 + pointer_bits, bits + 16
    size2, size3 = ((twos + 1) * width2 + 7) // 8 + 8, ((threes + 1) * width3 + 7) // 8 + 8
    middle = np.frombuffer(raw, np.uint8, size2, at)
    longest = np.frombuffer(raw, np.uint8, size3, at + size2)
    words = raw[at + size2 + size3 + 4 :].decode().split("\0")[:ones]

    last = np.repeat(np.arange(ones), np.diff(unigrams["next"]))
    twos = len(last)
    pairs = np.column_stack([field(middle, twos, width2, 0, bits), last])
    children = np.diff(field(middle, twos + 1, width2, bits + 32, pointer_bits))
    tails = np.repeat(pairs, children, axis=0)
    triples = np.column_stack([field(longest, len(tails), width3, 0, bits), tails])
    return words, [
        NGrams(
            np.arange(ones)[:, None],
            np.exp(unigrams["p"][:-1] * LOG_BASE),
            np.exp(unigrams["b"][:-1] * LOG_BASE),
        ),
        NGrams(
            pairs,
            probability2[field(middle, twos, width2, bits + 16, 16)],
            backoff2[field(middle, twos, width2, bits, 16)],
        ),
        NGrams(triples, probability3[field(longest, len(tails), width3, bits, 16)], np.ones(0)),
    ]


def written(word: str, spellings: dict[str, set[str]]) -> str:
    """The word with its capitals, if it is never written without them."""
    if word == "i" or word.startswith("i'"):
        return word.capitalize()
    listed = spellings.get(word, {word})
    # Of Aids and AIDS, the one with fewer capitals.
    return word if word in listed or len(word) <= 2 else max(listed)


def main() -> None:
    words, orders = read_model(Path(pocketsphinx.get_model_path()) / "en-us" / "en-us.lm.bin")
    spellings: dict[str, set[str]] = {}
    for word in Path("/usr/share/dict/american-english").read_text().split():
        spellings.setdefault(word.lower(), set()).add(word)
    kept = np.array([w in (START, END) or bool(re.fullmatch("[a-z][a-z']*", w)) for w in words])
    numbers = np.where(kept, np.cumsum(kept) - 1, -1)
    write_dictionary(
        shipped("assets") / "dictionaries" / "en.npz",
        [written(word, spellings) for word, keep in zip(words, kept, strict=True) if keep],
        [NGrams(numbers[grams.words], grams.probability, grams.backoff) for grams in orders],
    )


if __name__ == "__main__":
    main()
