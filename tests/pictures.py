"""Small pictures for the tests of the studio, and of its Python side."""

import io

import numpy as np
from PIL import Image, ImageDraw


def badge(size=(48, 36), colour=(220, 40, 40), ground=(255, 255, 255)):
    """A disc and a dark triangle with smooth edges. A `ground` with four numbers gives it alpha."""
    width, height = (8 * side for side in size)
    image = Image.new("RGBA" if len(ground) == 4 else "RGB", (width, height), ground)
    pen = ImageDraw.Draw(image)
    pen.circle((width / 2, height / 2), 0.35 * min(width, height), colour)
    pen.polygon([(0.05 * width, 0.9 * height), (0.3 * width, 0.95 * height), (0.1 * width, 0.5 * height)], (20, 30, 90))
    return np.array(image.reduce(8))


def encoded(pixels, kind="PNG", **settings):
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, kind, **settings)
    return file.getvalue()


def decoded(content):
    return np.array(Image.open(io.BytesIO(content)))
