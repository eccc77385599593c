"""Writing XDF as the data come, so that whatever is on the disk can be read."""

import os
import struct
from collections.abc import Sequence
from pathlib import Path
from xml.sax.saxutils import escape

import numpy as np

from speller.files import OWNER_ONLY
from speller.signals import Array

_FILE, _STREAM, _SAMPLES, _CLOCK = 1, 2, 3, 4
_TYPES = {"float32": "<f4", "double64": "<f8"}


def _length(count: int) -> bytes:
    return struct.pack("<BI", 4, count)


def whole_length(path: Path) -> int:
    """How many of a file's bytes are whole chunks of this writer's."""
    size, end = path.stat().st_size, 4
    with path.open("rb") as file:
        while file.seek(end) and len(head := file.read(5)) == 5 and head[0] == 4:
            if (following := end + 5 + struct.unpack("<I", head[1:])[0]) > size:
                break
            end = following
    return end


class XdfWriter:
    """Writes an XDF file, chunk by chunk. Chunks wait in memory until `flush`.

    It makes a new file, never over another, or with `append` goes on with one of its own.
    """

    def __init__(self, path: Path, append: bool = False) -> None:
        self._waiting = bytearray()
        self._forms: dict[int, str] = {}
        self._append = append
        if append:
            os.truncate(path, whole_length(path))
            path.chmod(OWNER_ONLY)
        else:
            path.touch(OWNER_ONLY, exist_ok=False)
        self._file = path.open("ab", buffering=0)
        if not append:
            self._waiting += b"XDF:"
            self._chunk(_FILE, b'<?xml version="1.0"?><info><version>1.0</version></info>')

    def _chunk(self, tag: int, content: bytes) -> None:
        self._waiting += _length(len(content) + 2) + struct.pack("<H", tag) + content

    def declare(
        self, number: int, name: str, kind: str, labels: Sequence[str], srate: float, form: str
    ) -> None:
        """Declare the stream `number`, before its samples. `form` is its XDF channel format."""
        self._forms[number] = form
        channels = "".join(
            f"<channel><label>{escape(label)}</label><type>{kind}</type></channel>"
            for label in labels
        )
        header = (
            f'<?xml version="1.0"?><info><name>{name}</name><type>{kind}</type>'
            f"<channel_count>{len(labels)}</channel_count><nominal_srate>{srate}</nominal_srate>"
            f"<channel_format>{form}</channel_format><source_id>{name}</source_id>"
            f"<desc><channels>{channels}</channels></desc></info>"
        )
        if not self._append:
            self._chunk(_STREAM, struct.pack("<I", number) + header.encode())
            # All streams share one clock. Readers want that said twice, to fit a line to.
            for time in (0, 1):
                self._chunk(_CLOCK, struct.pack("<Idd", number, time, 0))

    def numbers(self, number: int, times: Array, values: Array) -> None:
        """Add `values` (samples, channels) to the numeric stream `number`."""
        shape = [
            ("stamped", "u1"),
            ("time", "<f8"),
            ("values", _TYPES[self._forms[number]], values.shape[1:]),
        ]
        rows = np.empty(len(times), shape)
        rows["stamped"], rows["time"], rows["values"] = 8, times, values
        self._chunk(_SAMPLES, struct.pack("<I", number) + _length(len(rows)) + rows.tobytes())

    def text(self, number: int, time: float, text: str) -> None:
        """Add one sample to the text stream `number`."""
        sample = struct.pack("<Bd", 8, time) + _length(len(raw := text.encode())) + raw
        self._chunk(_SAMPLES, struct.pack("<I", number) + _length(1) + sample)

    def flush(self, durable: bool = False) -> None:
        """Write the waiting chunks, and if `durable`, sync them.

        Raises OSError if the disk is full.
        """
        waiting, self._waiting = memoryview(self._waiting), bytearray()
        while waiting:
            waiting = waiting[self._file.write(waiting) :]
        if durable:
            os.fsync(self._file.fileno())

    def discard(self) -> None:
        """Drop the chunks that wait to be written."""
        self._waiting.clear()

    def close(self) -> None:
        self._file.close()
