"""The keyboard: its open page, the text, and the history that undo walks back."""

from collections import deque
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, repeat
from typing import Protocol

from speller.keyboard import labels
from speller.keyboard.captions import Captions
from speller.keyboard.text import (
    Automatic,
    Style,
    current_word,
    folded,
    with_capital_swapped,
    without_last_word,
)
from speller.keyboard.views import View, build_views, code_count
from speller.language.prediction import Forecast
from speller.settings.layout import Box, Layout
from speller.stimulus.circles import ring
from speller.stimulus.scene import Patch, Scene

MAX_UNDO = 1000
WITHOUT_TRACE = ("speak", "phrase", "help", "copy", "sleep", "faster", "slower")
"""Actions that change no text."""


class Words(Protocol):
    """What the keyboard needs of a `Predictor`."""

    def forecast(
        self, text: str, count: int, fits: Callable[[str], bool], passed: Collection[str]
    ) -> Forecast: ...

    def form(self, word: str) -> str: ...


@dataclass(frozen=True)
class State:
    """`path` holds the views that are open, the latest last.

    `passed` holds the words that were offered for the current one and not taken, and `spaced`
    says that the last space was put in automatically.
    """

    text: str
    path: tuple[str, ...]
    suggestions: tuple[str, ...] = ()
    passed: frozenset[str] = frozenset()
    spaced: bool = False
    forecast: Forecast = field(default_factory=Forecast, compare=False)


