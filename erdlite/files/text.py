"""Text files of numbers, however an editor saved them."""

import codecs
from typing import BinaryIO

from erdlite.arrays import Array

#: The codecs named here drop the mark as they decode.
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
BATCH_ROWS = 1 << 14


def encoding_of(start: bytes) -> str:
    """The encoding of a text that starts with these bytes. Unmarked UTF-16 gives itself away by its zeros."""
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    zeros = [byte == 0 for byte in start[:4]]
    if zeros == [False, True, False, True]:
        return "utf-16-le"
    return "utf-16-be" if zeros == [True, False, True, False] else "utf-8"


def to_ascii(data: bytes) -> bytes:
    """Recode a text that has a mark or wide letters. Whatever is not ASCII in it becomes a question mark."""
    encoding = encoding_of(data)
    return data if encoding == "utf-8" else data.decode(encoding, "replace").encode("ascii", "replace")


def write_table(file: BinaryIO, layout: bytes, table: Array) -> None:
    """Write each row through a `%` layout, many rows to a call."""
    for start in range(0, len(table), BATCH_ROWS):
        rows = table[start : start + BATCH_ROWS]
        file.write(layout * len(rows) % tuple(rows.ravel().tolist()))
