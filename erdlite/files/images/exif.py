"""Reading and writing the directories of tags that EXIF and TIFF share, after Adobe's "TIFF Revision 6.0".

Each value is kept as the bytes that the file holds, with its type. Pillow would guess the types again when it writes,
and would replace every byte of text that is not ASCII.
"""

import io
import struct
from collections.abc import Container
from dataclasses import dataclass, field
from fractions import Fraction
from typing import BinaryIO, TypeAlias

from PIL import ExifTags

IFD = ExifTags.IFD
BYTE, ASCII, SHORT, LONG, RATIONAL, UNDEFINED, POINTER, LONG8, POINTER8 = 1, 2, 3, 4, 5, 7, 13, 16, 18  #: field types
UTF8 = 129  #: a field type that Exif 3.0 added
#: Bytes for one value of each field type. Types 16 to 18 exist only in BigTIFF.
SIZES = {1: 1, 2: 1, 3: 2, 4: 4, 5: 8, 6: 1, 7: 1, 8: 2, 9: 4, 10: 8, 11: 4, 12: 8, 13: 4, 16: 8, 17: 8, 18: 8, UTF8: 1}
INTEGER_CODES = {BYTE: "B", SHORT: "H", LONG: "I", POINTER: "I", LONG8: "Q", POINTER8: "Q"}  #: for `struct`
#: The tags that point to a further directory: in the main directory (None), and in Exif's.
SUBDIRECTORIES: dict[int | None, tuple[int, ...]] = {None: (IFD.Exif, IFD.GPSInfo), IFD.Exif: (IFD.Interop,)}
LARGEST_LONG = 2**32 - 1


@dataclass(frozen=True)
class Field:
    type: int
    data: bytes  #: the values, in the byte order of the directory


Fields: TypeAlias = dict[int, "Field | Fields"]  #: by tag; a tag that points to a directory has that for its value


@dataclass
class Exif:
    """The first directory of a TIFF structure, and those that it points to. A thumbnail's directory is not read."""

    fields: Fields = field(default_factory=dict)
    order: str = "<"  #: for `struct`; it is never changed, since some values of type UNDEFINED depend on it
    damaged: bool = False  #: whether a field was skipped because it could not be read

    @staticmethod
    def parse(data: bytes) -> "Exif":
        return Exif.read(io.BytesIO(data))

    @staticmethod
    def read(file: BinaryIO, offset: int | None = None, wanted: Container[int] | None = None) -> "Exif":
        """Read the directory at `offset`, by default the first; of its own tags, only those `wanted`, if given."""
        file.seek(0)
        header = file.read(16).ljust(16, b"\0")
        if header[:2] not in (b"II", b"MM"):
            return Exif(damaged=True)
        exif, big = Exif(order="<" if header[:2] == b"II" else ">"), b"+" in header[2:4]
        (first,) = struct.unpack_from(exif.order + ("8xQ" if big else "4xI"), header)
        exif.fields = _Reader(file, exif, big).directory(first if offset is None else offset, None, wanted)
        return exif

    def number(self, tag: int) -> float | None:
        """The first value of an unsigned integer or rational in the main directory."""
        found = self.fields.get(tag)
        if not isinstance(found, Field) or not found.data:
            return None
        if found.type == RATIONAL:
            numerator, denominator = struct.unpack_from(self.order + "2I", found.data)
            return float(numerator / denominator) if denominator else None
        code = INTEGER_CODES.get(found.type)
        return int(struct.unpack_from(self.order + code, found.data)[0]) if code else None

    def data(self, tag: int) -> bytes:
        """The bytes of a field in the main directory, or none if it is absent."""
        found = self.fields.get(tag)
        return found.data if isinstance(found, Field) else b""

    def integers(self, field_type: int, *values: int) -> Field:
        return Field(field_type, struct.pack(f"{self.order}{len(values)}{INTEGER_CODES[field_type]}", *values))

    def rational(self, value: float) -> Field:
        largest_denominator = max(int(LARGEST_LONG / max(value + 1, 2**16)), 1)
        fraction = Fraction(min(value, LARGEST_LONG)).limit_denominator(largest_denominator)
        return Field(RATIONAL, struct.pack(self.order + "2I", fraction.numerator, fraction.denominator))

    def to_bytes(self) -> bytes:
        """A TIFF header and the directories. The length is even, so that pixel data may follow."""
        header = (b"II" if self.order == "<" else b"MM") + struct.pack(self.order + "HI", 42, 8)
        return header + self._pack(self.fields, len(header))

    def _pack(self, fields: Fields, offset: int) -> bytes:
        """A directory that will lie at `offset`: its entries, then the values that are too long for an entry."""
        entries, values = struct.pack(self.order + "H", len(fields)), b""
        values_offset = offset + 2 + 12 * len(fields) + 4
        for tag, value in sorted(fields.items()):
            place = values_offset + len(values)
            if not isinstance(value, Field):
                entries += struct.pack(self.order + "2H2I", tag, LONG, 1, place)
                values += self._pack(value, place)
                continue
            entries += struct.pack(self.order + "2HI", tag, value.type, len(value.data) // SIZES[value.type])
            if len(value.data) <= 4:
                entries += value.data.ljust(4, b"\0")
            else:
                entries += struct.pack(self.order + "I", place)
                values += value.data + bytes(len(value.data) % 2)
        return entries + bytes(4) + values


class _Reader:
    def __init__(self, file: BinaryIO, exif: Exif, big: bool) -> None:
        self.file, self.exif = file, exif
        self.count, self.entry, self.offset = (
            struct.Struct(exif.order + code) for code in (("Q", "2HQ8s", "Q") if big else ("H", "2HI4s", "I"))
        )
        self.length = file.seek(0, 2)
        # Fields may overlap, so a small file could declare a huge total. Twice its length is more than any real one.
        self.bytes_left = 2 * self.length

    def directory(self, offset: int, parent: int | None, wanted: Container[int] | None = None) -> Fields:
        fields: Fields = {}
        try:
            (count,) = self.count.unpack(self._take(offset, self.count.size))
            for number in range(count):
                entry = self._take(offset + self.count.size + number * self.entry.size, self.entry.size)
                tag, *rest = self.entry.unpack(entry)
                if (wanted is None or tag in wanted) and (value := self._value(parent, tag, *rest)):
                    fields[tag] = value
        except EOFError:
            self.exif.damaged = True
        return fields

    def _value(self, parent: int | None, tag: int, field_type: int, count: int, inline: bytes) -> Field | Fields | None:
        try:
            length = count * SIZES[field_type]
            data = inline[:length] if length <= len(inline) else self._take(self.offset.unpack(inline)[0], length)
            if tag in SUBDIRECTORIES.get(parent, ()):
                return self.directory(struct.unpack(self.exif.order + INTEGER_CODES[field_type], data)[0], tag)
        except (EOFError, KeyError, struct.error):
            self.exif.damaged = True
            return None
        return None if LONG8 <= field_type <= POINTER8 else Field(field_type, data)

    def _take(self, offset: int, length: int) -> bytes:
        if offset + length > self.length or length > self.bytes_left:
            raise EOFError
        self.bytes_left -= length
        self.file.seek(offset)
        return self.file.read(length)
