"""Inks: the two colours of which the pixels of a neighbourhood are mixtures, where two are enough.

In colour space such pixels lie on a segment, and the inks are its ends. A thin stroke fills no pixel, so its end
falls short; it is carried on to the strongest colour that is found on the same line nearby.
"""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, Picture
from erdlite.edges.filters import channel_mean, correlate, differences, extreme, gaussian, separable
from erdlite.fit.observation import Observation

REACH = 2  #: of a neighbourhood, in pixels
FLAT, FLAT_GRAIN = 6.0, 3.0  #: 3×3 pixels within so many levels, plus so many times the grain, are a plateau
LEAST_CONTRAST = 24.0  #: in levels, between two inks
ASIDE, ASIDE_SHARE = 2.0, 0.04  #: how far a mixture may be from the segment: in levels, plus a share of its length
STRIDES = (3, 6, 12, 24, 4)  #: a stronger ink is looked for at these distances in turn, so it can come from afar
FURTHEST = 2.0  #: a segment grows by this factor at most, so a pale line beside black letters stays pale
FEWEST = 5  #: thin pixels in a square of 7. Fewer are only the tip of a corner
AROUND = 3  #: fine detail takes in so many pixels round it
#: Each objection to two inks is averaged over the edges within about `WIDE` pixels, and is allowed this much:
WIDE, SHADING, THIRD_COLOUR, NO_PLATEAU = 4.0, 0.045, 0.02, 0.5
CRISP = 0.35  #: a mixed pixel on a sharp edge differs from a neighbour by this share of the contrast, or more
FILLS = 1.2  #: a pixel is taken to be full if its ink adds up to so many pixels, both across and down
LARGE, DENSE = 160**2, 0.7  #: in a larger picture, only so dense a patch is worth the work, and not a stray tip
BATCH = 2000  #: so many neighbourhoods stay in the processor's cache
TIE_BREAK = np.array([0.3, 0.59, 0.11, 0.05], np.float32)  #: weights that say which of two colours is the lighter


@dataclass(frozen=True, eq=False)
class Inks:
    """Rasters of the picture's size."""

    dark: Picture
    light: Picture
    coverage: Floats  #: the share of each pixel that the light ink covers
    fine: Mask  #: where two inks explain the pixels, and one of them is too thin to show a plateau
    known: Mask  #: the part of that where both inks fill a pixel somewhere. A hairline is stronger than it seems


