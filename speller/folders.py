"""Where Speller's own files, and its users', are kept."""

import hashlib
import os
import re
from pathlib import Path

import platformdirs


def home() -> Path:
    """The folder of profiles and recordings."""
    return Path(os.environ.get("SPELLER_HOME") or platformdirs.user_data_dir("speller", False))


def folder_name(name: str) -> str:
    """A name that is safe on every system, and differs wherever the given one does but in case."""
    key = name.casefold()
    readable = re.sub("[^a-z0-9]+", "-", key).strip("-")[:30]
    return f"{readable}-{hashlib.sha256(key.encode()).hexdigest()[:8]}"


def shipped(folder: str) -> Path:
    """`configs` or `assets`: inside the package once installed, beside it in a checkout."""
    package = Path(__file__).parent
    return package / folder if (package / folder).is_dir() else package.parent / folder
