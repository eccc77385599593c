"""Errors that nobody foresaw: a plain message for the person, and a log for whoever mends it.

The log says where an error arose, and of what kind it was. It leaves out the error's own words and
all values, since either might hold what somebody wrote.
"""

import os
import platform
import sys
import traceback
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from speller.catalogue import _
from speller.errors import RunError
from speller.folders import home

MAX_BYTES = 2**20
"""The log's greatest size. A larger log becomes `errors.old`, and a new one begins."""
MOST_CAUSES = 5


def give_silent_streams() -> None:
    """Point stdout and stderr at the null device, if they are missing.

    Started from an icon on Windows, a program has no standard streams, and printing fails.
    """
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115


def log_path() -> Path:
    return home() / "errors.log"


def unexpected(error: BaseException) -> RunError:
    """Log an error, and return what to tell people of it."""
    log(error)
    told = _(
        "Speller failed unexpectedly. What was written is kept. If it happens again, send this "
        "file to whoever looks after Speller. It holds nothing that was written: {path}"
    )
    return RunError(told.format(path=log_path()))


def log(error: BaseException) -> None:
    """Append the kind and the traceback of an error and its causes to the log."""
    when = datetime.now().astimezone().isoformat(timespec="seconds")
    lines = [f"{when}  Python {platform.python_version()} on {platform.platform()}"]
    cause: BaseException | None = error
    for _cause in range(MOST_CAUSES):
        if cause:
            lines += _described(cause)
            cause = cause.__cause__ or cause.__context__
    with suppress(OSError):  # A full disk must not make it worse.
        (path := log_path()).parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > MAX_BYTES:
            path.replace(path.with_suffix(".old"))
        with path.open("a", encoding="utf-8") as file:
            file.write("\n".join(lines) + "\n\n")


def _described(error: BaseException) -> list[str]:
    kind = f"{type(error).__module__}.{type(error).__qualname__}".removeprefix("builtins.")
    number = f" {error.errno}" if isinstance(error, OSError) else ""
    places = (
        f"  {'/'.join(Path(frame.filename).parts[-3:])}:{frame.lineno} in {frame.name}"
        for frame in traceback.extract_tb(error.__traceback__)
    )
    return [kind + number, *places]
