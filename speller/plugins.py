"""Parts that are found by name: one module in a package, or another package's entry point."""

import importlib
import pkgutil
from importlib.metadata import EntryPoint, entry_points
from types import ModuleType
from typing import Any

from speller.errors import InputError


def part_names(package: ModuleType) -> list[str]:
    """The names of a package's modules, with `_` written as `-`."""
    return [module.name.replace("_", "-") for module in pkgutil.iter_modules(package.__path__)]


def load_part(package: ModuleType, name: str, setting: str) -> ModuleType:
    """Import the part called `name`. The error for an unknown one names the `setting`."""
    if name not in (names := part_names(package)):
        raise InputError(f"{setting} is {name!r}. Use one of {', '.join(names)}.")
    return importlib.import_module(f"{package.__name__}.{name.replace('-', '_')}")


def installed(group: str) -> dict[str, EntryPoint]:
    """What other packages offer under an entry point's group."""
    return {point.name: point for point in entry_points(group=group)}


def load_installed(group: str, name: str) -> Any:
    """Load what another package offers as `name` under an entry point's group."""
    if name not in (offered := installed(group)):
        raise InputError(
            f"No installed package offers {name!r} under {group}. Install the one that does."
        )
    try:
        return offered[name].load()
    except Exception as error:
        raise InputError(
            f"{offered[name].value} did not load ({error!r}). Install it again."
        ) from None
