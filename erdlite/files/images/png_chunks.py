"""A PNG's chunks, and the metadata in them, after the W3C's "Portable Network Graphics (PNG) Specification".

Pillow refuses a whole picture for a long profile or one damaged comment, so it is shown none of these.
"""

import struct
import zlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import BinaryIO

from erdlite.files.images.pillow import to_metadata
from erdlite.files.images.raster import Metadata, notice
from erdlite.files.images.tags import EXIF_PREFIX, Tags

SIGNATURE = b"\x89PNG\r\n\x1a\n"
COLOUR_CHUNKS = {"cICP": 4, "gAMA": 4, "cHRM": 32, "sRGB": 1}  #: with their lengths
INCHES_PER_METRE = 1 / 0.0254
XMP_KEYWORD = "XML:com.adobe.xmp"
MOST_METADATA = 1 << 26  #: bytes that a file's profile and texts may unpack to


@dataclass(frozen=True)
class Chunk:
    name: str
    start: int  #: of its body
    length: int

    def read_checked(self, file: BinaryIO) -> bytes:
        """The chunk's body. Raises `ValueError` unless it matches its checksum."""
        file.seek(self.start)
        body = file.read(self.length)
        if file.read(4) != _checksum(self.name, body):
            raise ValueError(f"its {self.name} chunk fails its checksum")
        return body


def list_chunks(file: BinaryIO, start: int = 0) -> list[Chunk]:
    """The chunks of the PNG that begins at `start`, up to its end or the end of the file."""
    chunks, place, end = [], start + len(SIGNATURE), file.seek(0, 2)
    while place + 8 <= end:
        file.seek(place)
        length, name = struct.unpack(">I4s", file.read(8))
        if name == b"IEND" or not name.isalpha():
            break
        chunks.append(Chunk(name.decode(), place + 8, min(length, end - place - 8)))
        place += length + 12
    return chunks


def pack(name: str, body: bytes) -> bytes:
    return len(body).to_bytes(4) + name.encode() + body + _checksum(name, body)


def read_metadata(file: BinaryIO, chunks: Sequence[Chunk]) -> Metadata:
    """A chunk that is damaged is skipped. If it would have changed how the picture looks, a notice says so."""
    bodies: dict[str, bytes] = {}
    text: dict[str, str] = {}
    room = MOST_METADATA
    for chunk in chunks:
        try:
            if chunk.name in ("tEXt", "zTXt", "iTXt"):
                keyword, words = _read_text(chunk.name, chunk.read_checked(file), room)
                text[keyword], room = words, room - len(words)
            elif chunk.name == "iCCP" and "iCCP" not in bodies:
                bodies["iCCP"] = _inflate(chunk.read_checked(file).partition(b"\0")[2][1:], MOST_METADATA)
            elif chunk.name in (*COLOUR_CHUNKS, "pHYs", "eXIf"):
                bodies[chunk.name] = chunk.read_checked(file)
        except OverflowError:
            notice(f"the {chunk.name} chunk is left out, since the metadata unpack to over {MOST_METADATA >> 20} MiB")
            room = 0
        except (ValueError, IndexError, zlib.error):
            if chunk.name in (*COLOUR_CHUNKS, "iCCP", "eXIf"):
                notice(f"the {chunk.name} chunk is damaged and is left out, so the picture may look different")
    dpi = density = None
    if len(bodies.get("pHYs", b"")) == 9:
        across, down, unit = struct.unpack(">IIB", bodies["pHYs"])
        dpi, density = ((across * 0.0254, down * 0.0254), None) if unit else (None, (across, down))
    colour = {name: bodies[name] for name, length in COLOUR_CHUNKS.items() if len(bodies.get(name, b"")) == length}
    tags = _to_tags(bodies.get("eXIf", b""), text)
    return replace(to_metadata(bodies.get("iCCP"), dpi, density), colour_chunks=colour, tags=tags)


def metadata_chunks(metadata: Metadata, size: tuple[int, int], colour: bool) -> Iterator[bytes]:
    """The chunks that say how the pixels are to be shown, and those of the tags that are to be kept."""
    if icc := metadata.profile_for(colour):
        yield pack("iCCP", b"ICC profile\0\0" + zlib.compress(icc))
    for name, body in metadata.colour_chunks.items():
        if not (icc and name == "sRGB"):  # a file may have only one of the two
            yield pack(name, body)
    if density := metadata.dpi or metadata.density:
        scale = INCHES_PER_METRE if metadata.dpi else 1
        across, down = (min(max(round(each * scale), 1), 2**31 - 1) for each in density)
        yield pack("pHYs", struct.pack(">IIB", across, down, bool(metadata.dpi)))
    tags = metadata.tags_to_write(size)
    if tags.exif:
        yield pack("eXIf", tags.exif)
    texts = {keyword: words.encode() for keyword, words in tags.text.items()}
    for keyword, words in (texts | ({XMP_KEYWORD: tags.xmp} if tags.xmp else {})).items():
        plain = words.isascii() and keyword != XMP_KEYWORD
        yield pack("tEXt" if plain else "iTXt", keyword.encode("latin-1") + bytes(1 if plain else 5) + words)


def _read_text(name: str, body: bytes, room: int) -> tuple[str, str]:
    keyword, _, rest = body.partition(b"\0")
    if name == "iTXt":  # a flag for compression, its method, a language and the keyword in that language
        words = rest[2:].split(b"\0", 2)[2]
        return keyword.decode("latin-1"), (_inflate(words, room) if rest[0] else words).decode(errors="replace")
    return keyword.decode("latin-1"), (_inflate(rest[1:], room) if name == "zTXt" else rest).decode("latin-1")


def _to_tags(exif: bytes, text: dict[str, str]) -> Tags:
    """ImageMagick and GIMP store EXIF and XMP as texts, in hexadecimal. Their other such texts would go stale."""
    raw = {}
    for kind in ("exif", "APP1", "xmp"):
        with suppress(KeyError, IndexError, ValueError):
            raw[kind] = bytes.fromhex("".join(text[f"Raw profile type {kind}"].split(None, 2)[2].split()))
    exif = (exif or raw.get("exif") or raw.get("APP1", b"")).removeprefix(EXIF_PREFIX)
    xmp = text.get(XMP_KEYWORD, "").encode() or raw.get("xmp", b"")
    stale = (XMP_KEYWORD, "Raw profile type", "exif:", "Thumb::")
    return Tags(exif, xmp, {keyword: words for keyword, words in text.items() if not keyword.startswith(stale)})


def _inflate(data: bytes, most: int) -> bytes:
    unpacker = zlib.decompressobj()
    unpacked = unpacker.decompress(data, max(most, 0) + 1)
    if len(unpacked) > most:
        raise OverflowError
    if not unpacker.eof:
        raise ValueError("cut short")
    return unpacked


def _checksum(name: str, body: bytes) -> bytes:
    return zlib.crc32(body, zlib.crc32(name.encode())).to_bytes(4)
