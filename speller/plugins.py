"""Parts that are found by name: each is one module in a package."""

import importlib
import pkgutil
from types import ModuleType

from speller.errors import InputError


def part_names(package: ModuleType) -> list[str]:
    return [module.name.replace("_", "-") for module in pkgutil.iter_modules(package.__path__)]


def load_part(package: ModuleType, name: str, setting: str) -> ModuleType:
    if name not in (names := part_names(package)):
        raise InputError(f"{setting} is {name!r}. Use one of {', '.join(names)}.")
    return importlib.import_module(f"{package.__name__}.{name.replace('-', '_')}")
