"""Teaching a profile the words and sentences of a text that was written elsewhere."""

from pathlib import Path

from speller.catalogue import _
from speller.errors import InputError
from speller.files import read_text
from speller.language.dictionary import load_dictionary
from speller.language.own import Lesson, lesson_of_text
from speller.language.prediction import Predictor
from speller.storage.profiles import Profile
from speller.writing.personal import language_of


def read_plain_text(path: Path) -> str:
    text = read_text(path)
    if text.startswith(("{\\rtf", "%PDF")):
        raise InputError(
            _("{path} is not plain text. Save it as text, and import that.").format(path=path)
        )
    return text


def lesson_from(text: str, predictor: Predictor, origin: str = "") -> Lesson:
    if not (lesson := lesson_of_text(text, predictor)).words:
        raise InputError(_("{origin} holds no words.").format(origin=origin or _("The text")))
    return lesson


def import_words(profile: Profile, path: Path) -> int:
    """Learn a text or a list, and return how many different words it has."""
    return add_words(profile, read_plain_text(path), str(path))


def add_words(profile: Profile, text: str, origin: str = "") -> int:
    language = language_of(profile)
    lesson = lesson_from(text, Predictor(load_dictionary(language), language), origin)
    notebook = profile.create().notebook
    notebook.count((form, 0, uses) for form, uses in lesson.words.items())
    notebook.count_sentences(lesson.sentences)
    return len(lesson.words)
