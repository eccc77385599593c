"""How large a person's response is at other contrasts than the calibration's."""

_GUESS_WEIGHT = 10.0
"""What the first guess is worth, in the response's whitened power: about half a selection."""
_KEPT_PER_SELECTION = 0.95
"""The share of a gain's sums that each selection keeps, so that it remembers about the last twenty
at its contrast."""
_GAIN_LIMITS = (0.05, 10.0)


class ContrastGains:
    """A gain for each contrast, learnt from the selections made at it.

    No law of contrast is assumed, but that a response grows with it, and no faster. The first guess
    is the least that this allows, since expecting half the response costs a quarter of the
    evidence, while expecting twice costs all of it.
    """

    def __init__(self, calibrated: float | None) -> None:
        """`calibrated` is the calibration's contrast. With None, every gain is 1."""
        self._calibrated = calibrated
        self._sums: dict[float, tuple[float, float]] = {}

    def of(self, contrast: float | None) -> float:
        """The response's size at a contrast, against that at the calibration's."""
        if contrast is None or self._calibrated is None or contrast == self._calibrated:
            return 1.0
        gains = {known: found / expected for known, (found, expected) in self._sums.items()}
        gains[self._calibrated] = 1.0
        nearest = min(gains, key=lambda known: max(known / contrast, contrast / known))
        least, most = _GAIN_LIMITS
        return min(most, max(least, gains[nearest] * min(1, contrast / nearest)))

    def add(self, contrast: float | None, found: float, expected: float) -> None:
        """Learn from a selection at a contrast.

        `found` is Σ z·m and `expected` is Σ m·m, for its surprise z and the response m at a gain of
        1.
        """
        if contrast is None or self._calibrated is None or contrast == self._calibrated:
            return
        guess = (_GUESS_WEIGHT * self.of(contrast), _GUESS_WEIGHT)
        was_found, was_expected = (_KEPT_PER_SELECTION * x for x in self._sums.get(contrast, guess))
        self._sums[contrast] = (was_found + found, was_expected + expected)

    def forget(self) -> None:
        self._sums.clear()
