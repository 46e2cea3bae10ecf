"""Small pictures of known drawings, and the means to look at what is traced from them."""

import io
import struct
import subprocess

import numpy as np
import pytest
import resvg_py
import svgelements
from PIL import Image

from builder.poppler import find_poppler

RED, BLUE, WHITE, INK, CLEAR = (200, 30, 40), (20, 60, 200), (255, 255, 255), (17, 34, 51), (0, 0, 0, 0)


def painted(size, ground, *layers, fineness=16):
    """Exact pixel means of layers (inside, colour), each a function of complex places or a constant. As RGB or RGBA."""
    width, height = size
    places = (np.arange(width * fineness) + 0.5 + 1j * (np.arange(height * fineness)[:, None] + 0.5)) / fineness
    canvas = np.zeros((*places.shape, 4), np.float32)
    for inside, colour in ((lambda z: np.ones(z.shape, bool), ground), *layers):
        where = inside(places)
        values = np.broadcast_to(
            colour(places[where]) if callable(colour) else colour, (where.sum(), 4 if _has_alpha(colour) else 3)
        )
        alpha = values[:, 3:] / 255 if _has_alpha(colour) else np.ones((len(values), 1))
        canvas[where] = np.hstack([values[:, :3] * alpha, 255 * alpha]) + (1 - alpha) * canvas[where]
    means = canvas.reshape(height, fineness, width, fineness, 4).mean(axis=(1, 3))
    means[..., :3] *= 255 / np.maximum(means[..., 3:], 1e-6)
    return np.rint(means[..., : len(ground)]).astype(np.uint8)


def _has_alpha(colour):
    return np.shape(colour(np.zeros(1, complex)) if callable(colour) else colour)[-1] == 4


def disc(centre, radius):
    return lambda z: abs(z - centre) < radius


def box(left, top, right, bottom):
    return lambda z: (z.real > left) & (z.real < right) & (z.imag > top) & (z.imag < bottom)


def polygon(*corners):
    """A convex one, clockwise on the screen."""
    sides = list(zip(corners, np.roll(corners, -1), strict=True))
    return lambda z: np.logical_and.reduce([((z - start) / (end - start)).imag > 0 for start, end in sides])


def line(start, end, width):
    """With round ends."""
    return lambda z: abs(z - start - ((z - start) / (end - start)).real.clip(0, 1) * (end - start)) < width / 2


def ramp(start, end, first, last):
    return lambda z: first + ((z - start) / (end - start)).real.clip(0, 1)[:, None] * np.subtract(last, first)


def emblem():
    """A red disc and a shaded bar on white."""
    return painted((48, 36), WHITE, (disc(27 + 13j, 9), RED), (box(6, 26, 42, 32), ramp(6, 42, BLUE, (20, 180, 200))))


def halves():
    """Red and blue meet along a slanted line, on a clear ground."""
    whole = box(3, 3, 45, 29)
    return painted((48, 32), CLEAR, (whole, RED), (lambda z: whole(z) & (z.real > 19 + 0.3 * z.imag), BLUE))


def by_resvg(svg, width, height):
    """RGBA, not multiplied by alpha."""
    png = bytes(resvg_py.svg_to_bytes(svg_string=svg, width=width, height=height))
    return np.array(Image.open(io.BytesIO(png)).convert("RGBA"), int)


def on_white(pixels):
    if pixels.shape[2] == 3:
        return pixels.astype(float)
    return 255 + (pixels[..., :3] - 255.0) * pixels[..., 3:] / 255


def by_poppler(pdf, factor):
    """RGB on white, at so many pixels to the point."""
    if not (program := find_poppler()):
        pytest.skip("pdftoppm (poppler-utils) is not installed")
    done = subprocess.run([program, "-r", str(72 * factor), "-"], input=pdf, capture_output=True, check=True)
    assert done.stderr == b""
    return np.array(Image.open(io.BytesIO(done.stdout)), int)


def shapes_of(drawing):
    """The paths of a drawing's SVG, as an independent parser reads them."""
    document = svgelements.SVG.parse(io.StringIO(drawing.to_svg()))
    return [element for element in document.elements() if isinstance(element, svgelements.Shape)]


def segments_of(shape):
    """Its lines and curves. The closing of a path counts if it has any length."""
    return [part for part in shape if not isinstance(part, svgelements.Move) and part.length(error=1e-3) > 0]


def kinds_of(shape):
    """A letter for each segment: C for a cubic and L for a line."""
    return "".join("C" if isinstance(part, svgelements.CubicBezier) else "L" for part in segments_of(shape))


def nodes_of(shape):
    return np.array([complex(*part.end) for part in segments_of(shape)])


def points_of(shape):
    return np.array([complex(*part.point(t / 16)) for part in segments_of(shape) for t in range(16)])


def turns_of(shape):
    """The angle at each node of one closed path, in degrees."""
    parts = segments_of(shape)
    leaving = np.array([complex(*(getattr(part, "control1", part.end) - part.start)) for part in parts])
    arriving = np.array([complex(*(part.end - getattr(part, "control2", part.start))) for part in parts])
    return np.abs(np.angle(np.roll(leaving, -1) / arriving, deg=True))


def sketched(size, body):
    """SVG elements on white, as RGB with exact pixel means."""
    width, height = size
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}">{body}</svg>'
    large = on_white(by_resvg(svg, 4 * width, 4 * height))
    return np.rint(large.reshape(height, 4, width, 4, 3).mean(axis=(1, 3))).astype(np.uint8)


def as_jpeg(pixels, quality):
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, "JPEG", quality=quality)
    return Image.open(file)


def drawn(drawing, factor):
    """RGBA at a multiple of the source's size."""
    return by_resvg(drawing.to_svg(), *(factor * side for side in drawing.size))


def icc_profile(curve, space=b"RGB "):
    """A profile with the primaries of Adobe RGB (1998), and this tag as each tone curve."""

    def xyz(*numbers):
        return b"XYZ \0\0\0\0" + struct.pack(">3i", *(round(65536 * number) for number in numbers))

    primaries = {
        b"r": (0.60974, 0.31111, 0.01947),
        b"g": (0.20528, 0.62567, 0.06087),
        b"b": (0.14919, 0.06322, 0.74457),
    }
    tags = {b"wtpt": xyz(0.9642, 1, 0.8249), b"kTRC": curve}
    if space == b"RGB ":
        tags |= {k + b"XYZ": xyz(*numbers) for k, numbers in primaries.items()} | {k + b"TRC": curve for k in primaries}
    table, body = struct.pack(">I", len(tags)), b""
    for name, content in tags.items():
        table += struct.pack(">4sII", name, 132 + 12 * len(tags) + len(body), len(content))
        body += content + b"\0" * (-len(content) % 4)
    head = struct.pack(">I4xI4s4s4s12x4s", 128 + len(table + body), 0x02100000, b"mntr", space, b"XYZ ", b"acsp")
    return head.ljust(68, b"\0") + tags[b"wtpt"][8:].ljust(60, b"\0") + table + body


ADOBE_RGB = icc_profile(b"curv\0\0\0\0" + struct.pack(">IH", 1, 563))
