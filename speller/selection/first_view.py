"""What a system shows first, for pictures of it and for measuring its flashes."""

from dataclasses import replace

from speller.decoding.belief import Belief
from speller.keyboard.board import Board
from speller.keyboard.prior import key_prior
from speller.selection.system import System
from speller.stimulus.scene import Scene


def first_view(system: System, page: Scene | None = None) -> Scene:
    """The keyboard's open page, or this form of it, as the way in shows it."""
    scene, way = page or system.keyboard.scene(), system.settings.input
    if way.answers:
        board = Board(scene, way, system.settings.language)
        belief = Belief(board.order, key_prior(system.keyboard)[board.order])
        if way.answers == 2:
            scene = board.between(belief.halves(), belief.open)
        else:
            runs = belief.turns()
            scene = board.in_turn(runs, runs[0], board.caption(runs[0]))
    return replace(scene if way.flickers else scene.stilled(), asking=None)
