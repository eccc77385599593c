"""All that participants and caregivers read, in their language, through gettext.

The code holds the English. `assets/catalogues/LANGUAGE.po` holds any other language, and is read as
it is, so that nothing has to be compiled. `scripts/update_catalogues.py` keeps it in step.
"""

import gettext
import io
import logging
import re
from functools import cache
from pathlib import Path

from speller.folders import home, shipped

MAX_BYTES = 2**21
"""The largest catalogue that is read: about forty times the German one."""

_language = "en"


def set_language(language: str) -> None:
    """Set the language that `_` translates into.

    It holds for all threads: one person is served at a time.
    """
    global _language
    _language = language


def _(text: str) -> str:
    """The text in the language that was set. Give values by name: `_("{n} keys").format(n=3)`."""
    return translate(text, _language)


def N_(text: str) -> str:
    """Mark a constant for the catalogue. `_` or `translate` is called where it is used."""
    return text


def translate(text: str, language: str) -> str:
    """The text in `language`. English stands in for whatever a language lacks."""
    return _find(home(), language).gettext(text) if text and language != "en" else text


@cache
def _find(own: Path, language: str) -> gettext.NullTranslations:
    for folder in (own / "catalogues", shipped("assets") / "catalogues"):
        if (path := folder / f"{language}.po").is_file():
            return _read(path)
    return gettext.NullTranslations()


def language_name(language: str) -> str:
    """A language's name, as its own speakers call it."""
    from babel import Locale, UnknownLocaleError

    try:
        return (Locale.parse(language).get_display_name() or language).capitalize()
    except (UnknownLocaleError, ValueError):
        return language


def placeholders(text: str) -> set[str]:
    """A text's placeholders: what stands in braces, and any brace that is left over."""
    return set(re.findall(r"{[^{}]*}|[{}]", text))


@cache
def _read(path: Path) -> gettext.NullTranslations:
    """Read a `.po` catalogue.

    A faulty catalogue must not leave anyone without a keyboard, so English takes its place.
    """
    from babel.messages import mofile, pofile

    try:
        if path.stat().st_size > MAX_BYTES:
            raise ValueError(f"it is over the limit of {MAX_BYTES // 2**20} MiB")
        text = path.read_text("utf-8-sig")
        catalogue = pofile.read_po(io.StringIO(text), abort_invalid=True)
    except (OSError, ValueError, LookupError, pofile.PoFileError) as error:
        logging.getLogger(__name__).warning("%s is not used: %s. Save it as UTF-8.", path, error)
        return gettext.NullTranslations()
    for message in catalogue:
        if message.id and placeholders(str(message.string)) != placeholders(str(message.id)):
            if message.string:
                logging.getLogger(__name__).warning(
                    "%s: the braces differ in %r.", path, message.id
                )
            message.string = ""
    catalogue.charset = "utf-8"
    mofile.write_mo(compiled := io.BytesIO(), catalogue)
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)
