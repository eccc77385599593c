"""Bring the catalogues in step with the code, and say what is left to translate.

Usage: update_catalogues.py [LANGUAGE...], where a code such as fr starts a new catalogue.
"""

import sys
from pathlib import Path

from babel.messages import Catalog, extract, pofile

from speller.files import replacing

ROOT = Path(__file__).parents[1]
FOLDER = ROOT / "assets" / "catalogues"


def template() -> Catalog:
    """Every text that the code marks, with the modules that use it."""
    found = Catalog()
    marks = dict.fromkeys(("_", "N_", "translate"))
    for path in sorted((ROOT / "speller").rglob("*.py")):
        with path.open("rb") as file:
            for _, text, notes, _ in extract.extract("python", file, marks, ["Translators:"]):
                place = (path.relative_to(ROOT).as_posix(), None)
                found.add(text, locations=[place], auto_comments=notes)
    return found


def read(language: str) -> Catalog:
    if not (path := FOLDER / f"{language}.po").exists():
        return Catalog(language)
    with path.open("rb") as file:
        return pofile.read_po(file)


def write(language: str, catalogue: Catalog) -> None:
    """With no dates and no line numbers, so that it changes only when a text does."""
    header = f"Language: {language}\\nContent-Type: text/plain; charset=utf-8\\n"
    with replacing(FOLDER / f"{language}.po") as file:
        file.write(f'msgid ""\nmsgstr "{header}"\n\n'.encode())
        pofile.write_po(file, catalogue, width=100, omit_header=True, ignore_obsolete=True)


def main(*new: str) -> None:
    for language in sorted({*new, *(path.stem for path in FOLDER.glob("*.po"))}):
        catalogue = read(language)
        catalogue.update(template(), no_fuzzy_matching=True, update_creation_date=False)
        write(language, catalogue)
        left = sum(not message.string for message in catalogue if message.id)
        print(f"{FOLDER / language}.po: {left} of {len(catalogue)} are left to translate.")


if __name__ == "__main__":
    main(*sys.argv[1:])
