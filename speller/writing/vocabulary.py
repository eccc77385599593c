"""A person's own words and phrases."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from speller.catalogue import _
from speller.errors import InputError
from speller.files import read_text
from speller.keyboard.labels import usual_phrases
from speller.language.counting import WORD, sentences_in, usual_forms
from speller.language.dictionary import load_dictionary
from speller.language.prediction import Predictor
from speller.storage.profiles import Profile
from speller.writing.personal import language_of, preset_for

MAX_PHRASES, MAX_PHRASE = 18, 200
_IMPORTED = 5
"""An imported word counts as used at most this often, so that a long text drowns nothing."""


def phrases(profile: Profile, language: str) -> list[str]:
    return list(map(str, profile.notebook.get("phrases") or usual_phrases(language)))


def phrase_places(profile: Profile) -> int:
    """How many phrases the person's keyboard shows."""
    boxes = preset_for(profile, None, ()).settings.layout.boxes
    return sum(box.do == "phrase" for box in boxes) or MAX_PHRASES


def keep_phrases(profile: Profile, lines: Sequence[str]) -> None:
    lines = [" ".join(line.split()) for line in lines if line.strip()]
    most = phrase_places(profile)
    if not 0 < len(lines) <= most or max(map(len, lines)) > MAX_PHRASE:
        raise InputError(
            _(
                "There are {lines} phrases. This keyboard takes 1 to {most}, one a line, of at "
                "most {max_phrase} characters each."
            ).format(lines=len(lines), most=most, max_phrase=MAX_PHRASE)
        )
    profile.create().notebook.put("phrases", lines)


def import_words(profile: Profile, path: Path) -> int:
    """Learn the words of a text or a list, and return how many different ones it has."""
    text = read_text(path)
    if text.startswith(("{\\rtf", "%PDF")):
        raise InputError(
            _("{path} is not plain text. Save it as text, and import that.").format(path=path)
        )
    return add_words(profile, text, str(path))


def add_words(profile: Profile, text: str, origin: str = "") -> int:
    if not (sentences := sentences_in(text)):
        raise InputError(_("{origin} holds no words.").format(origin=origin or _("The text")))
    language = language_of(profile)
    known = Predictor(load_dictionary(language), language)
    uses = Counter(word for words in sentences for word in map(str.casefold, words))
    # A sentence's first capital says nothing, and nor do capitals throughout.
    firsts = (words[0] for words in sentences)
    forms = {w.casefold(): known.form(w) if w[1:].islower() or w.isupper() else w for w in firsts}
    listed = [line.strip() for line in text.splitlines() if WORD.fullmatch(line.strip())]
    inside = usual_forms([["", *words] for words in (listed, *(s[1:] for s in sentences))])
    forms |= {
        k: known.form(form.capitalize()) if form.isupper() else form for k, form in inside.items()
    }
    profile.create().notebook.count((forms[w], 0, min(n, _IMPORTED)) for w, n in uses.items())
    return len(uses)
