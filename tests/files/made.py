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


def animated_avif(frames, durations=50, plays=0, **settings):
    """Pillow's file repeats for ever. To play once, the edit list's flag is cleared; for more, the track ends."""
    later = list(map(Image.fromarray, frames[1:]))
    data = bytearray(saved(frames[0], "AVIF", save_all=True, append_images=later, duration=durations, **settings))
    edits, track = data.index(b"elst\1\0\0\1"), data.index(b"tkhd\1")
    if plays == 1:
        data[edits + 7] = 0
    elif plays:
        data[track + 32 : track + 40] = (plays * int.from_bytes(data[edits + 12 : edits + 20])).to_bytes(8)
    return bytes(data)


def cmyk_profile(kind="lut16"):
    """The profile of an imaginary press, whose table of 9⁴ Lab colours is of type lut8, lut16 or lutAToB."""
    inks = np.indices((9,) * 4).reshape(4, -1).T / 8
    solids = np.array([(0.18, 0.24, 0.6), (0.36, 0.2, 0.25), (0.74, 0.8, 0.14), (0.05, 0.05, 0.05)])  # as XYZ / white
    x, y, z = np.cbrt(0.02 + 0.98 * (1 - inks[..., None] * (1 - solids)).prod(axis=1)).T
    lab = np.column_stack([(116 * y - 16) / 100, (500 * (x - y) + 128) / 255, (200 * (y - z) + 128) / 255])
    ramp = np.linspace(0, 1, 256)

    def numbers(values, dtype=">u2", one=65535):
        return np.rint(np.ravel(values) * one).astype(dtype).tobytes()

    start, identity = struct.pack(">4x3Bx", 4, 3, 9), numbers(np.eye(3), ">i4", 65536)
    if kind == "lut8":
        parts = [ramp**0.8] * 4, lab, [ramp] * 3
        table = b"mft1" + start + identity + b"".join(numbers(part, "u1", 255) for part in parts)
    elif kind == "lut16":
        parts = numbers([ramp**0.8] * 4) + numbers(lab, one=65280) + numbers([ramp] * 3)
        table = b"mft2" + start + identity + struct.pack(">2H", 256, 256) + parts
    else:
        gamma = b"para" + bytes(8) + numbers(0.8, ">i4", 65536)
        sampled = b"curv" + struct.pack(">4xI", 256) + numbers(ramp**0.8)
        straight, grid = (b"curv" + bytes(8)) * 3, bytes([9] * 4).ljust(16, b"\0") + b"\2\0\0\0" + numbers(lab / 2)
        parts = [straight, numbers([*2 * np.eye(3), (0, 0, 0)], ">i4", 65536), straight, grid + bytes(2)]
        offsets = np.cumsum([32, *map(len, parts)]).astype(">u4").tobytes()
        table = b"mAB " + struct.pack(">4x2B2x", 4, 3) + offsets + b"".join(parts) + (gamma + sampled) * 2
    table += bytes(-len(table) % 4)
    header = struct.pack(
        ">I4xB3x12s12x4s28x", 144 + len(table), 4 if kind == "lutAToB" else 2, b"prtrCMYKLab ", b"acsp"
    )
    header = (header + numbers((0.9642, 1, 0.8249), ">i4", 65536)).ljust(128, b"\0")
    return header + struct.pack(">I4s2I", 1, b"A2B0", 144, len(table)) + table
