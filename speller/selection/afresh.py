"""A selection in which a stare never speaks, deletes or sleeps."""

from dataclasses import replace

from speller.keyboard import labels
from speller.rig.rig import Rig
from speller.selection.request import Ending, Request, Selection, Selector

SHORTEST_WAIT, WAIT_FACTOR = 4.0, 3.0
"""When a gaze counts as having left a key, for decoders that cannot see it leave. The key must go
unselected for so many seconds, and for so many times as long as the stare took to select it."""


def select_afresh(rig: Rig, selector: Selector, request: Request, language: str) -> Selection:
    """Select a key. If a stare picks a barred one, say so, and wait for the gaze to leave it."""
    asking, spent = request, 0.0
    while True:
        selection = selector.select(rig, replace(asking, limit=request.limit - spent))
        spent += selection.seconds
        if selection.ending is Ending.STARE and spent < request.limit:
            told = replace(request.scene, status=labels.name("look-away", language))
            wait = max(SHORTEST_WAIT, WAIT_FACTOR * selection.seconds)
            # What the task needs now is a look at no key, which its marker's cue then says.
            asking = replace(request, scene=told, cue=None, barred=selection.stared, leaving=wait)
        elif selection.ending is Ending.LEFT and spent < request.limit:
            asking = replace(request, barred=frozenset())
        elif selection.ending in (Ending.STARE, Ending.LEFT):
            return Selection(None, spent)
        else:
            return replace(selection, seconds=spent)
