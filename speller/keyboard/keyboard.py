"""The keyboard: its open page, its state, and the earlier states that undo walks back."""

from collections import deque
from collections.abc import Iterable
from dataclasses import replace

from speller.keyboard import labels, messages
from speller.keyboard.actions import Press, acted, drafted, edits
from speller.keyboard.captions import Captions
from speller.keyboard.offering import Offering
from speller.keyboard.paging import pages_open, passes_over, turned
from speller.keyboard.scenes import Scenes
from speller.keyboard.slots import Slots
from speller.keyboard.state import Belongings, PhraseGroup, Sheet, State
from speller.keyboard.styles.automatic import Automatic
from speller.keyboard.styles.plain import Draft, TextStyle
from speller.keyboard.styles.respelling import Respelling
from speller.keyboard.text import folded
from speller.keyboard.views import build_views, code_count
from speller.language.prediction import Predictor
from speller.settings.actions import SLOTS, Changes
from speller.settings.layout import Box, Layout
from speller.stimulus.scene import Scene

MAX_UNDO = 1000


class Keyboard:
    """`words` gives the suggestions, and `style` says what is put in automatically."""

    def __init__(
        self,
        layout: Layout,
        language: str = "en",
        words: Predictor | None = None,
        suggestions: bool = True,
        style: str = "plain",
    ) -> None:
        self.views = build_views(layout)
        self.codes = code_count(self.views)
        self.style = _style(style, words, language)
        self.suggests = suggestions
        boxes = [box for view in self.views.values() for box in view.keys.values()]
        self.alphabet = frozenset(folded("".join(box.type or "" for box in boxes)))
        self._language, self._home = language, (next(iter(self.views)),)
        self._slots = Slots(self.views, language)
        suggesting = [view for view in self.views if self._slots.of(view, "suggestion")]
        self._captions = Captions(self.keys, language, suggesting)
        self._scenes = Scenes(layout, self._captions)
        self.has_history = self._slots.first_view("message") is not None
        self._offering = Offering(words, self.style, self.alphabet.issuperset) if words else None
        self._history: deque[tuple[State, Box]] = deque(maxlen=MAX_UNDO)
        self._shown = State(), Scene()
        self.start()

    def start(self, own: Belongings | str = "", copying: bool = False) -> None:
        """Begin on the first page, with nothing to undo. In `copying`, keys only write."""
        if isinstance(own, str):
            groups = (PhraseGroup(*group) for group in labels.usual_phrases(self._language))
            own = Belongings(Sheet.of(own), groups=tuple(groups))
        self._history.clear()
        self.copying, self.step = copying, 0
        """`step` counts the keys since the start, less those that were undone."""
        self.state = self._with_offer(State(**vars(own), path=self._home))

    @property
    def text(self) -> str:
        """The message or the document that is open."""
        return self.state.text

    @property
    def transcript(self) -> str:
        """The messages that were spoken since the start, and then the text."""
        return " ".join((*self.state.ended, self.text))

    @property
    def last(self) -> Box | None:
        """The box that undo would reverse."""
        return self._history[-1][1] if self._history else None

    @property
    def page_keys(self) -> int:
        """How many keys the open view has, with its empty slots."""
        return len(self.views[self.state.path[-1]].keys)

    def keys(self, view: str | None = None) -> dict[int, Box]:
        """What each key of a view, the open one by default, does. Empty slots are no keys."""
        name = view or self.state.path[-1]
        keys = dict(self.views[name].keys)
        for key, label in self._slots.labels(name, self.state).items():
            if label is None:
                del keys[key]
            else:
                keys[key] = keys[key].model_copy(update={"label": label})
        return keys

    def press(self, key: int) -> None:
        box, before = self.keys()[key], self.state
        if box.do == "undo":
            while self.last and passes_over(box, self.last):
                self.undo()
            self.undo()
            return
        number = self._slots.number(key, box.do, before) if box.do in SLOTS else 0
        state = self._turned_page(self._acted(box, number), box, number)
        if (state.sheet, state.shift) != (before.sheet, before.shift):
            state = self._with_offer(replace(state, passed=self._passed(state, box)))
        self._history.append((before, box))
        self.step += 1
        if box.do == "document" and self._changed_elsewhere(state.sheet):
            self._history.clear()  # Undo would write the older text over that.
        self._become(state)

    def _changed_elsewhere(self, opened: Sheet) -> bool:
        earlier = (state.sheet for state, _ in reversed(self._history))
        last = next((sheet for sheet in earlier if sheet.document == opened.document), opened)
        return opened.document is not None and last.text != opened.text

    def undo(self) -> None:
        if self._history:
            self.step -= 1
            self._become(self._history.pop()[0])
        elif self.state.just_cleared:  # In an earlier session.
            self._become(self._with_offer(messages.restored(self.state, self._language)))

    def _become(self, state: State) -> None:
        before, self.state = self.state, state
        was, name = before.sheet.document, state.sheet.document
        if was == name and name is not None and state.text != before.text:
            state.documents.write(name, state.text)
        elif was != name and before.turn == state.turn:  # Save has made a document, or was undone.
            state.documents.write(name or was or "", state.text if name else "")
        if self._slots.of(state.path[-1], "document") and state.path != before.path:
            state.documents.refresh()

    def _acted(self, box: Box, number: int) -> State:
        state = replace(self.state, note="")
        if self.copying and not box.traits.in_copy_tasks:
            return state
        return acted(Press(state, box, self.style, self._language, self.has_history, number))

    def _turned_page(self, state: State, box: Box, number: int) -> State:
        if box.do == "more":
            at_once, count = self._slots.extent(state)
            return replace(state, first=first if (first := state.first + at_once) < count else 0)
        phrases = self._slots.first_view("phrase")
        path = turned(state.path, box, self.views, phrases)
        if box.do == "group" and phrases:
            return replace(state, path=path, first=0, group=number)
        return state if path == state.path else replace(state, path=path, first=0, group=0)

    def _passed(self, state: State, box: Box) -> frozenset[str]:
        if not (self._offering and edits(box)):
            return state.passed if box.traits.changes is Changes.SHIFT else frozenset()
        before = self.state
        previewed = any(map(self._captions.previews_words, self.views[self._home[0]].keys.values()))
        seen = previewed or any(self._slots.of(view, "suggestion") for view in before.path)
        return self._offering.passed(before, state.sheet.draft.text, box.type is not None, seen)

    def _with_offer(self, state: State) -> State:
        if self._offering is None:
            return state
        slots = (self._slots.most(kind) * self.suggests for kind in ("suggestion", "sentence"))
        return replace(state, offer=self._offering.offer(state, *slots))

    def offer_anew(self) -> None:
        """The predictor has learnt or forgotten something."""
        self.state = self._with_offer(self.state)

    def result(self, box: Box) -> Draft:
        """What a box from `keys` that `edits` would leave before the cursor."""
        return drafted(self.state.sheet.draft, box, self.style, bool(self.state.shift))

    def scene(self) -> Scene:
        """The open page."""
        if self._shown[0] is not self.state:  # It is asked for several times a selection.
            self._shown = self.state, self._scene()
        return self._shown[1]

    def _scene(self) -> Scene:
        state, sheet = self.state, self.state.sheet
        view = self.views[state.path[-1]]
        share = self._scenes.text_share(view, sheet.document is not None)
        return Scene(
            self._scenes.patches(view, self.keys(), state.suggestions, share),
            sheet.draft.text + sheet.after,
            status=self._status(),
            behind=len(sheet.after),
            said=state.said,
            text_share=share,
        )

    def _status(self) -> str:
        state, view, language = self.state, self.state.path[-1], self._language
        told = [state.note, labels.name(state.shift, language)]
        if state.sheet.document is not None:
            told.insert(0, labels.name("in-document", language).format(name=state.sheet.document))
        told += [labels.purpose(kind, language) for kind in SLOTS if self._slots.of(view, kind)]
        at_once, count = self._slots.extent(state)
        if self._slots.of(view, "more") and count > at_once:
            numbers = {"page": state.first // at_once + 1, "pages": -(-count // at_once)}
            told.append(labels.name("page", language).format(**numbers))
        return "  ·  ".join(filter(None, told))

    def calibration_scene(self) -> Scene:
        """The view with the most keys, all of them alight."""
        return self.whole_scene(max(self.views, key=lambda name: len(self.views[name].keys)))

    def whole_scene(self, view: str) -> Scene:
        return Scene(self._scenes.all_alight(self.views[view]))

    def pages_open(self, keys: Iterable[int | None]) -> list[str]:
        """The view on which each would be selected, from the start. Nothing is pressed."""
        return list(pages_open(keys, self.views, self._slots.first_view("phrase")))

    def spoken(self, key: int) -> str:
        """What to say when a key of the open page is selected."""
        caption = self._captions.of(self.keys()[key])
        if self.keys()[key].do not in SLOTS:  # A word such as "help" is no name of an action.
            caption = labels.name(caption, self._language)
        return caption.replace("\n", " ").replace("␣", "")


def _style(name: str, words: Predictor | None, language: str) -> TextStyle:
    if name == "automatic":
        return Automatic(words.sure_form if words else lambda word: None, language)
    return Respelling(words.form if words else str) if name == "respelling" else TextStyle()
