"""How large a person's response is, once it has been found to have faded."""

_FIRST_WEIGHT = 30.0
"""What the size that was found is worth, in the response's whitened power at full size."""
_KEPT_PER_SELECTION = 0.75
"""It remembers about four selections, since a response may come back as quickly as it went."""
_LEAST, _AS_EVER = 0.1, 0.8
"""Above the second, the response counts as whole again. A look's start is uncertain, so a whole
response measures about 0.85."""


class Fading:
    """A `gain` against the calibration. While that is below 1, each selection corrects it."""

    def __init__(self, gain: float = 1) -> None:
        self._found, self._expected = gain * _FIRST_WEIGHT, _FIRST_WEIGHT

    @property
    def gain(self) -> float:
        gain = self._found / self._expected
        return 1.0 if gain >= _AS_EVER else max(_LEAST, gain)

    def add(self, found: float, expected: float) -> None:
        """Take Σ z·m and Σ m·m of a selection, for its surprise z and the whole response m."""
        self._found = _KEPT_PER_SELECTION * self._found + found
        self._expected = _KEPT_PER_SELECTION * self._expected + expected
