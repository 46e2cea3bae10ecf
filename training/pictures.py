"""The grey pictures that SRCNN learns from: random drawings, collages and a few photographs.

None is a picture that the method is scored on, and none is a sample of the studio or a picture of the course.
"""

import string
from collections.abc import Iterator

import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont
from skimage import data

from erdlite.arrays import Floats

SIDE = 240  #: of a drawn picture, in pixels; a multiple of every factor
SUPERSAMPLING = 4  #: shapes are drawn this many times too large, and then reduced, to smooth their edges
DRAWINGS = 150
COLLAGES = 150
#: The photographs of scikit-image's data that are CC0 or in the public domain, less those that erdlite shows.
PHOTOGRAPHS = ("cat", "rocket", "brick", "grass", "gravel", "text")
PHOTOGRAPH_SCALES = (1.0, 0.8, 0.65, 0.5)


def training_pictures(rng: np.random.Generator) -> Iterator[Floats]:
    """Every picture, as a (height, width) array of 0-255."""
    photographs = [Image.fromarray(getattr(data, name)()).convert("L") for name in PHOTOGRAPHS]
    for photograph in photographs:
        for scale in PHOTOGRAPH_SCALES:
            size = round(photograph.width * scale), round(photograph.height * scale)
            yield np.asarray(photograph.resize(size, Image.Resampling.LANCZOS), np.float32)
    for _ in range(DRAWINGS):
        yield drawing(rng)
    for _ in range(COLLAGES):
        yield collage(photographs, rng)


def drawing(rng: np.random.Generator) -> Floats:
    """Something like clip art: flat shapes, some with outlines, and lines and lettering."""
    side = SIDE * SUPERSAMPLING
    canvas = Image.new("L", (side, side), _ink(rng))
    pen = ImageDraw.Draw(canvas)
    for _ in range(rng.integers(8, 30)):
        points = _outline(rng, rng.uniform(0, side, 2), side * _log_uniform(rng, 0.03, 0.5))
        width = round(SUPERSAMPLING * _log_uniform(rng, 1.5, 12))
        kind = rng.choice(["shape", "outlined shape", "line", "word"], p=[0.45, 0.3, 0.17, 0.08])
        if kind == "word":
            word = "".join(rng.choice(list(string.ascii_letters + string.digits), 8))
            font = ImageFont.load_default(SUPERSAMPLING * _log_uniform(rng, 20, 100))
            pen.text(points[0], word, _ink(rng), font, "mm", stroke_width=int(rng.integers(SUPERSAMPLING)))
        elif kind == "line":
            pen.line(points[: len(points) // 2 + 1], _ink(rng), width, "curve")
        else:
            pen.polygon(points, _ink(rng))
            if kind == "outlined shape":
                pen.line(points + points[:2], _ink(rng), width, "curve")
    return np.asarray(canvas.reduce(SUPERSAMPLING), np.float32)


def collage(photographs: list[Image.Image], rng: np.random.Generator) -> Floats:
    """Something like a photograph: textured shapes of all sizes that hide each other, seen through a soft lens.

    This is the "dead leaves" model of natural pictures.
    """
    side = SIDE * SUPERSAMPLING
    canvas = _texture(photographs, (side, side), rng)
    count = round(_log_uniform(rng, 30, 500))
    # The n-th largest shape has a radius in proportion to 1/√n, so the picture looks alike at every scale.
    for rank in rng.permutation(count):
        radius = 0.4 * side / np.sqrt(rank + 1)
        mask = Image.new("L", (2 * round(radius),) * 2)
        ImageDraw.Draw(mask).polygon(_outline(rng, np.full(2, radius), radius), 255)
        left, top = (round(centre - radius) for centre in rng.uniform(0, side, 2))
        canvas.paste(_texture(photographs, mask.size, rng), (left, top), mask)
    lens = ImageFilter.GaussianBlur(SUPERSAMPLING * rng.uniform(0.1, 0.9))
    return np.asarray(canvas.filter(lens).reduce(SUPERSAMPLING), np.float32)


def _outline(rng: np.random.Generator, centre: Floats, radius: float) -> list[tuple[float, float]]:
    """The corners of a random rectangle, polygon or smooth blob that lies within a circle."""
    kind = rng.choice(["rectangle", "polygon", "blob"], p=[0.2, 0.25, 0.55])
    if kind == "rectangle":
        points = np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j])
    elif kind == "polygon":
        corners = rng.integers(3, 8)
        points = rng.uniform(0.4, 1, corners) * np.exp(2j * np.pi * np.sort(rng.random(corners)))
    else:
        angles, waves = np.linspace(0, 2 * np.pi, 120, endpoint=False), np.arange(2, 6)[:, None]
        ripples = rng.normal(0, 0.3, waves.shape) / waves * np.cos(waves * angles + rng.uniform(0, 7, waves.shape))
        points = np.exp(ripples.sum(axis=0) + 1j * angles)
    points = points.real + 1j * points.imag * _log_uniform(rng, 0.12, 1)
    upright = kind == "rectangle" and rng.random() < 0.5
    points *= radius / np.abs(points).max() * (1 if upright else np.exp(2j * np.pi * rng.random()))
    return [(float(centre[0] + point.real), float(centre[1] + point.imag)) for point in points]


def _texture(photographs: list[Image.Image], size: tuple[int, int], rng: np.random.Generator) -> Image.Image:
    """A part of a photograph, stretched to the size, with a random brightness and contrast."""
    photograph = photographs[rng.integers(len(photographs))]
    span = min(size[0] / SUPERSAMPLING * _log_uniform(rng, 0.4, 1.5), min(photograph.size))
    left, top = (rng.uniform(0, length - span) for length in photograph.size)
    box = left, top, left + span, top + span
    part = np.asarray(photograph.resize(size, Image.Resampling.BICUBIC, box), np.float32)
    shaded = rng.uniform(20, 235) + (part - part.mean()) * rng.uniform(0, 0.9)
    return Image.fromarray(np.clip(shaded, 0, 255).astype(np.uint8))


def _ink(rng: np.random.Generator) -> int:
    """A grey level. Black and white are as common as in drawings."""
    return int(np.clip(rng.uniform(-50, 305), 0, 255))


def _log_uniform(rng: np.random.Generator, low: float, high: float) -> float:
    return float(low * (high / low) ** rng.random())
