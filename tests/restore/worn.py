"""A drawing with a known answer, and ways to wear it with Pillow."""

import io

import numpy as np
from PIL import Image

from erdlite.analysis.stages import analyse
from erdlite.steps import drain
from tests.fit.shapes import badge, draw

TRUTH = draw(badge, 96, 48, factor=4)
LARGE = Image.fromarray(TRUTH)
SMALL = LARGE.reduce(4)


def saved(image, kind, **settings):
    """The image as it is read back from a file."""
    stream = io.BytesIO()
    image.save(stream, kind, **settings)
    return Image.open(stream)


def picture(image):
    return np.atleast_3d(np.asarray(image.convert("RGB") if image.mode == "P" else image, np.float32))


def analysis(image, *args, **settings):
    return drain(analyse(picture(image), *args, **settings))


def wears(image, *args, **settings):
    (history,) = {region.history for region in analysis(image, *args, **settings).regions}
    return history.degradations


def names(image, *args, **settings):
    return [wear.name for wear in wears(image, *args, **settings)]
