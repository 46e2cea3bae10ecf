"""Telling drawings from photos: beside a drawing's edges the colour is flat, and beside a photo's it is not."""

import numpy as np

from erdlite.arrays import Floats
from erdlite.pixels import LIGHTNESS

CELL = 10  #: the side of the squares that are judged, in pixels
# The rest were tuned on drawings, comic art and photos, clean and as JPEG.
FLAT_SHARE = 0.3  #: a cell is flat if this share of its pixels have one colour, or lie in one even gradient
TOLERANCE = 0.003  #: by how much those may differ, as a share of the cell's contrast
NOISE_TOLERANCE = 0.02  #: and by how much more under a level of noise. It grows as the power 0.4 of the noise
SMALL_AREA = 60**2  #: in pixels. A smaller picture has little room for flat areas, and is seldom a photo
SHARP_BEND = 15.0  #: in levels: a cell whose sharpest second differences are this large has its full vote
ROUNDING_BEND = 1.5  #: in levels: rounding a gradient to 8 bits leaves second differences up to this
DRAWN_SHARE = 0.22  #: a picture is a drawing if more than this share of the votes are for flat cells
NOISY_DRAWN_SHARE = 0.31  #: or this share under noise, since a codec flattens parts of a photo too


def vote_by_cell(cells: Floats, noise: float, area: int) -> Floats:
    """From −1 for a photo to 1 for a drawing, for each of (..., CELL, CELL, channels) cells of a picture of `area`.

    A cell with no edge says little either way. The votes are weighted so that they add up to 0 for a picture that is
    on the border between the two.
    """
    share = FLAT_SHARE / (1 + 0.3 * min(SMALL_AREA / area, 2) ** 2)
    grey = cells @ LIGHTNESS[: cells.shape[-1]]
    middle = grey[..., 1:-1, 1:-1]
    across, down = grey[..., 1:-1, 2:] + grey[..., 1:-1, :-2], grey[..., 2:, 1:-1] + grey[..., :-2, 1:-1]
    bends = np.sort((np.abs(across / 2 - middle) + np.abs(down / 2 - middle)).reshape(*grey.shape[:-2], -1))
    levels, count = np.sort(grey.reshape(*grey.shape[:-2], -1)), round(share * CELL**2)
    spread = (levels[..., count:] - levels[..., :-count]).min(axis=-1)
    unevenness = np.minimum(spread, 4 * bends[..., round(share * bends.shape[-1])])
    allowed = (
        (TOLERANCE + NOISE_TOLERANCE * noise**0.4)
        * (1 + 0.3 * min(SMALL_AREA / area, 2) ** 2)
        * (levels[..., -3] - levels[..., 2])
    )
    flat = 1 / (1 + (unevenness / (allowed + 1e-3)) ** 2)
    weights = np.clip((bends[..., -4] - ROUNDING_BEND) / SHARP_BEND, 0, 1) ** 2
    # A soft photo has no sharp cell, so texture of any strength counts a little against a drawing.
    votes: Floats = weights * (flat - (NOISY_DRAWN_SHARE if noise else DRAWN_SHARE)) - 0.05 * np.clip(
        bends[..., bends.shape[-1] // 2] - 0.8, 0, 1
    )
    return votes


def cut_cells(picture: Floats, stride: int = CELL) -> Floats:
    """(rows, columns, CELL, CELL, channels), which start `stride` pixels apart. The last ones end at the frame."""
    if min(picture.shape[:2]) < CELL:
        picture = np.pad(picture, [*((0, max(CELL - length, 0)) for length in picture.shape[:2]), (0, 0)], "symmetric")
    rows, columns = (
        np.minimum(np.arange(0, length, stride), length - CELL)[:, None] + np.arange(CELL)
        for length in picture.shape[:2]
    )
    cells: Floats = picture[rows[:, None, :, None], columns[:, None]]
    return cells
