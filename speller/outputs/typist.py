"""Types the text into the program that has the focus."""

import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any

from speller.catalogue import _
from speller.crashes import log
from speller.errors import InputError


@cache
def chord_keyboard() -> tuple[Any, dict[str, object]]:
    """pynput's keyboard, and its named keys. macOS needs the first call on the main thread."""
    try:
        from pynput import keyboard
    except ImportError as error:
        raise InputError(
            _(
                "outputs.typing needs pynput and a desktop ({error}). Install it with `pip "
                'install ".[typing]"`.'
            ).format(error=str(error).splitlines()[0])
        ) from None
    if sys.platform == "darwin":
        from HIServices import AXIsProcessTrusted

        if not AXIsProcessTrusted():
            raise InputError(
                _(
                    "This Mac does not let Speller type into other programs. Allow that in System "
                    "Settings, Privacy & Security, Accessibility, and start again."
                )
            )
    return keyboard.Controller(), dict(keyboard.Key.__members__)


class Typist:
    """Types text and presses chords in another program, on a thread of its own.

    It erases only characters that it typed itself, and only while the caret is behind them. Clear
    leaves the other program alone.
    """

    def __init__(self, complain: Callable[[str], None] = lambda text: None) -> None:
        self._chords, self._named = chord_keyboard()
        from speller.desktop import native

        self._keys, self._complain = native.keys(), complain
        self._hands = ThreadPoolExecutor(1, "typist")
        self._own = [0]
        """How many characters at the text's end it typed, with one more entry for each Clear."""
        self._mark: object = None

    def follow(self, before: str, text: str, cleared: int, behind: int = 0) -> None:
        """Make the edit from `before` to `text` in the other program.

        An edit with characters `behind` it is made by erasing those, and typing them again.
        """
        self._hands.submit(self._try, lambda: self._follow(before, text, cleared, behind))

    def _follow(self, before: str, text: str, cleared: int, behind: int) -> None:
        if cleared:
            self._own = [*self._own, 0] if cleared > 0 else self._own[:-1] or [0]
            return
        if self._keys.mark() != self._mark:
            self._own = [0]
        differing = (n for n, (a, b) in enumerate(zip(before, text, strict=False)) if a != b)
        shared = next(differing, min(len(before), len(text)))
        erased = min(self._own[-1], len(before) - shared)
        # What replaces text that is not its own to erase is left out as well.
        fresh = text[len(before) - erased :]
        if erased < len(before) - shared:
            self._complain(_("The cursor may have moved, so the other program's text was kept."))
            if behind:
                self._own = [0]
                return
        self._keys.erase(erased)
        self._keys.type(fresh)
        self._own[-1] += len(fresh) - erased
        if "\n" in fresh or "\t" in fresh:  # These may send a message, or go to the next field.
            self._own = [len(fresh.replace("\t", "\n").rpartition("\n")[2])]
        self._mark = self._keys.mark()

    def keys(self, chord: str) -> list[object]:
        """The keys of a chord such as ctrl+s."""
        keys = [name if len(name) == 1 else self._named.get(name) for name in chord.split("+")]
        if None in keys:
            raise InputError(
                _("layout: press is {chord!r}. Join characters and these with +: {named}.").format(
                    chord=chord, named=", ".join(self._named)
                )
            )
        return list(keys)

    def press(self, chord: str) -> None:
        """Press a chord such as ctrl+s in the other program."""
        keys = self.keys(chord)
        self._hands.submit(self._try, lambda: self._press(keys))

    def _press(self, keys: list[object]) -> None:
        self._own = [0]  # The caret may have moved.
        with self._chords.pressed(*keys[:-1]):
            self._chords.tap(keys[-1])

    def _try(self, work: Callable[[], None]) -> None:
        try:
            work()
        except Exception as error:  # Each system has its own, and nobody would hear of them here.
            log(error)
            self._own = [0]
            self._complain(_("Some keys did not reach the other program."))

    def close(self) -> None:
        self._hands.shutdown()
        self._keys.close()
