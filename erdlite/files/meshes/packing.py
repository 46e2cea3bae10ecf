"""A tree of plain values and arrays as one compressed stream, which holds nothing that could run.

The stream is the length of a JSON text, the text, and then each array in the order that the text mentions them.
"""

import json
import math
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, BinaryIO

import numpy as np

from erdlite.arrays import Array
from erdlite.errors import ErdliteError

DTYPES = ("bool", "uint8", "int8", "uint16", "int16", "int32", "int64", "float16", "float32", "float64")
LONGEST_TEXT = 1 << 16
LARGEST_NUMBER = 1e9
PIECE = 1 << 20


@dataclass(eq=False)
class Slot:
    """An array that the text has announced. Its size can be checked before it is read."""

    dtype: str
    shape: tuple[int, ...]
    array: Any = None


def pack(tree: dict[str, Any]) -> Iterator[bytes]:
    arrays: list[Array] = []

    def announce(value: Array | np.generic) -> object:
        if isinstance(value, np.generic):
            return value.item()
        arrays.append(value)
        return {"dtype": value.dtype.name, "shape": value.shape}

    text = json.dumps(tree, default=announce, separators=(",", ":")).encode()
    packer = zlib.compressobj(6)
    yield packer.compress(len(text).to_bytes(4, "little") + text)
    for array in arrays:
        # All the numbers' first bytes, then all their second bytes, and so on: like bytes together compress better.
        numbers = np.ascontiguousarray(array, array.dtype.newbyteorder("<")).reshape(-1, 1).view(np.uint8)
        for plane in numbers.T:
            yield packer.compress(plane.tobytes()) + packer.flush(zlib.Z_BLOCK)
    yield packer.flush()


class Unpacker:
    """Reads the tree, with a `Slot` for each array. `fill` then reads the arrays."""

    def __init__(self, file: BinaryIO) -> None:
        self.file, self.stream = file, zlib.decompressobj()
        self.slots: list[Slot] = []
        length = int.from_bytes(self._read(4), "little")
        if length > LONGEST_TEXT:
            raise ErdliteError("its header is too long")
        try:
            self.tree: object = json.loads(self._read(length), object_hook=self._find_slot)
        except (ValueError, RecursionError) as error:
            raise ErdliteError("its header is not JSON") from error

    def fill(self) -> None:
        for slot in self.slots:
            dtype = np.dtype("u1" if slot.dtype == "bool" else slot.dtype).newbyteorder("<")
            planes = np.frombuffer(self._read(math.prod(slot.shape) * dtype.itemsize), np.uint8)
            numbers = np.ascontiguousarray(planes.reshape(dtype.itemsize, -1).T).view(dtype)
            slot.array = numbers.astype(slot.dtype, copy=False).reshape(slot.shape)
            if dtype.kind == "f" and not float(np.abs(slot.array).max(initial=0)) < LARGEST_NUMBER:
                raise ErdliteError("it holds NaN or huge values")
        if self._inflate(1) or self.stream.unused_data or self.file.read(1):  # reaching the end tests the checksum
            raise ErdliteError("it goes on after its last array")

    def _find_slot(self, entries: dict[str, Any]) -> object:
        if entries.keys() != {"dtype", "shape"}:
            return entries
        dtype, shape = entries["dtype"], entries["shape"]
        if not (dtype in DTYPES and isinstance(shape, list) and len(shape) <= 4):
            raise ErdliteError("it has an array of an unknown kind")
        if not all(type(side) is int and 0 <= side < 2**31 for side in shape):
            raise ErdliteError("it has an array of an impossible shape")
        self.slots.append(Slot(dtype, tuple(shape)))
        return self.slots[-1]

    def _read(self, length: int) -> bytearray:
        """Read a piece at a time, so that memory follows what the file holds and not what it claims."""
        data = bytearray()
        while len(data) < length:
            piece = self._inflate(min(PIECE, length - len(data)))
            if not piece:
                raise ErdliteError("it ends before its last array")
            data += piece
        return data

    def _inflate(self, most: int) -> bytes:
        """The next bytes of the stream, or none at its end."""
        while not self.stream.eof:
            packed = self.stream.unconsumed_tail or self.file.read(PIECE)
            try:
                piece = self.stream.decompress(packed, most)
            except zlib.error as error:
                raise ErdliteError("its compressed data or its checksum is wrong") from error
            if piece:
                return piece
            if not packed and not self.stream.eof:
                raise ErdliteError("it is cut short")
        return b""
