"""Text as small pictures, fitted to a box."""

import importlib.util
from functools import lru_cache
from pathlib import Path
from typing import Literal

from PIL import Image, ImageDraw, ImageFont

Fit = Literal["shrink", "wrap", "tail"]
_SMALLEST = 7


@lru_cache(maxsize=128)
def _font(size: int) -> ImageFont.FreeTypeFont:
    # Matplotlib carries a font with arrows and accents. Importing it would cost a second.
    package = importlib.util.find_spec("matplotlib")
    folder = Path(package.origin or "").parent if package else Path()
    return ImageFont.truetype(folder / "mpl-data" / "fonts" / "ttf" / "DejaVuSans.ttf", size)


def _wrapped(text: str, font: ImageFont.FreeTypeFont, width: int) -> list[str]:
    lines = []
    for paragraph in text.split("\n"):
        line, *words = paragraph.split(" ")
        for word in words:
            if font.getlength(f"{line} {word}") > width:
                lines.append(line)
                line = word
            else:
                line += " " + word
        lines.append(line)
    return lines


def _fitted(text: str, size: int, box: tuple[int, int], fit: Fit) -> tuple[list[str], int]:
    if fit == "tail":
        start = 0
        while start < len(text) and _font(size).getlength("…" + text[start:]) > box[0]:
            start += 1
        return ["…" * (start > 0) + text[start:]], size
    while True:
        font = _font(size)
        lines = _wrapped(text, font, box[0]) if fit == "wrap" else text.split("\n")
        wide = max(map(font.getlength, lines)) > box[0]
        if size <= _SMALLEST or not (wide or len(lines) * size * 1.2 > box[1]):
            return lines, size
        size = int(size * 0.92)


def lettered(text: str, size: int, box: tuple[int, int], fit: Fit) -> Image.Image:
    """The text's coverage, no larger than it needs. `tail` keeps the size, and drops the start."""
    lines, size = _fitted(text, max(size, _SMALLEST), box, fit)
    font, pitch = _font(size), round(size * (1.35 if len(lines) > 1 and fit == "wrap" else 1.2))
    width = int(max(map(font.getlength, lines))) + 2
    image = Image.new("L", (width, pitch * len(lines)))
    draw = ImageDraw.Draw(image)
    for number, line in enumerate(lines):
        draw.text((width / 2, pitch * (number + 0.5)), line, 255, font, anchor="mm")
    return image
