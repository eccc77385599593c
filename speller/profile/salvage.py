"""Reading the rows out of a damaged SQLite file, page by page.

SQLite itself gives up on a table at its first bad page, and on the whole file if that is the first.
Its recovery tool is no part of Python. The format is that of sqlite.org/fileformat2.html.
"""

from collections.abc import Iterator
from contextlib import suppress

from speller.profile.tables import Row

PAGE_BYTES = 4096
"""SQLite's default, which every notebook has."""
_LEAF_OF_A_TABLE = 0x0D
_MOST_ON_A_PAGE, _LEAST_ON_A_PAGE = PAGE_BYTES - 35, (PAGE_BYTES - 12) * 32 // 255 - 23
"""The most and the least bytes of a row on its own page. The rest of a longer one lies on a chain
of further pages."""
_INTEGER_BYTES = {1: 1, 2: 2, 3: 3, 4: 4, 5: 6, 6: 8}
_ZERO, _ONE, _FIRST_TEXT = 8, 9, 13
"""The numbers that stand for a value's type."""


def salvaged_rows(content: bytes) -> list[Row]:
    """Every row of texts and integers that can still be read, each table's in their order."""
    numbered = []
    for start in range(PAGE_BYTES, len(content), PAGE_BYTES):
        page = content[start : start + PAGE_BYTES]
        for place in _cells(page):
            with suppress(IndexError, KeyError, ValueError):
                size, place = _varint(page, place)
                number, place = _varint(page, place)
                numbered.append((number, _row(_payload(content, page[place:], size))))
    return [row for _, row in sorted(numbered, key=lambda entry: entry[0])]


def _cells(page: bytes) -> Iterator[int]:
    """Where each row starts, on a page that holds rows."""
    if page[0] == _LEAF_OF_A_TABLE:
        count = min(int.from_bytes(page[3:5], "big"), PAGE_BYTES // 4)
        for pointer in range(8, 8 + 2 * count, 2):
            yield int.from_bytes(page[pointer : pointer + 2], "big")


def _varint(data: bytes, place: int) -> tuple[int, int]:
    """A number of seven bits a byte, and the place behind it."""
    value = 0
    for end in range(place, place + 8):
        value = value << 7 | data[end] & 0x7F
        if data[end] < 0x80:
            return value, end + 1
    raise ValueError("no notebook holds so large a number")


def _payload(content: bytes, cell: bytes, size: int) -> bytes:
    """A row's bytes, from its own page and from those that it runs on to."""
    if size > len(content):
        raise ValueError("the row is larger than the file")
    own = size
    if size > _MOST_ON_A_PAGE:
        own = _LEAST_ON_A_PAGE + (size - _LEAST_ON_A_PAGE) % (PAGE_BYTES - 4)
        own = own if own <= _MOST_ON_A_PAGE else _LEAST_ON_A_PAGE
    payload, onward = bytearray(cell[:own]), cell[own : own + 4]
    while len(payload) < size:
        start = (int.from_bytes(onward, "big") - 1) * PAGE_BYTES
        if not 0 < start <= len(content) - PAGE_BYTES:
            raise ValueError("the row's next page is not in the file")
        onward = content[start : start + 4]
        payload += content[start + 4 : start + PAGE_BYTES]
    return bytes(payload[:size])


def _row(payload: bytes) -> Row:
    values: list[int | str] = []
    body, place = _varint(payload, 0)
    header_end = body
    while place < header_end:
        kind, place = _varint(payload, place)
        if kind in (_ZERO, _ONE):
            values.append(kind - _ZERO)
        elif kind >= _FIRST_TEXT and kind % 2:
            values.append(payload[body : (body := body + (kind - _FIRST_TEXT) // 2)].decode())
        else:
            digits = payload[body : (body := body + _INTEGER_BYTES[kind])]
            values.append(int.from_bytes(digits, "big", signed=True))
    if body != len(payload):
        raise ValueError("the row's values do not fill it")
    return tuple(values)
