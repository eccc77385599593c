"""Watching, while nothing is selected, for signs that the person is trying and is not heard."""

from collections import deque

from speller.decoding.decoder import ResponseSearch
from speller.rig.rig import Rig
from speller.selection.fitting import Fitting
from speller.selection.request import Ending, Request, Selection
from speller.signals import Block
from speller.stimulus.codebook import Codebook, Flips

UNASKED, ASKED = 16.0, 10.0
"""The log likelihood ratio at which a changed response is believed. Unasked, the search runs all
night, and chance gives that less than once in one. Asked, it runs for up to a minute."""
HINT = 5.0
"""The log likelihood ratio at which a look that was asked for is awaited beyond its usual time."""
FIRST_SEARCH_SECONDS, BETWEEN_SEARCHES_SECONDS = 4.0, 0.5
"""The time until the first search, and between searches. Most selections are over before the first,
and so cost nothing."""
JUDGED_LOOKS, STRANGE_SHARE = 15, 0.8
"""The signal is strange if it was in this share of the last looks at it, over half a minute. A
cough or a turn in bed is shorter."""


class Hearing:
    """Searches watchful requests for a changed response, and compares their signal."""

    def __init__(self) -> None:
        self._strange: deque[bool] = deque(maxlen=JUDGED_LOOKS)
        self._search: ResponseSearch | None = None

    @property
    def signal_is_strange(self) -> bool:
        """Whether the signal has for some time been unlike the calibration's."""
        return sum(self._strange) >= STRANGE_SHARE * JUDGED_LOOKS

    def begin(self, rig: Rig, fitting: Fitting, request: Request, codebook: Codebook) -> None:
        """Start on a new stretch of flicker."""
        self._request, self._due = request, 0.0 if request.asked else FIRST_SEARCH_SECONDS
        self._heard: list[tuple[Block, Flips]] = []
        search, srate = fitting.system.decoder.search, rig.source.srate
        self._search = search(codebook, srate) if request.searching else None

    @property
    def measures(self) -> bool:
        """Whether it answers the request alone. A faint response may select a key by luck."""
        return self._request.asked and self._search is not None

    def push(self, block: Block, flips: Flips, seconds: float) -> Selection | None:
        """Take the next samples and flips, and return how the request ends, if they end it."""
        if self._search is None:
            return None
        self._heard.append((block, flips))
        if seconds < self._due:
            return None
        blocks, shown = zip(*self._heard, strict=True)
        self._search.push(Block.join(blocks), Flips.join(shown))
        self._heard, self._due = [], seconds + BETWEEN_SEARCHES_SECONDS
        keys = self._request.scene.keys
        if not self._request.asked:
            suspects = self._search.suspects(keys, UNASKED)
            return Selection(None, 0, ending=Ending.CHANGED) if suspects else None
        evidence = self._search.strongest(keys[0])
        if evidence >= ASKED and (change := self._search.measured(keys[0])):
            return Selection(keys[0], 0, change=change)
        gives_up = seconds > self._request.idle_limit and evidence < HINT
        return Selection(None, 0, ending=Ending.IDLE) if gives_up else None

    def compare(self, rig: Rig, fitting: Fitting) -> None:
        """Compare the latest seconds of signal with the calibration's."""
        if likeness := fitting.likeness():
            recent = fitting.montage(rig.recent())
            self._strange.append(likeness.is_strange(recent, rig.source.srate))

    def forget(self) -> None:
        """Forget how strange the signal was. A key was selected, so the signal serves."""
        self._strange.clear()
