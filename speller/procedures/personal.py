"""A person's own text, words, phrases and settings."""

from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

from speller.errors import InputError
from speller.files import read_text
from speller.keyboard.labels import usual_phrases
from speller.keyboard.text import finished_words
from speller.language.counting import WORD, sentences_in, usual_forms
from speller.language.dictionary import load_dictionary
from speller.language.prediction import Predictor
from speller.outputs.speech import check_piper
from speller.procedures.system import System
from speller.settings.presets import (
    Preset,
    gaze_overrides,
    load_preset,
    without_personal,
    writes_daily,
)
from speller.storage.profiles import Profile

KEPT = (
    "language",
    "display.contrast",
    "display.key_size",
    "display.text_size",
    "display.shape",
    "display.colour",
    "display.pattern",
    "display.gamma",
    "display.screen_width_cm",
    "display.distance_cm",
    "display.camera",
    "display.fullscreen",
    "display.screen",
    "keyboard.pause",
    "keyboard.sleep_after",
    "stopping.dwell",
    "stopping.error_rate",
    "outputs.speech",
    "outputs.echo",
    "outputs.voice",
    "outputs.typing",
    "outputs.alarm",
    "outputs.udp",
    "outputs.serial",
    "outputs.baud",
)
"""The settings that a profile keeps, whichever preset is used."""
MAX_PHRASES, MAX_PHRASE = 18, 200
_IMPORTED = 5
"""An imported word counts as used at most this often, so that a long text drowns nothing."""


def kept_settings(profile: Profile) -> dict[str, str]:
    return {k: str(v) for k, v in dict(profile.notebook.get("settings", {})).items() if k in KEPT}


def as_overrides(settings: Mapping[str, object]) -> list[str]:
    return [f"{name}={value}" for name, value in settings.items()]


def keep_settings(profile: Profile, overrides: Sequence[str]) -> None:
    load_preset(None, overrides)
    changes = {name.strip(): value for name, _, value in (o.partition("=") for o in overrides)}
    if others := [name for name in changes if name not in KEPT]:
        raise InputError(f"A profile does not keep {others[0]}. It keeps {', '.join(KEPT)}.")
    if "language" in changes:
        load_dictionary(changes["language"])
    if changes.get("outputs.voice", "null") != "null":
        voice = Path(changes["outputs.voice"]).expanduser().absolute()
        if changes["outputs.voice"]:
            check_piper(voice)
        changes["outputs.voice"] = str(voice) if changes["outputs.voice"] else "null"
    profile.create().notebook.put("settings", kept_settings(profile) | changes)


def preset_for(profile: Profile, name: str | None, overrides: Sequence[str]) -> Preset:
    """The named preset, or else the calibration's, with the person's settings and then these."""
    if profile.calibrated and name in (None, profile.preset_name()):
        stored = without_personal(profile.calibration().preset)
        return stored.overridden([*_own_settings(profile, stored), *overrides])
    return fresh_preset(profile, name, overrides)


def fresh_preset(
    profile: Profile, name: str | None, overrides: Sequence[str], daily: bool = False
) -> Preset:
    """The named preset or the default, for a new calibration. A `daily` one gets a dwell."""
    gaze = gaze_overrides() if daily else []
    own = _own_settings(profile, load_preset(name, [*gaze, *overrides]))
    return load_preset(name, [*gaze, *own, *overrides])


def _own_settings(profile: Profile, preset: Preset) -> list[str]:
    """The person's dwell is for writing. A paper's system, the maze and driving have none."""
    kept = kept_settings(profile)
    if not preset.settings.stopping.dwell and not writes_daily(preset.name):
        kept.pop("stopping.dwell", None)
    return as_overrides(kept)


def language_of(profile: Profile) -> str:
    return preset_for(profile, None, ()).settings.language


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
            f"There are {len(lines)} phrases. This keyboard takes 1 to {most}, one a line, "
            f"of at most {MAX_PHRASE} characters each."
        )
    profile.create().notebook.put("phrases", lines)


def import_words(profile: Profile, path: Path) -> int:
    """Learn the words of a text or a list, and return how many different ones it has."""
    text = read_text(path)
    if text.startswith(("{\\rtf", "%PDF")):
        raise InputError(f"{path} is not plain text. Save it as text, and import that.")
    return add_words(profile, text, str(path))


def add_words(profile: Profile, text: str, origin: str = "The text") -> int:
    if not (sentences := sentences_in(text)):
        raise InputError(f"{origin} holds no words.")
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


class Desk:
    """Free spelling's link to the profile: it keeps the text, and learns words."""

    def __init__(self, profile: Profile, system: System) -> None:
        self._profile = profile
        self._notebook, self._words = profile.create().notebook, system.words
        self._words.know(self._notebook.words())
        system.keyboard.phrases = phrases(profile, system.settings.language)
        self.text = str(self._notebook.get("text", ""))

    def keep(self, text: str, learn: bool) -> None:
        """With `learn`, a word that was finished counts, and one that was taken back no longer."""
        before, self.text = self.text, text
        self._notebook.put("text", text)
        if not learn:
            return
        start = max(0, min(len(before), len(text)) - 300)
        changes = Counter(finished_words(text[start:]))
        changes.subtract(finished_words(before[start:]))
        counted = [
            (self._form(w, text), n, 0) for w, n in changes.items() if n and WORD.fullmatch(w)
        ]
        if counted:
            self._words.know(self._notebook.count(sorted(counted, key=lambda change: change[1])))

    def keep_setting(self, name: str, value: float) -> None:
        self._notebook.put("settings", kept_settings(self._profile) | {name: str(value)})

    def _form(self, word: str, text: str) -> str:
        """A capital is the word's own, unless a sentence starts with it or all letters have one."""
        first = text.rpartition(word)[0].rstrip(" ")[-1:] in ".!?\n"
        return self._words.form(word.capitalize()) if first or word.isupper() else word
