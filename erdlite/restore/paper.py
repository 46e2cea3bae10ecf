"""Ink on paper: evening out the light that fell on the page, and removing the paper's grain.

The picture is modelled as light × reflectance. The light, with the paper's own colour, is what a morphological closing
leaves of a reduced copy, since that removes narrow marks and keeps the edges of shadows. Dividing by it makes the paper
white and leaves each pen's colour as it would be on white.
"""

import math
from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Mask, Picture
from erdlite.edges.filters import channel_mean, extreme, gaussian
from erdlite.edges.neighbours import label_pieces
from erdlite.pixels import has_alpha
from erdlite.render.resample import resample, resize
from erdlite.view import View

WORKING_SIDE = 400  #: resource limit: the longest side of the copy that the light is found on, in cells
# These are tuned on scans and photos of pages.
CLOSING_REACH = 7  #: cells; narrower marks than twice this are removed by the closing
DARKNESS_LEVELS = 0.85, 0.7, 0.55, 0.4, 0.25  #: shares of the brightest paper, below which solid ink is looked for
EDGE_RATIO = 0.8  #: light that falls to this share within three cells is at the edge of ink, and not of a shadow
WRITTEN_SHARE = 0.01  #: a dark area with more of its own marks than this is paper in a hard shadow
GRAIN_MARGIN = 5.0  #: standard deviations of the grain at which a mark is fully kept
LEAST_MARK = 0.08  #: and the least darkness at which it is, where black is 1
STAIR_BLUR = 0.8  #: pixels; the least blur that takes the stairs out of a 1-bit scan
BAND_ROWS = 256  #: resource limit: rows that are evened at once


@dataclass(frozen=True, eq=False)
class Paper:
    light: Floats  #: (rows, columns, channels) of a reduced grid: the colour of the bare paper there
    bilevel: bool  #: whether the scanner kept only black and white, which leaves stairs along the strokes
    grain: float  #: the standard deviation of its darkness, where black is 1

    @staticmethod
    def of(picture: Picture) -> "Paper":
        height, width, _ = picture.shape
        cell = math.ceil(max(width, height) / WORKING_SIDE)
        small = on_white(resize(picture, math.ceil(width / cell), math.ceil(height / cell), "area"))
        grey = gaussian(channel_mean(small), 0.6) + 1
        closed = extreme(extreme(grey, CLOSING_REACH, np.maximum), CLOSING_REACH, np.minimum)
        bare = ~_find_solid_ink(grey, closed)
        shading = _filled_in(closed[..., None], bare, 0.7)
        # The closing follows the lightest grains, and knows no colour. The bare paper corrects both.
        bare &= ~extreme(grey < 0.88 * shading[..., 0], 1, np.maximum)
        light = np.maximum(shading * _filled_in(small / shading, bare, 4), 8)

        rows = np.s_[:: max(height // 400, 1)]  # enough to measure the grain on
        darkness = _darkness(on_white(picture[rows]), resize(light, width, len(picture[rows]), "bilinear"))
        on_paper = resize(bare[..., None].astype(np.float32), width, len(darkness), "nearest")[..., 0] > 0
        # Nine in ten samples of Gaussian noise are under 1.28 deviations. This holds if paper is clipped to white.
        bilevel = np.mean((darkness > 0.2) & (darkness < 0.8)) < 0.01 * np.mean(darkness > 0.2)
        return Paper(light, bool(bilevel), float(np.quantile(darkness[on_paper], 0.9)) / 1.28 if on_paper.any() else 0)

    def removed(self, picture: Picture) -> Picture:
        """The picture on pure white. Alpha is kept."""
        height, width, _ = picture.shape
        result, whole = picture.copy(), View.resized(self.light.shape[1::-1], width, height)
        threshold = max(GRAIN_MARGIN * self.grain, LEAST_MARK)
        for top in range(0, height, BAND_ROWS):
            first, stop = max(top - 8, 0), min(top + BAND_ROWS + 8, height)
            band, light = (
                on_white(picture[first:stop]),
                resample(self.light, whole.crop(0, first, width, stop - first), "bilinear"),
            )
            band = gaussian(band, STAIR_BLUR) if self.bilevel else band
            # A mark is kept with its soft edge, so the test is on the darkest place nearby.
            darkest = extreme(gaussian(_darkness(band, light), 0.5), 1, np.maximum)
            kept = gaussian((2 * darkest / threshold - 1).clip(0, 1), 0.5)[..., None]
            evened = 255 - kept * 255 * np.maximum(1 - band / light, 0)
            result[top : top + BAND_ROWS, :, : band.shape[2]] = evened[top - first : top - first + BAND_ROWS]
        if has_alpha(picture):
            result[..., :-1] = np.maximum(result[..., :-1] - (255 - picture[..., -1:]), 0)
        return result


def on_white(picture: Picture) -> Picture:
    """Without its alpha channel, if it has one."""
    return picture[..., :-1] + (255 - picture[..., -1:]) if has_alpha(picture) else picture


def _darkness(picture: Picture, light: Picture) -> Floats:
    return channel_mean(1 - picture / light)


def _find_solid_ink(grey: Floats, closed: Floats) -> Mask:
    """The areas of ink that are too wide for the closing to remove. Unlike shadows, they have sharp edges."""
    sharp = extreme(closed, 1, np.minimum) < EDGE_RATIO * extreme(closed, 1, np.maximum)
    written, solid = grey < 0.75 * closed, np.zeros(closed.shape, np.bool_)
    for share in DARKNESS_LEVELS:
        dark = closed < share * closed.max()
        pieces, rim = label_pieces(dark), extreme(~dark, 1, np.maximum)[dark]
        inked = np.bincount(pieces, rim & sharp[dark]) > np.bincount(pieces, rim) / 2
        inner = extreme(dark, CLOSING_REACH, np.minimum) & written
        inked &= np.bincount(pieces, inner[dark]) < WRITTEN_SHARE * np.bincount(pieces) + CLOSING_REACH**2
        solid[dark] |= inked[pieces]
    return extreme(solid, 2, np.maximum)


def _filled_in(values: Picture, known: Mask, sigma: float) -> Picture:
    """A blur of the known values, which reaches as far as it must: a pyramid of normalised convolutions."""
    if not known.any():
        return values
    weighted = np.dstack([values * known[..., None], known]).astype(np.float32)

    def spread(level: Picture) -> Picture:
        blurred = gaussian(level, sigma, truncate=3)
        rows, columns, _ = level.shape
        if blurred[..., -1].min() > 0.05 or rows * columns == 1:
            return np.asarray(blurred[..., :-1] / blurred[..., -1:])
        coarse = resize(spread(resize(level, -(-columns // 2), -(-rows // 2), "area")), columns, rows, "bilinear")
        return np.asarray((blurred[..., :-1] + 0.01 * coarse) / (blurred[..., -1:] + 0.01))

    return spread(weighted)
