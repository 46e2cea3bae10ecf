"""Making a test from any image, as in section 6.2.1 of the thesis: reduce it, and keep it as the answer."""

import math

from erdlite.arrays import Array
from erdlite.errors import ErdliteError
from erdlite.pixels import to_picture
from erdlite.render.resample import resize


def make_pair(image: Array, factor: float) -> tuple[Array, Array]:
    """Return the truth and its reduction by pixel mixing, both in the image's own format.

    The truth loses the few last rows and columns that fill no small pixel, so enlarging by `factor` gives its size.

    >>> import numpy as np
    >>> truth, small = make_pair(np.array([[0, 40, 9], [80, 120, 9]], np.uint8), 2)
    >>> truth.tolist(), small.tolist()
    ([[0, 40], [80, 120]], [[60]])
    """
    check_factor(factor)
    picture, pixel_format = to_picture(image)
    height, width = (math.floor(side / factor + 1e-9) for side in image.shape[:2])
    if not width or not height:
        raise ErdliteError(f"an image of {image.shape[1]}×{image.shape[0]} pixels is too small to reduce by {factor:g}")
    kept = slice(round(height * factor)), slice(round(width * factor))
    return image[kept], pixel_format.restore(resize(picture[kept], width, height, "area"))


def check_factor(factor: float) -> None:
    if not 1 <= factor < math.inf:
        raise ErdliteError(f"a test reduces and then enlarges, so its factor must be at least 1, not {factor:g}")
