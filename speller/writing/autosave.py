"""What free writing keeps in the profile as it goes."""

from collections import Counter

from speller.keyboard.text import finished_words
from speller.language.counting import WORD
from speller.selection.system import System
from speller.storage.profiles import Profile
from speller.writing.personal import kept_settings
from speller.writing.vocabulary import phrases


class Autosave:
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