def find_inks(observation: Observation, solid: Mask) -> Inks | None:
    """None if no part of the picture is fine detail in two inks. `solid` pixels are known to hold one colour."""
    picture, shape = observation.picture, observation.grain.shape
    spread = np.max(extreme(picture, 1, np.maximum).T - extreme(picture, 1, np.minimum).T, axis=0).T
    plateau = extreme(spread < FLAT + FLAT_GRAIN * observation.grain, 1, np.maximum) | solid
    pixels = np.flatnonzero(extreme(~plateau, REACH, np.maximum))

    def raster(known: Mask) -> Mask:
        whole = np.zeros(plateau.size, np.bool_)
        whole[pixels] = known
        return whole.reshape(shape)

    planes = np.ascontiguousarray(picture.reshape(plateau.size, -1).T)
    down, across = np.mgrid[-REACH : REACH + 1, -REACH : REACH + 1].reshape(2, -1)
    batches = np.array_split(pixels, len(pixels) // BATCH + 1)
    found = [_segments(planes, _shifted(batch, down, across, shape)) for batch in batches]
    ends, aside = (np.concatenate(parts, axis=-1) for parts in zip(*found, strict=True))
    lengths = np.sqrt(((planes[:, ends[1]] - planes[:, ends[0]]) ** 2).mean(axis=0))
    strong = raster(lengths > LEAST_CONTRAST)
    mixed = strong & raster(aside < ASIDE + 2 * observation.grain.ravel()[pixels] + ASIDE_SHARE * lengths)
    thin = mixed & ~plateau & raster(~plateau.ravel()[ends[0]] | ~plateau.ravel()[ends[1]])
    thin &= separable(thin, np.ones(7), np.ones(7)) >= FEWEST
    fine = mixed & extreme(thin, AROUND, np.maximum)
    if not fine.any():
        return None

    sources = np.tile(np.arange(plateau.size), (2, 1))  # the pixel that each ink is taken from
    sources[:, pixels] = ends
    _strengthen(sources, planes, np.flatnonzero(fine), plateau)
    dark, light = picture.reshape(plateau.size, -1)[sources].reshape(2, *picture.shape)
    contrast = np.sqrt(channel_mean((light - dark) ** 2))
    coverage = _coverage(picture, dark, light, contrast)

    # Shading, and a third colour between the two, lie on the segment too. Taken for coverage, they would be hatched.
    partial = 4 * coverage * (1 - coverage) * strong
    objections = partial * np.maximum(1 - _steepness(picture) / (CRISP * contrast + 1), 0) / SHADING
    objections += np.where(plateau, (partial > 0.3) & ~solid, strong & ~mixed) / THIRD_COLOUR
    objections += (fine & ~plateau.ravel()[sources].any(axis=0).reshape(shape)) / NO_PLATEAU
    allowed = gaussian(objections - ~plateau, WIDE, truncate=2) < 1e-3
    fine &= extreme(extreme(allowed & (fine | plateau), REACH, np.minimum), REACH, np.maximum)
    fine &= ~extreme(solid & (partial > 0.3), 1, np.maximum)  # a grey rule beside black letters
    if fine.size > LARGE:
        fine &= extreme(gaussian(fine, WIDE, truncate=2) > DENSE, int(2 * WIDE), np.maximum)
    known = fine.copy()
    for share, source in zip((1 - coverage, coverage), sources, strict=True):
        widths = np.minimum(correlate(share, (1, 1, 1), 0), correlate(share, (1, 1, 1), 1))
        known &= (plateau | (widths > FILLS)).ravel()[source].reshape(shape)
    return Inks(dark, light, coverage, fine, known) if fine.any() else None


def _coverage(picture: Picture, dark: Picture, light: Picture, contrast: Floats) -> Floats:
    """A flat pixel has one ink, which is the light one if it is lighter than the middle of what lies round it."""
    shares = np.clip(channel_mean((picture - dark) * (light - dark)) / np.maximum(contrast, FLAT) ** 2, 0, 1)
    lightness = picture @ TIE_BREAK[: picture.shape[2]]
    is_light = 2 * lightness > extreme(lightness, 5, np.minimum) + extreme(lightness, 5, np.maximum)
    return np.where(contrast > FLAT, shares, is_light)


def _steepness(picture: Picture) -> Floats:
    """The length of the gradient, from the greater step on each axis."""
    across, down = ((steps**2).mean(axis=0) for steps in differences(picture.transpose(2, 0, 1)))
    steepness: Floats = np.sqrt(np.maximum(across[:, 1:], across[:, :-1]) + np.maximum(down[1:], down[:-1]))
    return steepness


def _shifted(pixels: Ints, down: Ints, across: Ints, shape: tuple[int, ...]) -> Ints:
    """(shifts, pixels): the neighbours of numbered pixels, kept within the picture."""
    rows, columns = np.divmod(pixels, shape[1])
    row_starts = np.clip(np.arange(shape[0]) + down[:, None], 0, shape[0] - 1) * shape[1]
    in_row = np.clip(np.arange(shape[1]) + across[:, None], 0, shape[1] - 1)
    neighbours: Ints = row_starts.take(rows, axis=1) + in_row.take(columns, axis=1)
    return neighbours


def _segments(planes: Floats, near: Ints) -> tuple[Ints, Floats]:
    """The two pixels of each neighbourhood that differ most, the darker first, and how far the rest stray from the
    line between their colours. The pixel furthest from any one is an end, and the furthest from that is the other.
    """
    colours, each = planes.take(near, axis=1), np.arange(near.shape[1])
    first = near[((colours - colours[:, len(near) // 2, None]) ** 2).sum(axis=0).argmax(axis=0), each]
    colours -= planes[:, None, first]
    squares = (colours**2).sum(axis=0)
    second = near[squares.argmax(axis=0), each]
    span = planes[:, second] - planes[:, first]
    aside = squares - (colours * span[:, None]).sum(axis=0) ** 2 / np.maximum((span**2).sum(axis=0), 1e-6)
    ends = np.where(TIE_BREAK[: len(planes)] @ span > 0, [first, second], [second, first])
    return ends, np.sqrt(np.maximum(aside.max(axis=0), 0) / len(planes))


def _strengthen(sources: Ints, planes: Floats, pixels: Ints, plateau: Mask) -> None:
    """Move each ink that is no plateau's on along its segment, to a neighbour's: the first that is a plateau's, or
    else the furthest.
    """
    own = sources[:, pixels]
    down, across = np.array([[-1, -1, -1, 0, 0, 0, 1, 1, 1], [-1, 0, 1, -1, 0, 1, -1, 0, 1]])
    for side in (0, 1):
        for stride in STRIDES:
            unsure = ~plateau.ravel()[sources[side, pixels]]
            here, base = pixels[unsure], planes[:, own[1 - side, unsure]]
            span = planes[:, own[side, unsure]] - base
            offered = sources[side, _shifted(here, stride * down, stride * across, plateau.shape)]
            colours, squares = planes.take(offered, axis=1) - base[:, None], (span**2).sum(axis=0)
            along = (colours * span[:, None]).sum(axis=0) / squares
            aside = np.sqrt(np.maximum((colours**2).sum(axis=0) - along**2 * squares, 0) / len(planes))
            fits = (aside < along * (ASIDE + ASIDE_SHARE * np.sqrt(squares / len(planes)))) & (along < FURTHEST)
            merits = np.where(plateau.ravel()[offered] & (along > 0.98), 2 * FURTHEST + 1 - along, along)
            sources[side, here] = offered[(merits * fits).argmax(axis=0), np.arange(len(here))]
