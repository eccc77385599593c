"""The maze: a closed path of 48 moves, twelve in each direction. Waytowich 2015, 5.2."""

from speller.stimulus.scene import Patch, square

DIRECTIONS = {"forward": -1j, "right": 1, "back": 1j, "left": -1}
PATHS = ("R4 B4 R4 B4 L4 B4 L4 F4 L4 F4 R4 F4", "R6 B3 R3 B3 R3 B6 L6 F3 L3 F3 L3 F6")
_NAMES = {name[0].upper(): name for name in DIRECTIONS}
_ARROWS = {"forward": "▲", "right": "▶", "back": "▼", "left": "◀"}
_AHEAD, _BEHIND, _HERE = (0.25, 0.28, 0.35), (0.09, 0.3, 0.22), (1.0, 0.85, 0.3)


class Maze:
    """One of the PATHS, and how many of its moves are `done`."""

    def __init__(self, number: int = 0) -> None:
        legs = PATHS[number % len(PATHS)].split()
        self.moves = [_NAMES[leg[0]] for leg in legs for _ in range(int(leg[1:]))]
        self.done = 0

    @property
    def wanted(self) -> str | None:
        """The direction of the next move, or None at the end."""
        return self.moves[self.done] if self.done < len(self.moves) else None

    def move(self, direction: str) -> None:
        """Go on along the path, or back along it. A wall stops any other move."""
        if direction == self.wanted:
            self.done += 1
        elif self.done and DIRECTIONS[direction] == -DIRECTIONS[self.moves[self.done - 1]]:
            self.done -= 1

    def patches(self, side: float) -> list[Patch]:
        """The path in a square of this share of the height, in the keyboard's middle."""
        cells = [complex(0)]
        for move in self.moves:
            cells.append(cells[-1] + DIRECTIONS[move])
        middle = complex(min(c.real for c in cells) + 6, min(c.imag for c in cells) + 6)
        patches = []
        for number, cell in [*enumerate(cells[:-1]), (self.done, cells[self.done])]:
            here, place = number == self.done, (cell - middle) * side / 13
            tint = _HERE if here else _BEHIND if number < self.done else _AHEAD
            rect = square(side / 12, place.real, place.imag)
            label = _ARROWS.get(self.wanted or "", "") if here else ""
            patches.append(Patch(rect, None, label, still=True, tint=tint))
        return patches
