"""Libraries that only an extra installs."""

import importlib
from types import ModuleType

from speller.errors import InputError


def extra(module: str, name: str = "files") -> ModuleType:
    """Import an optional module, or raise InputError that says to install the extra `name`."""
    try:
        return importlib.import_module(module)
    except ImportError:
        raise InputError(
            f'This needs {module}. Install it with `pip install ".[{name}]"`.'
        ) from None
