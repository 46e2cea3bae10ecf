"""A drawing in five flat colours, on which every fault of an enlargement can be seen and counted."""

from functools import cache

import numpy as np
from PIL import Image, ImageDraw

from erdlite.arrays import Mask, Picture

SIDE = 96
COLOURS = {
    "paper": (250, 236, 200),
    "disc": (220, 60, 50),
    "star": (30, 70, 150),
    "tile": (20, 120, 90),
    "dot": (60, 40, 60),
}
FINE = 12  #: samples along each side of a pixel


@cache
def draw_shapes(factor: int) -> Picture:
    """The drawing with `factor` × 96 pixels along a side."""
    image = Image.new("RGB", (SIDE * FINE, SIDE * FINE), COLOURS["paper"])
    pen = ImageDraw.Draw(image)
    angles, radii = np.arange(10) * np.pi / 5 - 1.3, np.tile([26, 12], 5)
    star = np.stack([64 + radii * np.cos(angles), 62 + radii * np.sin(angles)], axis=1)
    pen.ellipse([FINE * each for each in (8, 8, 46, 46)], COLOURS["disc"])
    pen.ellipse([FINE * each for each in (68, 12, 80, 24)], COLOURS["dot"])
    pen.polygon((FINE * star).ravel().tolist(), COLOURS["star"])
    pen.polygon([FINE * each for each in (8, 60, 30, 54, 36, 82, 13, 88)], COLOURS["tile"])
    return np.asarray(image.reduce(FINE // factor), np.float32)


def coloured(picture: Picture, name: str) -> Mask:
    """The pixels that are within ten levels of one of the drawing's colours."""
    red, green, blue = (np.abs(picture[..., channel] - level) <= 10 for channel, level in enumerate(COLOURS[name]))
    near: Mask = red & green & blue
    return near


def smudged(picture: Picture) -> float:
    """The percentage of the pixels that have none of the drawing's colours."""
    return 100 - 100 * sum(float(coloured(picture, name).mean()) for name in COLOURS)
