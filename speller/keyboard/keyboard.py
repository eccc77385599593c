"""The keyboard: its open page, the text, and the history that undo walks back."""

from collections import deque
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from typing import Protocol

from speller.keyboard import labels
from speller.keyboard.text import Style, folded, without_last_word
from speller.keyboard.views import View, build_views, code_count
from speller.settings.layout import Box, Layout
from speller.stimulus.scene import Patch, Scene

MAX_UNDO = 1000


class Words(Protocol):
    def suggest(self, text: str, count: int, fits: Callable[[str], bool]) -> list[str]:
        """The likeliest words for which `fits` holds, to finish or follow the text."""


@dataclass(frozen=True)
class State:
    """`path` holds the views that are open, the latest last."""

    text: str
    path: tuple[str, ...]
    suggestions: tuple[str, ...] = ()


class Keyboard:
    def __init__(self, layout: Layout, language: str = "en", words: Words | None = None) -> None:
        self.views = build_views(layout)
        self.codes = code_count(self.views)
        self.style = Style()
        self._colours = layout.colours
        self._language = language
        self._words = words
        self._home = (next(iter(self.views)),)
        boxes = [box for view in self.views.values() for box in view.keys.values()]
        self.alphabet = frozenset(folded("".join(box.type or "" for box in boxes)))
        self._slots = max(len(_suggestion_keys(view)) for view in self.views.values())
        self._history: deque[State] = deque(maxlen=MAX_UNDO)
        self.start()

    def start(self, text: str = "") -> None:
        """Begin afresh, on the first page and with nothing to undo."""
        self._history.clear()
        self.state = self._with_text(text, self._home)

    @property
    def text(self) -> str:
        return self.state.text

    @property
    def can_undo(self) -> bool:
        return bool(self._history)

    def keys(self, view: str | None = None) -> dict[int, Box]:
        """What each key of a view, the open one by default, does. Empty suggestions are no keys."""
        shown = self.views[view or self.state.path[-1]]
        keys = dict(shown.keys)
        for slot, key in enumerate(_suggestion_keys(shown)):
            if slot < len(self.state.suggestions):
                keys[key] = keys[key].model_copy(update={"label": self.state.suggestions[slot]})
            else:
                del keys[key]
        return keys

    def press(self, key: int) -> None:
        box, before = self.keys()[key], self.state
        if box.do == "undo":
            self.undo()
            return
        self._history.append(before)
        if box.open is not None:
            self.state = replace(before, path=opened(before.path, box.open))
        elif box.do == "back":
            self.state = replace(before, path=before.path[:-1] or self._home)
        else:
            stay = self.views[before.path[-1]].stay
            self.state = self._with_text(self.result(box), before.path if stay else self._home)

    def undo(self) -> None:
        if self._history:
            self.state = self._history.pop()

    def result(self, box: Box) -> str:
        """The text that pressing a box from `keys` would leave."""
        if box.type is not None:
            return self.style.typed(self.text, box.type)
        if box.do == "suggestion":
            return self.style.completed(self.text, box.label or "")
        if box.do == "delete":
            return self.text[:-1]
        return without_last_word(self.text) if box.do == "delete-word" else self.text

    def _with_text(self, text: str, path: tuple[str, ...]) -> State:
        if self._words is None or not self._slots:
            return State(text, path)
        words = self._words.suggest(text, self._slots, lambda w: self.alphabet >= set(folded(w)))
        return State(text, path, tuple(self.style.word(text, word) for word in words))

    def scene(self) -> Scene:
        keys = self.keys()
        words = iter(self.state.suggestions)
        patches = []
        for spot in self.views[self.state.path[-1]].spots:
            label = next(words, "") if spot.box.do == "suggestion" else self._label(spot.box)
            code = spot.key if spot.key in keys else None
            colour = None if code is None or code >= len(self._colours) else self._colours[code]
            patches.append(Patch(spot.rect, code, label, spot.selectable, colour))
        return Scene(tuple(patches), self.text)

    def calibration_scene(self) -> Scene:
        """The view with the most keys, all of them alight."""
        view = max(self.views.values(), key=lambda view: len(view.keys))
        patches = (Patch(s.rect, s.key, self._label(s.box), s.selectable) for s in view.spots)
        return Scene(tuple(patches))

    def spoken(self, key: int) -> str:
        """What to say when a key of the open page is selected."""
        box = self.keys()[key]
        return labels.name(self._label(box), self._language).replace("\n", " ").replace("␣", "")

    def _label(self, box: Box) -> str:
        if box.label is not None or box.do == "nothing":
            return box.label or ""
        if box.open is not None:
            parts = [self._contents(inner, {box.open}) for inner in self._onward(box.open)]
            lines = all(len(part) > 1 for part in parts) and len(parts) <= 3
            return (
                "\n".join(map(" ".join, parts)) if lines else " ".join(p for q in parts for p in q)
            )
        if box.type is not None and box.type != " ":
            return box.type
        return labels.name(box.do or " ", self._language)

    def _onward(self, view: str) -> list[Box]:
        return [box for box in self.views[view].keys.values() if box.do not in ("undo", "back")]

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


def _suggestion_keys(view: View) -> list[int]:
    return [key for key, box in view.keys.items() if box.do == "suggestion"]
