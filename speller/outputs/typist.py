"""Types the text into the application that has the focus."""

from concurrent.futures import ThreadPoolExecutor

from speller.catalogue import _
from speller.errors import InputError


class Typist:
    """It erases only characters that it typed itself. Clear leaves the other application alone."""

    def __init__(self) -> None:
        try:
            from pynput import keyboard
        except ImportError as error:
            raise InputError(
                _(
                    "outputs.typing needs pynput and a desktop ({error}). Install it with `pip "
                    'install ".[typing]"`.'
                ).format(error=str(error).splitlines()[0])
            ) from None
        self._keyboard, self._backspace = keyboard.Controller(), keyboard.Key.backspace
        self._named = dict(keyboard.Key.__members__)
        self._hands = ThreadPoolExecutor(1, "typist")
        self._own = [0]
        """How many characters at the text's end it typed, with one more entry for each Clear."""

    def follow(self, before: str, text: str, cleared: int) -> None:
        if cleared:
            self._own = [*self._own, 0] if cleared > 0 else self._own[:-1] or [0]
            return
        differing = (n for n, (a, b) in enumerate(zip(before, text, strict=False)) if a != b)
        shared = next(differing, min(len(before), len(text)))
        erased = min(self._own[-1], len(before) - shared)
        # What replaces text that is not its own to erase is left out as well.
        fresh = text[len(before) - erased :]
        self._own[-1] += len(fresh) - erased
        self._hands.submit(self._type, erased, fresh)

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
        self._own = [0]  # The cursor may have moved.
        self._hands.submit(self._press, self.keys(chord))

    def _press(self, keys: list[object]) -> None:
        with self._keyboard.pressed(*keys[:-1]):
            self._keyboard.tap(keys[-1])

    def _type(self, erased: int, text: str) -> None:
        for _tap in range(erased):
            self._keyboard.tap(self._backspace)
        self._keyboard.type(text)

    def close(self) -> None:
        self._hands.shutdown()
