"""How likely each key is to be wanted, before any EEG."""

import numpy as np

from speller.keyboard.keyboard import Keyboard
from speller.keyboard.planning import routes
from speller.keyboard.text import current_word, folded
from speller.settings.layout import Box
from speller.signals import Array
from speller.stimulus.scene import Scene

FLOOR = 0.12
"""This share is spread evenly over the keys, so that any text can still be written."""
SECOND_THOUGHTS = 0.02
READING, READING_AGAIN = 0.4, 0.1
"""The share of all glances that read the suggestions; fewer once they were shown under the gaze."""
CONSIDERING = 0.04
"""The share that fall on keys as they are likely."""
_MENDING = ("undo", "back")
_OTHER = {"speak": 0.01, "phrase": 0.003, "delete-word": 0.005, "delete": 0.005}


def key_prior(keyboard: Keyboard, doubt: float = 0) -> Array:
    """A probability for each code. `doubt` is the chance that the last selection was wrong.

    A key that opens a page has the chance of all that is best reached through it.
    """
    keys, forecast = keyboard.keys(), keyboard.state.forecast
    words = dict(zip(keyboard.state.suggestions, forecast.words.values(), strict=True))
    unknown = max(0.0, 1 - sum(words.values()) - sum(forecast.characters.values()))
    in_word = bool(current_word(keyboard.text))

    def chance(box: Box) -> float:
        if box.do == "suggestion":
            return words.get(box.label or "", 0)
        if box.outward:
            return 0.02
        if box.type is None:
            return _OTHER.get(box.do or "", 0.002) + (box.do == "speak") * forecast.ending / 4
        character = folded(box.type)[0]
        if character == " ":
            return 0.85 * forecast.characters.get(" ", 0) + in_word * unknown / 6
        if character in ".,!?":
            ending = forecast.ending + 0.15 * forecast.characters.get(" ", 0)
            return ending / (2 if character == "." else 6) + 0.001
        letters = forecast.characters.get(character, 0) / (1 + 9 * (box.type == "ß"))
        return letters + (unknown / 30 if character.isalpha() else 0.0005)

    prior, counted = np.zeros(keyboard.codes), set()
    for route in routes(keyboard):
        what = (route.box.type, route.box.do, route.box.label, route.box.outward)
        if not route.backwards and route.box.do not in _MENDING and what not in counted:
            counted.add(what)
            prior[route.key] += chance(route.box)
    prior /= prior.sum() or 1
    mending = [key for key, box in keys.items() if box.do in _MENDING]
    if mending and keyboard.last:
        share = min(0.5, SECOND_THOUGHTS + doubt)
        prior *= 1 - share
        prior[mending] += share / len(mending)
    prior *= 1 - FLOOR
    prior[list(keys)] += FLOOR / len(keys)
    return np.asarray(prior / prior.sum())


def glance_prior(scene: Scene, choices: Array) -> Array:
    """Each key's share of the glances, given its share of the `choices`.

    Suggestions are both likely and much read. Were glances spread evenly, reading one would
    select it.
    """
    shares = CONSIDERING * choices
    if read := sorted({p.code for p in scene.patches if p.suggests and p.code is not None}):
        shares[read] += (READING_AGAIN if scene.hints else READING) / len(read)
    shares[scene.keys] += (1 - shares.sum()) / len(scene.keys)
    return shares
