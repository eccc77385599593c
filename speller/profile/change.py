"""Changing several files of one folder at once: all of them, or none."""

import json
import shutil
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from speller.catalogue import _
from speller.errors import RunError
from speller.files import write_text

_SCRATCH = "change"
"""A folder with the `new` files, the `old` ones, and while they are swapped, a `list` of them."""


@contextmanager
def changing_files(folder: Path) -> Iterator["FileChange"]:
    """Write new files into the change's `new` folder, and then `swap` them in.

    If anything within the `with` fails, also after the swap, the folder is as it was.
    """
    try:
        take_back(folder)
        yield FileChange(folder)
        (folder / _SCRATCH / "list").unlink(missing_ok=True)
    except OSError as error:
        told = _("{path} could not be written: {cause}. Check the disk's space and rights.")
        raise RunError(told.format(path=folder, cause=error.strerror)) from None
    finally:
        take_back(folder)


class FileChange:
    """A change that is under way."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._scratch = folder, folder / _SCRATCH
        self.new = self._scratch / "new"
        for part in (self.new, self._scratch / "old"):
            part.mkdir(parents=True, exist_ok=True)

    def swap(self, removed: Collection[str] = ()) -> None:
        """Put the new files in their places, and take away those that are to be `removed`."""
        names = sorted({*removed, *(path.name for path in self.new.iterdir())})
        existed = {name: (self._folder / name).exists() for name in names}
        write_text(self._scratch / "list", json.dumps(existed))
        for name in names:
            if existed[name]:
                (self._folder / name).replace(self._scratch / "old" / name)
            if (self.new / name).exists():
                (self.new / name).replace(self._folder / name)


def is_unfinished(folder: Path) -> bool:
    """Whether a change is under way in a folder, or was when its program was killed."""
    return (folder / _SCRATCH).exists()


def take_back(folder: Path) -> None:
    """Put back the files of a change that did not end, and clear its traces away."""
    scratch = folder / _SCRATCH
    try:
        if (scratch / "list").exists():
            for name, existed in json.loads((scratch / "list").read_text("utf-8")).items():
                if (scratch / "old" / name).exists():
                    (scratch / "old" / name).replace(folder / name)
                elif not existed:
                    (folder / name).unlink(missing_ok=True)
            (scratch / "list").unlink()
    except OSError as error:
        told = _("{path} could not be written: {cause}. Check the disk's space and rights.")
        raise RunError(told.format(path=folder, cause=error.strerror)) from None
    shutil.rmtree(scratch, ignore_errors=True)
