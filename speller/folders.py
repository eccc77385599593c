"""Where Speller's own files, and its users', are kept."""

import hashlib
import os
import re
from pathlib import Path

import platformdirs

_DEVICE = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)
"""Names that Windows allows no folder."""


def home() -> Path:
    """The folder of profiles and recordings."""
    return Path(os.environ.get("SPELLER_HOME") or platformdirs.user_data_dir("speller", False))


def documents_folder(name: str) -> Path:
    """The folder for a person's documents.

    It has the name that a caregiver knows them by, where systems allow that.
    """
    own = os.environ.get("SPELLER_HOME")
    base = Path(own) / "documents" if own else platformdirs.user_documents_path() / "Speller"
    allowed = re.fullmatch(r"\w([\w '-]{0,58}\w)?", name) and not _DEVICE.fullmatch(name)
    return base / (name if allowed else folder_name(name))


def folder_name(name: str) -> str:
    """A name that is safe on every system, and differs wherever the given one does but in case."""
    key = name.casefold()
    readable = re.sub("[^a-z0-9]+", "-", key).strip("-")[:30]
    return f"{readable}-{hashlib.sha256(key.encode()).hexdigest()[:8]}"


def shipped(folder: str) -> Path:
    """The folder `configs` or `assets`: in the package once installed, beside it in a checkout."""
    package = Path(__file__).parent
    return package / folder if (package / folder).is_dir() else package.parent / folder
