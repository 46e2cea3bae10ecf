"""Taking a flat background off a result, so that it can stand on any other.

A pixel on an edge is a mixture, C = α F + (1 − α) B (Smith and Blinn, "Blue Screen Matting"). The background B is
known. The foreground F is taken from the top of the edge's slope, and α is then the projection of C − B on F − B.
"""

import math
from dataclasses import dataclass
from itertools import product

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, Picture
from erdlite.colour.background import Background
from erdlite.edges.filters import extreme, gaussian
from erdlite.edges.neighbours import RING, label_graph, label_pieces
from erdlite.pixels import has_alpha
from erdlite.steps import Step, Steps
from erdlite.view import Model, View

GUIDE_SAMPLES = 1_000_000  #: resource limit: the guide has up to 3×3 samples a pixel while it stays under this
RINGING = 0.15  #: of an edge's contrast; a narrow mark beside it that is fainter is the codec's or the kernel's ringing
RINGING_REACH = 4  #: source pixels; half of a JPEG block
PLATEAU = 0.12  #: an edge ends where its slope has fallen to this share of its steepest; tuned on blurred logos
LONGEST_SLOPE = 48  #: resource limit, in samples: the widest soft edge or shadow that is unmixed
FILL_REACH = 5  #: source pixels; the flat part of a fill comes this near to the background, across its edge
FAINT = 40.0  #: levels; haze is no further than this from a darkened background; tuned on JPEG logos
HAZE_SLOPE = 16.0  #: levels a pixel; a steeper slope is the edge of a shape; tuned on drop shadows
ALPHA_MARGIN = 0.04  #: an alpha within this of 0 or 1 is noise, and is made exact


@dataclass(frozen=True, eq=False)
class Guide:
    """What is known round each of a few samples a pixel, so that any view can be matted by itself."""

    foreground: Picture  #: F − B: the colour at the top of the slope that the sample is on or beside
    solid: Mask  #: the samples that are wholly foreground
    empty: Mask  #: those that are wholly background
    factor: int


def guide_steps(model: Model, background: Background) -> Steps[Guide]:
    factor = min(max(int(math.sqrt(GUIDE_SAMPLES / math.prod(model.size))), 1), 3)
    view, bands = View.scaled(model.size, factor), []
    for band in view.bands(1 << 19):
        bands.append(model.paint(band).clip(0, 255) - background.colour.astype(np.float32))
        yield Step("Background", 0.8 * (band.top + band.height) / view.height)
    offsets = np.concatenate(bands)
    contrast = np.abs(offsets).max(axis=2)

    marked = contrast > background.tolerance
    wide = extreme(extreme(marked, 2 * factor, np.minimum), 2 * factor, np.maximum)
    empty = ~marked | (~wide & (contrast < RINGING * extreme(contrast, RINGING_REACH * factor, np.maximum)))
    filled = _find_fills(contrast, empty, background.tolerance, factor)
    haze = _find_haze(offsets, contrast, empty, ~filled, background, factor)
    tops, on_slope = _climb(contrast, empty | haze)
    foreground = offsets.reshape(-1, offsets.shape[2])[tops]
    # Haze is the least amount of the strongest colour that gives it, so a grey shadow is black with little alpha.
    room = np.maximum(np.where(offsets[haze] < 0, background.colour, 255 - background.colour), 128)
    foreground[haze] = offsets[haze] / (np.abs(offsets[haze]) / room).max(axis=1, keepdims=True)
    return Guide(foreground, ~empty & ~haze & ~on_slope, empty, factor)


def _find_fills(contrast: Floats, empty: Mask, tolerance: float, factor: int) -> Mask:
    """The flat areas that reach the background, with their rims. The flat middle of a shadow is further from it."""
    spread = extreme(contrast, 2 * factor, np.maximum) - extreme(contrast, 2 * factor, np.minimum)
    level = (spread < tolerance) & (contrast > 2 * tolerance)
    pieces = label_pieces(level)
    level[level] = np.isin(pieces, pieces[extreme(empty, FILL_REACH * factor, np.maximum)[level]])
    filled: Mask = 3 * contrast > extreme(np.where(level, contrast, np.inf), 3 * factor, np.minimum)
    return filled


