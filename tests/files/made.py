"""Pictures, files and meshes that the tests of the formats, the interface and the command line make for themselves."""

import io
import struct
import zlib

import numpy as np
from PIL import Image

#: Figure D.2 of Mostafavian's thesis.
FIGURE_D2 = (
    "100 100\n255\n5 4 2 12\n\n"
    "0 0 100\n99 0 25\n99 99 75\n0 99 10\n30 49 100\n\n"
    "0 1 4\n1 2 4\n2 3 4\n3 0 4\n\n"
    "1 4\n2 4\n\n"
    "0 0 100\n0 3 100\n1 0 25\n1 1 25\n2 1 75\n2 2 75\n3 2 10\n3 3 10\n4 0 50\n4 1 150\n4 2 50\n4 3 50\n"
)


def disc(size=24, radius=0.33):
    """The share of each pixel that a centred disc covers."""
    y, x = (np.indices((8 * size, 8 * size)) + 0.5) / (8 * size) - 0.5
    return (np.hypot(x, y) < radius).reshape(size, 8, size, 8).mean(axis=(1, 3))


def logo(size=24):
    """A red disc on cream, with a blue corner that tells which way up it is."""
    cover = disc(size)[..., None]
    pixels = np.rint(cover * (200, 30, 40) + (1 - cover) * (250, 245, 225)).astype(np.uint8)
    pixels[: size // 6, : size // 4] = (20, 40, 180)
    return pixels


def noise(shape, dtype=np.uint8):
    return np.random.default_rng(1).integers(0, np.iinfo(dtype).max, shape, dtype, endpoint=True)


def saved(image, kind, **settings):
    """The file that Pillow makes of an array or an image."""
    file = io.BytesIO()
    (Image.fromarray(image) if isinstance(image, np.ndarray) else image).save(file, kind, **settings)
    return file.getvalue()


def png_chunk(name, body):
    return struct.pack(">I", len(body)) + name + body + struct.pack(">I", zlib.crc32(name + body))


def png_header_only(width, height):
    """A PNG that declares a size and has next to no pixels, so that decoding it can only fail."""
    header = png_chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + header + png_chunk(b"IDAT", b"x")


def profile(space=b"RGB "):
    """Enough of an ICC profile to be carried along, though not to be applied."""
    return bytes(12) + b"mntr" + space + b"XYZ " + bytes(12) + b"acsp" + bytes(range(92))
