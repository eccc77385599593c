"""Build a dictionary from plain text, into the folder where Speller looks for the user's own.

Usage: build_dictionary.py LANGUAGE FILE..., where LANGUAGE is a code such as fr.
"""

import re
import sys
from pathlib import Path

from speller.errors import InputError, SpellerError
from speller.files import read_text
from speller.language.counting import capitals, count, sentences_in, usual_forms
from speller.language.dictionary import dictionary_folders, write_dictionary

MAX_BYTES = 200 * 2**20


def main(language: str = "", *files: str) -> None:
    if not re.fullmatch("[a-z]{2,3}", language) or not files:
        raise InputError(__doc__)
    sentences = [
        words for file in files for words in sentences_in(read_text(Path(file), MAX_BYTES))
    ]
    (words, orders), forms = count(sentences), usual_forms(sentences)
    path = dictionary_folders()[0] / f"{language}.npz"
    written = [forms.get(word, word) for word in words]
    write_dictionary(path, written, orders, capitals(sentences, written))
    print(f"{path}: {len(words) - 2} words. Use it with --set language={language}.")


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except SpellerError as error:
        print(error, file=sys.stderr)
        sys.exit(error.exit_code)
