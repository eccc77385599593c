"""Write docs/presets.md, with a still picture of each preset from the real window.

Needs a screen: on Linux, run it under `xvfb-run`. Nothing flickers.
"""

import hashlib
import queue
from dataclasses import replace
from pathlib import Path

from PIL import Image

from speller.acquisition import lsl
from speller.display import messages
from speller.display.screen import Screen
from speller.procedures.system import build_system
from speller.settings.presets import load_preset, preset_names

DOCS = Path(__file__).parents[1] / "docs"
HEAD = """# Presets

Choose one with `--preset NAME`. [Layouts](layouts.md) says how to write your own, and
[Methods](methods.md) where these differ from their papers.

| Preset | Keys | Stimulus | Decoder | Picture |
|---|---|---|---|---|
"""


def picture(name: str) -> Image.Image:
    settings = load_preset(name).settings
    keyboard, reports = build_system(load_preset(name)).keyboard, queue.Queue()
    keyboard.start("I ")
    scene = (
        keyboard.scene() if settings.layout.spells else replace(keyboard.scene(), text="", cue=1)
    )
    screen = Screen(messages.Setup(settings.display, (800, 450)), reports.put)
    screen.send(messages.Show(scene))
    screen.send(messages.Snapshot())
    while not isinstance(report := reports.get(timeout=60), messages.Snapshot):
        pass
    screen.close()
    return Image.fromarray(report.pixels).quantize(48)


def main() -> None:
    lsl.set_scope("loopback")
    rows, files = [], {}
    for name in preset_names():
        settings, image = load_preset(name).settings, picture(name)
        file = files.setdefault(hashlib.sha256(image.tobytes()).digest(), f"images/{name}.png")
        image.save(DOCS / file, optimize=True)
        rows.append(
            f"| `{name}`: {settings.summary} | {build_system(load_preset(name)).keyboard.codes} | "
            f"{settings.stimulus.kind} | `{settings.decoder.name}` | "
            f'<img src="{file}" width="320"> |\n'
        )
    (DOCS / "presets.md").write_text(HEAD + "".join(rows))


if __name__ == "__main__":
    main()
