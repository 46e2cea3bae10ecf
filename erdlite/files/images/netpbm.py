"""PGM and PPM, plain and binary, with any maximum. Pillow cuts deep colour to 8 bits and forgets the maximum."""

import re
from typing import BinaryIO

import numpy as np
from PIL import PpmImagePlugin

from erdlite.arrays import Array
from erdlite.errors import ErdliteError
from erdlite.files.images.frames import Request
from erdlite.files.images.plugins import read_opened
from erdlite.files.images.raster import Metadata, Raster
from erdlite.files.images.samples import to_depth
from erdlite.files.text import to_ascii

_GAP = rb"(?:\s|#[^\r\n]*+)++"
HEADER = re.compile(rb"P([2356])" + (_GAP + rb"(\d{1,12}+)") * 3 + rb"(?:#[^\r\n]*+)?\s")
LONGEST_HEADER = 1 << 20


def read_netpbm(file: BinaryIO, request: Request) -> Raster:
    """Read the first image of the file, stretched so that its maximum is the white of uint8 or uint16."""
    start = file.read(LONGEST_HEADER)
    header = HEADER.match(to_ascii(start))
    if not header:
        raise ErdliteError("the PGM or PPM header is damaged: it must give a width, a height and a maximum")
    kind, width, height, maximum = map(int, header.groups())
    request.admit((width, height))
    if not 1 <= maximum <= 65535:
        raise ErdliteError(f"the maximum of a PGM or PPM file must be from 1 to 65535, not {maximum}")
    shape = (height, width) if kind in (2, 5) else (height, width, 3)
    count = height * width * (1 if kind in (2, 5) else 3)
    if kind in (2, 3):
        samples = _parse_plain(to_ascii(start + file.read())[header.end() :])
    else:
        samples = _read_binary(file, header, count, np.dtype(">u2" if maximum > 255 else "u1"))
    if len(samples) < count:
        raise ErdliteError(f"the file is cut short: it has {len(samples):,} of {count:,} samples")
    samples = samples[:count].reshape(shape)
    if samples.max() > maximum:
        raise ErdliteError(f"a sample of {samples.max()} is over the file's maximum of {maximum}")
    return Raster(to_depth(samples, 255 if maximum < 256 else 65535, white=maximum), Metadata(maximum=maximum))


def read_pbm(file: BinaryIO, request: Request) -> Raster:
    return read_opened(PpmImagePlugin.PpmImageFile(file), request)


def write_binary(file: BinaryIO, raster: Raster, _quality: int | None) -> None:
    _write(file, raster.pixels, raster.metadata.maximum, plain=False)


def write_plain(file: BinaryIO, raster: Raster, _quality: int | None) -> None:
    _write(file, raster.pixels, raster.metadata.maximum, plain=True)


def _write(file: BinaryIO, pixels: Array, maximum: int | None, *, plain: bool) -> None:
    """Write grey pixels as PGM, or RGB ones as PPM."""
    maximum = maximum or int(np.iinfo(pixels.dtype).max)
    kind = (2 if pixels.ndim == 2 else 3) + (0 if plain else 3)
    file.write(b"P%d\n%d %d\n%d\n" % (kind, pixels.shape[1], pixels.shape[0], maximum))
    samples = to_depth(pixels, maximum)
    if not plain:
        file.write(np.ascontiguousarray(samples, samples.dtype.newbyteorder(">")).data)
        return
    for row in samples:
        # Eleven samples of five digits fit in the 70 characters that the format allows a line.
        whole, rest = divmod(row.size, 11)
        layout = (b"%d " * 10 + b"%d\n") * whole + b" ".join([b"%d"] * rest) + b"\n" * bool(rest)
        file.write(layout % tuple(row.ravel().tolist()))


def _parse_plain(text: bytes) -> Array:
    text = re.sub(rb"#[^\r\n]*", b"", text)
    if stray := text.translate(None, b"0123456789 \t\r\n\v\f"):
        if not text.partition(stray[:1])[2].lstrip().startswith((b"2", b"3")) or stray[:1] != b"P":
            raise ErdliteError(f"the samples must be whole numbers, but there is a {chr(stray[0])!r} among them")
        text = text.partition(b"P")[0]  # a further image follows
    return np.fromstring(text, np.int64, sep=" ") if text.strip() else np.zeros(0, np.int64)


def _read_binary(file: BinaryIO, header: re.Match[bytes], count: int, dtype: np.dtype[np.generic]) -> Array:
    length, start = count * dtype.itemsize, header.end()
    spare = file.seek(0, 2) - start - length
    if spare == 1 and header.string[start - 1 : start + 1] == b"\r\n":  # a header written with Windows line ends
        start += 1
    file.seek(start)
    data = file.read(length + min(spare, 0))
    return np.frombuffer(data, dtype, len(data) // dtype.itemsize)
