"""What is public must keep working. `python -m tests.test_surface` adds new names to the list.

The fields of the commands' JSON are added by hand, and checked where each command is run.
"""

import inspect
import re
from typing import get_args

import typer

import speller
from speller.cli import app
from speller.decoding.registry import decoder_names
from speller.plugins import part_names
from speller.settings.documents import Section
from speller.settings.layout import Action, Box, Layout, Page
from speller.settings.presets import _layout_names, preset_names
from speller.settings.protocol import Condition, Item, Protocol, Step, protocol_names
from speller.settings.schema import Settings
from speller.stimulus import kinds
from tests.support import SURFACE


def fields(section, prefix):
    for name, field in section.model_fields.items():
        inner = isinstance(field.default, Section)
        yield from fields(type(field.default), f"{prefix}{name}.") if inner else [prefix + name]


def surface():
    for name, command in typer.main.get_command(app).commands.items():
        yield f"command {name}"
        yield from (f"command {name} {o}" for p in command.params for o in p.opts if o[0] == "-")
    for name in speller.__all__:
        thing = getattr(speller, name)
        yield f"python {name}"
        if name != "InputError":
            yield from (
                f"python {name}({argument})" for argument in inspect.signature(thing).parameters
            )
    for section in (Settings, Layout, Page, Box, Protocol, Condition, Step, Item):
        yield from fields(section, f"{section.__name__.lower()} ")
    parts = {
        "preset": preset_names(),
        "layout": _layout_names(),
        "protocol": protocol_names(),
        "decoder": decoder_names(),
        "stimulus": part_names(kinds),
        "action": get_args(Action),
    }
    yield from (f"named {kind} {name}" for kind, names in parts.items() for name in names)


def test_no_public_name_has_gone_missing_and_every_new_one_is_listed():
    listed = SURFACE.read_text().splitlines()
    assert {line for line in listed if not line.startswith("json ")} == set(surface())


def test_every_command_has_its_json_listed_and_a_test_that_checks_it():
    forms = set(re.findall("^json (.+): ", SURFACE.read_text(), re.M))
    tests = "".join(path.read_text("utf-8") for path in SURFACE.parent.rglob("test_*.py"))
    assert forms == set(re.findall(r'(?:with_listed_fields|printed)\(\s*"([^"]+)"', tests))
    assert {form.split()[0] for form in forms} >= set(typer.main.get_command(app).commands)


if __name__ == "__main__":
    lines = sorted({*surface(), *SURFACE.read_text().splitlines()})
    SURFACE.write_text("".join(f"{line}\n" for line in lines))
