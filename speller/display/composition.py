"""A scene laid out in pixels: what to fill, and what to write where."""

from dataclasses import replace

from speller.display.items import (
    ACCENT,
    ALARM,
    CHOSEN,
    FAINT,
    KEY,
    STILL,
    TEXT,
    Colour,
    Composition,
    Fill,
    Words,
)
from speller.display.light import resting_colour
from speller.display.messages import Signs
from speller.display.top_bar import add_top_bar
from speller.settings.schema import DisplaySettings
from speller.stimulus.scene import KEYS, Hints, Patch, Rect, Scene, Sector

LEAST_LABEL = 0.027
"""The least size of a long label, as a share of the window's height. That is 21 pixels of 768, and
on a laptop at arm's length, 20 minutes of arc."""


def compose(
    scene: Scene,
    size: tuple[int, int],
    flicker: bool,
    settings: DisplaySettings,
    signs: Signs | None = None,
) -> Composition:
    """Lay a scene out for a window of this size, with its keys still, or ready to `flicker`."""
    window = Rect(0, 0, *size)
    result = Composition(line=max(2, round(window.height / 180)))
    add_top_bar(result, scene, signs or Signs(), window, settings.text_size)
    if scene.title or scene.message:
        title, body = Rect(0.08, 0.22, 0.84, 0.14), Rect(0.12, 0.38, 0.76, 0.48)
        result.over += [
            Words(window.part(title), TEXT, scene.title, window.height * 0.07),
            Words(window.part(body), TEXT, scene.message, window.height * 0.042, "wrap"),
        ]
    hints = scene.hints if flicker else None
    for patch in scene.patches:
        if patch.sector:
            rect = window.part(KEYS).part(patch.rect)
            if flicker and patch.code is not None:
                result.flickering.append((rect, patch))
            else:
                result.under.append(Fill(rect, resting_colour(settings), patch.sector))
            continue
        rect = _key_rect(patch, window, settings)
        _add_key(result, patch, rect, scene.cue, flicker, settings)
        label = _add_plate(result, patch, rect, window, flicker, settings)
        if hints and hints.patch.rect == patch.rect:
            result.early_seconds, result.late = hints.seconds, [label]
            result.early = _hinted(hints, rect, label, window)
        else:
            result.over.append(label)
    if flicker and (settings.photodiode or scene.photodiode):
        side = round(window.height * 0.09)
        corner = Rect(window.width - side, 0, side, side)
        result.flickering.append((corner, Patch(corner, scene.cue or 0, selectable=False)))
    result.camera = scene.camera and window.part(KEYS).part(scene.camera)
    if scene.chosen:
        key = _key_rect(scene.chosen, window, settings)
        if scene.grown:
            _grown(result, scene.chosen, scene.hints.words if scene.hints else (), key, window)
        else:
            label = _label(scene.chosen, key, window, settings.text_size)
            result.over += [Fill(key, ACCENT), Fill(key.padded(-result.line, -result.line), CHOSEN)]
            result.over += (
                _hinted(scene.hints, key, label, window, True) if scene.hints else [label]
            )
    return result


def _add_key(
    result: Composition,
    patch: Patch,
    rect: Rect,
    cue: int | None,
    flicker: bool,
    settings: DisplaySettings,
) -> None:
    live = patch.code is not None
    if patch.urgent:
        result.under += _frame(rect, 1.5 * result.line, ALARM)
    if patch.colour:
        red, green, blue = (part / 255 for part in bytes.fromhex(patch.colour[1:]))
        result.under += _frame(rect, result.line, (red, green, blue))
    if live and patch.code == cue and patch.selectable:
        result.under += _frame(rect, 1.5 * result.line, ACCENT)
    disc = Sector() if settings.shape == "disc" and live else None
    if flicker and live:
        result.flickering.append((rect, replace(patch, sector=disc)))
    else:
        result.under.append(Fill(rect, _unlit(patch, settings), disc))


def _unlit(patch: Patch, settings: DisplaySettings) -> Colour:
    if patch.code is None:
        return patch.tint if patch.still else STILL
    if not patch.selectable:
        return STILL
    return KEY if patch.still else resting_colour(settings)