class Keyboard:
    """With `automatic`, capitals and spaces are put in. `words` gives the suggestions."""

    def __init__(
        self,
        layout: Layout,
        language: str = "en",
        words: Words | None = None,
        suggestions: bool = True,
        automatic: bool = False,
    ) -> None:
        self.views = build_views(layout)
        self.codes = code_count(self.views)
        self.style = Automatic(words.form if words else str) if automatic else Style()
        self.phrases: Sequence[str] = labels.usual_phrases(language)
        self._colours, self._ring = layout.colours, bool(layout.ring)
        self._language, self._captions = language, Captions(self.keys, language)
        self._words, self.suggests = words, suggestions
        self._home = (next(iter(self.views)),)
        boxes = [box for view in self.views.values() for box in view.keys.values()]
        self.alphabet = frozenset(folded("".join(box.type or "" for box in boxes)))
        self._suggestion_slots = max(len(_keys_for(v, "suggestion")) for v in self.views.values())
        self._phrase_slots = [
            (name, key) for name, view in self.views.items() for key in _keys_for(view, "phrase")
        ]
        self._history: deque[tuple[State, Box]] = deque(maxlen=MAX_UNDO)
        self.start()

    def start(self, text: str = "") -> None:
        """Begin afresh, on the first page and with nothing to undo."""
        self._history.clear()
        self.state = self._with_text(text, self._home, frozenset(), text.endswith(" "))

    @property
    def text(self) -> str:
        return self.state.text

    @property
    def last(self) -> Box | None:
        """The box that undo would reverse."""
        return self._history[-1][1] if self._history else None

    def keys(self, view: str | None = None) -> dict[int, Box]:
        """What each key of a view, the open one by default, does. Empty slots are no keys."""
        name = view or self.state.path[-1]
        keys = dict(self.views[name].keys)
        for key, label in self._slots(name).items():
            if label is None:
                del keys[key]
            else:
                keys[key] = keys[key].model_copy(update={"label": label})
        return keys

    def _slots(self, view: str) -> dict[int, str | None]:
        """The suggestion or phrase in each of a view's slots, or None where there are too few."""
        words = chain(self.state.suggestions, repeat(None))
        slots = dict(zip(_keys_for(self.views[view], "suggestion"), words, strict=False))
        phrases = zip(self._phrase_slots, chain(self.phrases, repeat(None)), strict=False)
        return slots | {key: phrase for (name, key), phrase in phrases if name == view}

    def press(self, key: int) -> None:
        box, before = self.keys()[key], self.state
        if box.do == "undo":
            self.undo()
            return
        self._history.append((before, box))
        path = before.path if box.stay or self.views[before.path[-1]].stay else self._home
        if box.open is not None:
            self.state = replace(before, path=opened(before.path, box.open))
        elif box.do == "back":
            self.state = replace(before, path=before.path[:-1] or self._home)
        elif box.do in WITHOUT_TRACE or box.outward:
            self.state = replace(before, path=path)
        else:
            self.state = self._edited(box, path)

    def _edited(self, box: Box, path: tuple[str, ...]) -> State:
        """The state after a box that changes the text."""
        text, passed = self.result(box), frozenset[str]()
        if box.type is not None and current_word(text):
            passed = self.state.passed | set(map(folded, self._seen(self.state)))
        return self._with_text(text, path, passed, spaced=text.endswith(" ") and box.type != " ")

    def _seen(self, state: State) -> tuple[str, ...]:
        """The suggestions, if they were in view on the way to the open page."""
        shown = any(_keys_for(self.views[view], "suggestion") for view in state.path)
        return state.suggestions if shown or self._previewed() else ()

    def _previewed(self) -> bool:
        return any(map(self._previews, self.views[self._home[0]].keys.values()))

    def _previews(self, box: Box) -> bool:
        """Whether a box opens a page of suggestions, and shows them as its label."""
        opens = box.open is not None and _keys_for(self.views[box.open], "suggestion")
        return bool(opens) and box.label is None

    def undo(self) -> None:
        if self._history:
            self.state = self._history.pop()[0]

    def result(self, box: Box) -> str:
        """The text that pressing a box from `keys` would leave."""
        text = self.text
        if box.type is not None:
            return self.style.typed(text, box.type, self.state.spaced)
        match box.do:
            case "suggestion":
                return self.style.completed(text, box.label or "")
            case "delete":
                return text[:-1]
            case "delete-word":
                return without_last_word(text)
            case "capital":
                return with_capital_swapped(text)
            case "clear":
                return ""
        return text

    def _with_text(
        self, text: str, path: tuple[str, ...], passed: frozenset[str], spaced: bool
    ) -> State:
        if self._words is None:
            return State(text, path, spaced=spaced)
        count = self._suggestion_slots * self.suggests
        forecast = self._words.forecast(text, count, self.alphabet.issuperset, passed)
        words = tuple(self.style.word(text, word) for word in forecast.words)
        return State(text, path, words, passed, spaced, forecast)

    def scene(self) -> Scene:
        """The open page. Boxes that are no key at the moment have no code."""
        view = self.state.path[-1]
        keys, words, patches = self.keys(), iter(self.state.suggestions), []
        for placed in self.views[view].spots:
            box, code = placed.box, placed.key if placed.key in keys else None
            if box.do == "suggestion":
                label = next(words, "")
            elif box.do == "phrase":
                label = "" if code is None else keys[code].label or ""
            else:
                label = self._captions.of(box)
            colour = None if code is None or code >= len(self._colours) else self._colours[code]
            offers = box.do == "suggestion" or self._previews(box)
            suggests = offers and bool(self.state.suggestions)
            patches.append(
                Patch(placed.rect, code, label, placed.selectable, colour, suggests=suggests)
            )
        return Scene(self._ringed(patches), self.text)

    def calibration_scene(self) -> Scene:
        """The view with the most keys, all of them alight."""
        view = max(self.views.values(), key=lambda view: len(view.keys))
        patches = (Patch(s.rect, s.key, self._captions.of(s.box), s.selectable) for s in view.spots)
        return Scene(self._ringed(patches))

    def _ringed(self, patches: Iterable[Patch]) -> tuple[Patch, ...]:
        """In a ring, the arcs flicker and the keys stay still."""
        return (
            (*ring(), *(replace(p, still=True) for p in patches)) if self._ring else tuple(patches)
        )

    def spoken(self, key: int) -> str:
        """What to say when a key of the open page is selected."""
        box = self.keys()[key]
        return (
            labels.name(self._captions.of(box), self._language).replace("\n", " ").replace("␣", "")
        )


def opened(path: tuple[str, ...], view: str) -> tuple[str, ...]:
    """The path once `view` is opened. Opening one that is open already goes back to it."""
    return (*path[: path.index(view)], view) if view in path else (*path, view)


def _keys_for(view: View, action: str) -> list[int]:
    return [key for key, box in view.keys.items() if box.do == action]