def _find_haze(
    offsets: Picture, contrast: Floats, empty: Mask, allowed: Mask, background: Background, factor: int
) -> Mask:
    """Shadows and faint stains: those of the `allowed` samples that join the background with no strong edge."""
    darkening = (offsets @ background.colour / (background.colour @ background.colour + 1e-6)).clip(None, 0)
    tint = np.abs(offsets - (darkening[..., None] * background.colour).astype(np.float32)).max(axis=2)
    passable = (empty | ((tint < FAINT) & allowed)).ravel()

    levels, number = gaussian(contrast, (factor - 1) / 2).ravel(), np.arange(contrast.size).reshape(contrast.shape)
    links = []
    for one, other in ((number[:, :-1], number[:, 1:]), (number[:-1], number[1:])):
        gentle = np.abs(levels[one] - levels[other]) < HAZE_SLOPE / factor
        gentle |= np.maximum(levels[one], levels[other]) < FAINT
        gentle &= passable[one] & passable[other] & ~(empty.flat[one] & empty.flat[other])
        links.append(np.stack([one[gentle], other[gentle]]))
    part = label_graph(contrast.size, *np.concatenate(links, axis=1))
    fades = np.zeros(contrast.size, np.bool_)
    fades[part[empty.ravel()]] = True
    return fades[part].reshape(contrast.shape) & ~empty


def _climb(contrast: Floats, empty: Mask) -> tuple[Ints, Mask]:
    """Walk uphill from the background. Returns the flat index of each sample's top, and which samples are below one."""
    height, width = contrast.shape
    levels, is_empty = contrast.ravel(), empty.ravel()
    uphill, reached = np.arange(levels.size), is_empty.copy()
    front = np.flatnonzero(empty & extreme(~empty, 1, np.maximum))
    steepest = np.zeros(levels.size, np.float32)
    across, down = np.array(RING).T[..., None]
    for _ in range(LONGEST_SLOPE):
        rows, columns = np.divmod(front, width)
        near = (rows + down).clip(0, height - 1) * width + (columns + across).clip(0, width - 1)
        rises = np.where(is_empty[near], 0, levels[near] - levels[front]) / np.hypot(across, down)
        slope = rises.max(axis=0, initial=0)
        rising = slope > PLATEAU * steepest[front]
        uphill[front[rising]] = near[rises.argmax(axis=0), np.arange(len(front))][rising]
        onward = (rises > slope / 2) & rising & ~reached[near]
        np.maximum.at(steepest, near[onward], np.broadcast_to(np.maximum(slope, steepest[front]), near.shape)[onward])
        front = np.unique(near[onward])
        reached[front] = True
        if not len(front):
            break
    on_slope = uphill != np.arange(levels.size)
    while not np.array_equal(higher := uphill[uphill], uphill):
        uphill = higher
    return uphill.reshape(height, width), on_slope.reshape(height, width)


@dataclass(frozen=True, eq=False)
class Matted:
    """A model without its background. It always paints an alpha channel. Views must be upright."""

    model: Model
    background: Background
    guide: Guide

    @property
    def size(self) -> tuple[int, int]:
        return self.model.size

    def paint(self, view: View) -> Picture:
        picture, guide = self.model.paint(view).clip(0, 255), self.guide
        x, y = ((axis + 0.5) * guide.factor - 0.5 for axis in view.source_axes())
        around = list(product(either_side(y, guide.solid.shape[0]), either_side(x, guide.solid.shape[1])))
        solid, empty = (
            np.all([mask[rows][:, columns] for rows, columns in around], 0) for mask in (guide.solid, guide.empty)
        )
        alpha = solid.astype(np.float32)
        down, across = edge = np.nonzero(~solid & ~empty)

        # Where two colours meet the background, the foreground is the one whose mixtures come nearest to the pixel.
        offsets = picture[edge] - self.background.colour
        candidates = np.stack([guide.foreground[rows[down], columns[across]] for rows, columns in around])
        strengths = np.einsum("knc,knc->kn", candidates, candidates) + 1e-6
        shares = (np.einsum("knc,nc->kn", candidates, offsets) / strengths).clip(0, 1)
        misses = np.linalg.norm(offsets - shares[..., None] * candidates, axis=2)
        misses[np.stack([guide.empty[rows[down], columns[across]] for rows, columns in around])] = np.inf
        best = misses.argmin(axis=0), np.arange(len(offsets))
        share, foreground = shares[best], candidates[best]
        alpha[edge] = ((share - ALPHA_MARGIN) / (1 - 2 * ALPHA_MARGIN)).clip(0, 1)
        # What the mixture leaves unexplained is kept in the solid part, and fades with it.
        picture[edge] = picture[edge] + (1 - share[:, None]) * foreground

        picture *= alpha[..., None]
        return picture if has_alpha(picture) else np.dstack([picture, 255 * alpha])


def either_side(places: Floats, length: int) -> tuple[Ints, Ints]:
    """The whole numbers below and above each place, from 0 to `length` − 1."""
    below = np.floor(places).astype(np.intp)
    return below.clip(0, length - 1), (below + 1).clip(0, length - 1)