def _add_plate(
    result: Composition,
    patch: Patch,
    key: Rect,
    window: Rect,
    flicker: bool,
    settings: DisplaySettings,
) -> Words:
    """Add a steady plate behind a key's label if it needs one, and return the label.

    It does on checks, which hide letters, and on a key that calls for help.
    """
    flickers = flicker and patch.code is not None and not patch.still
    if patch.urgent or (flickers and settings.pattern == "checks" and patch.label):
        plate = key.part(Rect(0.05, 0, 0.9, 0.4)) if not patch.still else key
        result.over.append(Fill(plate, ALARM if patch.urgent else STILL))
        text = ("⚠ " if patch.urgent else "") + patch.label.replace("\n", "   ")
        return _label(replace(patch, label=text), plate, window, settings.text_size)
    on_grey = patch.code is not None and _unlit(patch, settings) not in (KEY, STILL)
    return replace(_label(patch, key, window, settings.text_size), outlined=flickers or on_grey)


def _frame(rect: Rect, width: float, colour: Colour) -> list[Fill | Words]:
    return [Fill(rect.padded(width, width), colour), Fill(rect, (0, 0, 0))]


def _key_rect(patch: Patch, window: Rect, settings: DisplaySettings) -> Rect:
    cell = window.part(KEYS).part(patch.rect)
    margin = min(cell.width, cell.height) * (1 - settings.key_size) / 2
    rect = cell.padded(-margin, -margin)
    return Rect(round(rect.x), round(rect.y), round(rect.width), round(rect.height))


def _label(patch: Patch, rect: Rect, window: Rect, scale: float) -> Words:
    share = (
        0.7
        if rect.width > 4.5 * rect.height
        else 0.42
        if rect.width > 2 * rect.height
        else 0.5
        if len(patch.label) <= 2
        else 0.34
    )
    size = min(min(rect.height, 1.2 * rect.width) * share, window.height * 0.14)
    # A single word, or a key's own lines, must show whole. A sentence may be cut short.
    long = "\n" not in patch.label and patch.label.count(" ") > 2
    least = LEAST_LABEL * window.height * min(scale, 1) if long else 0
    colour = FAINT if patch.code is None and patch.selectable else TEXT
    return Words(rect.scaled(0.88), colour, patch.label, size * scale, "wrap", least=least)


def _hinted(
    hints: Hints, key: Rect, label: Words, window: Rect, confirming: bool = False
) -> list[Fill | Words]:
    """The suggestions within a key: beneath its label if it is wide, and otherwise in its place."""
    size = window.height * 0.04
    plate = key.part(Rect(0, 0.58, 1, 0.42)) if hints.patch.wide else key
    items: list[Fill | Words] = [] if confirming else [Fill(plate, CHOSEN)]
    if not hints.patch.wide:
        return [*items, Words(plate.scaled(0.94), TEXT, "\n".join(hints.words), size)]
    words = Words(plate.scaled(0.92), TEXT, " · ".join(hints.words), size, "wrap")
    return [*items, words, replace(label, rect=key.part(Rect(0.1, 0.04, 0.8, 0.52)))]


def _grown(
    result: Composition, patch: Patch, hints: tuple[str, ...], key: Rect, window: Rect
) -> None:
    """Add the selected key, grown, with the new suggestions where the gaze already is."""
    width, height = key.width * 1.2, key.height * 1.2
    if hints:
        width, height = max(width, window.width * 0.17), max(height, window.height * 0.3)
    width, height = min(width, window.width * 0.96), min(height, window.height * 0.8)
    area = window.part(KEYS)
    rect = Rect(
        min(max(key.x + (key.width - width) / 2, area.x), area.x + area.width - width),
        min(max(key.y + (key.height - height) / 2, area.y), area.y + area.height - height),
        width,
        height,
    )
    result.over += [Fill(rect.padded(result.line, result.line), ACCENT), Fill(rect, CHOSEN)]
    if hints:
        top = rect.part(Rect(0.04, 0.04, 0.92, 0.6))
        result.over.append(Words(top, TEXT, "\n".join(hints), window.height * 0.045))
        rect = rect.part(Rect(0, 0.64, 1, 0.36))
    result.over.append(Words(rect.scaled(0.9), TEXT, patch.label, rect.height * 0.6, "wrap"))
