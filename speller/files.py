"""Reading what people save, and writing so that a crash loses nothing."""

import codecs
import ctypes
import os
import re
import shutil
import stat
import sys
import tempfile
import tokenize
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

import numpy as np

from speller.catalogue import _
from speller.errors import InputError, RunError
from speller.signals import Array

MAX_TEXT_BYTES = 20 * 2**20
MAX_ARRAY_BYTES = 4 * 2**30
_JUDGED_BYTES = 2**20
_DRAFT = ".speller-"
OWNER_ONLY = stat.S_IRUSR | stat.S_IWUSR
_OTHERS = stat.S_IRWXG | stat.S_IRWXO

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DAMAGED = (
    OSError,
    EOFError,
    MemoryError,
    OverflowError,
    RuntimeError,
    SyntaxError,
    TypeError,
    ValueError,
    tokenize.TokenError,
    zipfile.BadZipFile,
    zlib.error,
)


def read_text(path: Path, limit_bytes: int = MAX_TEXT_BYTES, keep_end: bool = False) -> str:
    """Read text saved as UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ending.

    The last line's own ending is dropped, unless `keep_end`.
    """
    try:
        with path.open("rb") as file:
            raw = file.read(limit_bytes + 1)
    except OSError as error:
        raise InputError(
            _("{path} cannot be read: {cause}. Check the path.").format(
                path=path, cause=error.strerror
            )
        ) from None
    if len(raw) > limit_bytes:
        raise InputError(
            _("{path} is over the limit of {limit_bytes} KiB. Split it up.").format(
                path=path, limit_bytes=limit_bytes // 1024
            )
        )
    for encoding in _encodings(raw):
        try:
            text = raw.decode(encoding).rstrip("\x1a")
        except UnicodeDecodeError as error:
            if encoding == "utf-8" and _mostly_utf8(raw):
                line = raw.count(b"\n", 0, error.start) + 1
                raise InputError(
                    _(
                        "{path}, line {line}: a character is not UTF-8, as the others are. Retype "
                        "it."
                    ).format(path=path, line=line)
                ) from None
            continue
        if "\0" not in text:
            end = "\n" if keep_end and text.endswith(("\n", "\r")) else ""
            lines = text.replace("\ufeff", "").splitlines()
            return unicodedata.normalize("NFC", "\n".join(lines) + end)
    raise InputError(_("{path} is not plain text. Save it as UTF-8 text.").format(path=path))


def open_text(path: Path) -> IO[str]:
    """Open a text file that is too large to hold. Its start shows its encoding."""
    with path.open("rb") as file:
        start = file.read(_JUDGED_BYTES)
    for encoding in _encodings(start):
        with suppress(UnicodeDecodeError):
            if "\0" not in codecs.getincrementaldecoder(encoding)().decode(start):
                return path.open(encoding=encoding, errors="replace")
    raise InputError(_("{path} is not plain text. Save it as UTF-8 text.").format(path=path))


def _mostly_utf8(raw: bytes) -> bool:
    foreign = re.findall("[^\0-\x7f]", raw.decode("utf-8", "replace"))
    return 2 * foreign.count("\ufffd") <= len(foreign)


