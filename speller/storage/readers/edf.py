"""The annotations of EDF+ and BDF+, which also say when each record began.

MNE takes the records of a paused recording to follow one another, and drops notes past that end.
"""

import re
from pathlib import Path

import numpy as np

from speller.signals import Array
from speller.storage.readers.raw import FileEvent, plain_name

_HEADER_BYTES = 256
_BEFORE_SIZES = 216
"""Bytes for each signal in the header, before the signals' samples in a record."""
_LIST = re.compile(rb"([+-]\d+(?:\.\d*)?)(?:\x15[\d.]*)?\x14([^\0]*)")
"""An onset, perhaps a duration, and the texts that begin then. Kemp and Olivan 2003."""


def annotations(path: Path) -> tuple[list[FileEvent], Array]:
    """Read a file's annotations, and when each record began. Both are empty for plain EDF."""
    events, starts = list[FileEvent](), list[float]()
    with path.open("rb") as file:
        header = file.read(_HEADER_BYTES)
        count, width = int(header[252:256].strip(b" \0")), 3 if header[0] == 0xFF else 2
        signals = file.read(_HEADER_BYTES * count)
        sizes = np.frombuffer(signals, "S8", count, _BEFORE_SIZES * count).astype(int) * width
        labels, ends = np.frombuffer(signals, "S16", count), sizes.cumsum()
        noted = [n for n, label in enumerate(labels) if label[1:].startswith(b"DF Annotations")]
        while noted and len(record := file.read(ends[-1])) == ends[-1] > 0:
            lists = [m for n in noted for m in _LIST.findall(record[ends[n] - sizes[n] : ends[n]])]
            starts.append(float(lists[0][0]) if lists else np.nan)
            events += [
                FileEvent(
                    plain_name(_decoded(text).partition("@@")[0]), "annotations", float(onset)
                )
                for onset, texts in lists
                for text in texts.split(b"\x14")
                if text
            ]
    return events, np.array(starts)


def is_discontinuous(path: Path) -> bool:
    """Whether the file is EDF+D or BDF+D, whose records may have pauses between them."""
    with path.open("rb") as file:
        return file.read(_HEADER_BYTES)[193:197] == b"DF+D"


def _decoded(text: bytes) -> str:
    """Decode a note as UTF-8, or failing that, as Windows-1252.

    The standard asks for UTF-8, and many recorders write their system's own code page.
    """
    try:
        return text.decode()
    except UnicodeDecodeError:
        return text.decode("cp1252", "replace")
