"""The keyboard: its open page, the text, and the history that undo walks back."""

from collections import deque
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, zip_longest
from typing import Protocol

from speller.keyboard import labels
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
        self._language = language
        self._words = words
        self._home = (next(iter(self.views)),)
        boxes = [box for view in self.views.values() for box in view.keys.values()]
        self.alphabet = frozenset(folded("".join(box.type or "" for box in boxes)))
        self.suggests = suggestions
        self._slots = max(len(_keys_for(view, "suggestion")) for view in self.views.values())
        self.phrase_places = [(n, k) for n, v in self.views.items() for k in _keys_for(v, "phrase")]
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
        slots = zip_longest(_keys_for(self.views[name], "suggestion"), self.state.suggestions)
        phrases = zip_longest(self.phrase_places, self.phrases[: len(self.phrase_places)])
        for key, label in chain(slots, ((p[1], text) for p, text in phrases if p[0] == name)):
            if key is not None and label is not None:
                keys[key] = keys[key].model_copy(update={"label": label})
            elif key is not None:
                del keys[key]
        return keys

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
            text = self.result(box)
            spelling_on = box.type is not None and current_word(text)
            passed = before.passed | set(map(folded, self._seen(before))) if spelling_on else ()
            spaced = text.endswith(" ") and box.type != " "
            self.state = self._with_text(text, path, frozenset(passed), spaced)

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
        count = self._slots * self.suggests
        forecast = self._words.forecast(text, count, self.alphabet.issuperset, passed)
        words = tuple(self.style.word(text, word) for word in forecast.words)
        return State(text, path, words, passed, spaced, forecast)

    def scene(self) -> Scene:
        keys = self.keys()
        words = iter(self.state.suggestions)
        patches = []
        for spot in self.views[self.state.path[-1]].spots:
            code = spot.key if spot.key in keys else None
            label = next(words, "") if spot.box.do == "suggestion" else self._label(spot.box)
            if spot.box.do == "phrase":
                label = "" if code is None else keys[code].label or ""
            colour = None if code is None or code >= len(self._colours) else self._colours[code]
            suggests = bool(self.state.suggestions) and (
                spot.box.do == "suggestion" or self._previews(spot.box)
            )
            patches.append(
                Patch(spot.rect, code, label, spot.selectable, colour, suggests=suggests)
            )
        return Scene(self._ringed(patches), self.text)

    def calibration_scene(self) -> Scene:
        """The view with the most keys, all of them alight."""
        view = max(self.views.values(), key=lambda view: len(view.keys))
        patches = (Patch(s.rect, s.key, self._label(s.box), s.selectable) for s in view.spots)
        return Scene(self._ringed(patches))

    def _ringed(self, patches: Iterable[Patch]) -> tuple[Patch, ...]:
        return (
            (*ring(), *(replace(p, still=True) for p in patches)) if self._ring else tuple(patches)
        )

    def spoken(self, key: int) -> str:
        """What to say when a key of the open page is selected."""
        box = self.keys()[key]
        return labels.name(self._label(box), self._language).replace("\n", " ").replace("␣", "")

    def _label(self, box: Box) -> str:
        if box.label is not None or box.do == "nothing":
            return box.label or ""
        if box.outward:
            return box.outward[1]
        if box.open is not None:
            parts = [self._contents(inner, {box.open}) for inner in self._onward(box.open)]
            if all(len(label) == 1 for part in parts for label in part):
                lines = all(len(part) > 1 for part in parts) and len(parts) <= 3
                return ("\n" if lines else " ").join(map(" ".join, parts))
            return ("\n" if len(parts) <= 3 else " · ").join(" · ".join(p) for p in parts if p)
        if box.type is not None and box.type not in " \n":
            return box.type
        return labels.name(box.do or box.type or "", self._language)

    def _onward(self, view: str) -> list[Box]:
        return [box for box in self.keys(view).values() if box.do not in ("undo", "back")]

    def _contents(self, box: Box, seen: Collection[str]) -> list[str]:
        """The labels behind a box, for one that has none of its own."""
        if box.open is None or box.label is not None:
            return ["␣" if box.type == " " else self._label(box)]
        if box.open in seen or len(seen) > 3:
            return []
        inside = (self._contents(inner, {*seen, box.open}) for inner in self._onward(box.open))
        return [label for part in inside for label in part]


def opened(path: tuple[str, ...], view: str) -> tuple[str, ...]:
    """The path once `view` is opened. Opening one that is open already goes back to it."""
    return (*path[: path.index(view)], view) if view in path else (*path, view)


def _keys_for(view: View, action: str) -> list[int]:
    return [key for key, box in view.keys.items() if box.do == action]