def _encodings(raw: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return (encoding,)
    # UTF-16 without a mark shows by the zero beside each Latin letter.
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if raw[start::2].count(0) > len(raw) / 4:
            return (encoding,)
    # Western text has no long run of such bytes, and other code pages cannot be told apart.
    return ("utf-8",) if re.search(b"[\x80-\xff]{4}", raw) else ("utf-8", "cp1252")


def read_lines(path: Path) -> list[str]:
    """The lines that are not blank, each with its white space tidied."""
    return [" ".join(line.split()) for line in read_text(path).splitlines() if line.strip()]


def read_arrays(path: Path, names: frozenset[str] | None = None) -> dict[str, Array]:
    """Read an `.npz`, or just its fields in `names`. Pickled objects are refused."""
    if not path.is_file():
        raise InputError(_("{path} is not a file. Check the path.").format(path=path))
    arrays = {}
    try:
        with zipfile.ZipFile(path) as archive:
            members = {Path(member.filename).stem: member for member in archive.infolist()}
            wanted = {name: members[name] for name in members if names is None or name in names}
            if sum(member.file_size for member in wanted.values()) > MAX_ARRAY_BYTES:
                raise ValueError(f"it unpacks to more than {MAX_ARRAY_BYTES // 2**30} GiB")
            for name, member in wanted.items():
                with archive.open(member) as file:
                    arrays[name] = np.lib.format.read_array(file, allow_pickle=False)
    except _DAMAGED as error:
        cause = _("it holds a pickled object") if "allow_pickle" in str(error) else error
        raise InputError(
            _(
                "{path} cannot be read as an .npz of plain arrays: {cause}. It was left untouched."
            ).format(path=path, cause=cause)
        ) from None
    return arrays


def make_private(folder: Path) -> None:
    """Make a folder that only its owner can read, or close an older one, with its files."""
    folder.mkdir(OWNER_ONLY | stat.S_IXUSR, parents=True, exist_ok=True)
    for path in (folder, *folder.iterdir()):
        # On a memory stick there are no rights to set, and a draft may be gone by now.
        with suppress(OSError):
            if not path.is_symlink() and (mode := path.stat().st_mode) & _OTHERS:
                path.chmod(stat.S_IMODE(mode) & ~_OTHERS)


def write_arrays(path: Path, arrays: Mapping[str, Any], compress: bool = False) -> None:
    """Write an `.npz`, whole or not at all."""
    with replacing(path) as file:
        (np.savez_compressed if compress else np.savez)(file, **arrays)


def as_cell(text: str) -> str:
    """A text as a spreadsheet's cell, with an apostrophe in front if it would run as a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def write_text(path: Path, text: str) -> None:
    """Write a file as UTF-8, whole or not at all."""
    write_bytes(path, text.encode())


def write_bytes(path: Path, content: bytes) -> None:
    """Write a file, whole or not at all."""
    with replacing(path) as file:
        file.write(content)


def rewrite(path: Path, content: bytes) -> None:
    """Write a file that others share, and keep its links, its owner and its permissions.

    A file that a new one cannot stand in for is written in place, so keep its content elsewhere.
    """
    path = path.resolve()
    if not path.exists():
        write_bytes(path, content)
    elif path.stat().st_nlink > 1 or not _replaced_alike(path, content):
        with path.open("r+b") as file:
            file.write(content)
            file.truncate()
            file.flush()
            os.fsync(file.fileno())


class _Unlike(Exception):
    """A new file cannot be given the rights of the one that it is to replace."""


def _replaced_alike(path: Path, content: bytes) -> bool:
    """Replace a file by one with the same rights. False if it cannot be given them."""
    try:
        with replacing(path, _swap_keeping_rights) as file:
            file.write(content)
    except _Unlike:
        return False
    return True


def _swap_keeping_rights(draft: Path, path: Path) -> None:
    if sys.platform == "win32":
        if not ctypes.windll.kernel32.ReplaceFileW(str(path), str(draft), None, 0, None, None):
            raise _Unlike
    else:
        own, made = path.stat(), draft.stat()
        try:
            if (made.st_uid, made.st_gid) != (own.st_uid, own.st_gid):
                os.chown(draft, own.st_uid, own.st_gid)
            shutil.copystat(path, draft)  # With the access list, on Linux.
            os.utime(draft)
        except PermissionError:
            raise _Unlike from None
        draft.replace(path)


def remove_drafts(folder: Path) -> None:
    """Remove what a program that was killed while `replacing` a file has left in a folder."""
    for draft in folder.glob(f"{_DRAFT}*.part"):
        draft.unlink(missing_ok=True)


@contextmanager
def replacing(
    path: Path, swap: Callable[[Path, Path], object] | None = None
) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` only once it is whole and on the disk.

    Only its owner can read it, unless `swap` puts it in its place in another way.
    """
    draft = None
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        names: dict[str, Any] = {"dir": path.parent, "prefix": _DRAFT, "suffix": ".part"}
        with tempfile.NamedTemporaryFile(**names, delete=False) as file:
            draft = Path(file.name)
            yield file
            file.flush()
            os.fsync(file.fileno())
        (swap or os.replace)(draft, path)
    except OSError as error:
        raise RunError(
            _("{path} could not be written: {cause}. Check the disk's space and rights.").format(
                path=path, cause=error.strerror
            )
        ) from None
    finally:
        if draft:
            with suppress(OSError):
                draft.unlink(missing_ok=True)
