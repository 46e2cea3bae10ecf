"""CCEM: a quadratic patch for each pixel that leans on the directions in which the image is straightest.

From Zhang, Zhang, Li and Cheng, "Cubic Surface Fitting to Image with Edges as Constraints". A pixel is the mean of
the scene over its square, both in the input and in the output. Equation numbers are the paper's.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Ints, Picture
from erdlite.raster.windows import cut, from_planes, paint_function, preview, to_planes
from erdlite.render.resample import mix_rows
from erdlite.steps import Layers, Step, Steps
from erdlite.view import View

DIRECTIONS = ((0, 1), (1, 1), (1, 0), (1, -1))  #: as (x, y), in the paper's order
POWERS = ((2, 0), (1, 1), (0, 2), (1, 0), (0, 1), (0, 0))  #: of u and v in a u² + b u v + c v² + d u + e v + f
BALANCE = 5.0  #: the paper's λ


@dataclass(frozen=True, eq=False)
class Patches:
    """CCEM's surface. Patches are cheap, so they are fitted only where a view needs them."""

    picture: Picture
    balance: float = BALANCE

    @property
    def size(self) -> tuple[int, int]:
        return self.picture.shape[1], self.picture.shape[0]

    def paint(self, view: View) -> Picture:
        return paint_function(self._integrate, self.size, view)

    def patches(self, columns: Ints, rows: Ints) -> Floats:
        """The coefficients of the pixels in these columns and rows, as (6, rows, columns, channels).

        A pixel on the frame lacks neighbours, so it continues the patch next to it, as in equation 13. That patch is
        raised or lowered until its mean is the pixel's own value.
        """
        x, y = (
            np.clip(index, 1, length - 2) if length > 2 else index
            for index, length in zip((columns, rows), self.size, strict=True)
        )
        left, top = int(x.min()) - 2, int(y.min()) - 2
        window = cut(self.picture, left, top, int(x.max()) + 3 - left, int(y.max()) + 3 - top)
        a, b, c, d, e, _ = fit_patches(window, self.balance)[:, y[:, None] - top, x - left]
        u, v = (columns - x)[:, None].astype(np.float32), (rows - y)[:, None, None].astype(np.float32)
        f = self.picture[rows[:, None], columns] - (a + c) / 12
        return np.stack([a, b, c, d + 2 * a * u + b * v, e + b * u + 2 * c * v, f])

    def _integrate(self, view: View) -> Picture:
        """Equation 12 averaged over each output pixel. Each term is a power of u times one of v, so the axes part."""
        (x, y), (kx, ky) = view.source_axes(), view.factors
        columns, across = _moments(x, 1 / kx, self.size[0])
        rows, down = _moments(y, 1 / ky, self.size[1])
        left, top = int(columns.min()), int(rows.min())
        patches = self.patches(np.arange(left, columns.max() + 1), np.arange(top, rows.max() + 1))
        # The rows are first stretched and gathered by their power of v. Then the three sums are mixed downwards.
        wide = np.zeros((3, view.width, patches.shape[1], patches.shape[3]), np.float32)
        for coefficient, (p, q) in zip(patches, POWERS, strict=True):
            wide[q] += mix_rows(coefficient.transpose(1, 0, 2), columns - left, across[p])
        constant, linear, square = (mix_rows(wide[q].transpose(1, 0, 2), rows - top, down[q]) for q in range(3))
        return constant + linear + square


def fit_surface(picture: Picture, *, balance: float = BALANCE) -> Steps[Patches]:
    """Make CCEM's model of a picture."""
    surface = Patches(picture, balance)

    def bends() -> Layers:
        planes = to_planes(picture)
        return Layers(error=np.max([np.abs(_bend(planes, x, y)).max(axis=0) for x, y in DIRECTIONS], axis=0))

    def unblended() -> Layers:
        view = preview(surface.size, 8)
        return Layers(image=np.concatenate([_own_patches(surface, band) for band in view.bands(1 << 18)]))

    def blended() -> Layers:
        return Layers(image=surface.paint(preview(surface.size, 4)))

    yield Step(
        "Bends",
        0.3,
        "The colour changes abruptly at the marked pixels. There, neighbours across the edge will count "
        "less than those along it.",
        bends,
    )
    yield Step(
        "Patches", 0.6, "Each pixel becomes a patch of smooth shading whose average is the pixel's colour.", unblended
    )
    yield Step("Surface", 1.0, "Neighbouring patches fade into each other, which hides the seams.", blended)
    return surface


def fit_patches(picture: Picture, balance: float = BALANCE) -> Floats:
    """The coefficients a to f of each pixel's patch, as (6, height, width, channels). See `POWERS`."""
    planes = to_planes(picture).astype(np.float64)
    slopes = [(_shift(planes, x, y) - _shift(planes, -x, -y)) / 2 for x, y in DIRECTIONS]
    bends, weights = weigh_directions(planes)
    d, e = _fit_slope(slopes, weights)

    # Equation 11. Along each direction three things speak for the patch's bend: the pixel's own bend, and what is
    # needed to reach the neighbour ahead and the one behind. Their squared errors add up to one, about their mean.
    wanted, trust = [], []
    for (x, y), slope, bend, weight in zip(DIRECTIONS, slopes, bends, weights, strict=True):
        ahead, behind = _shift(weight, x, y), _shift(weight, -x, -y)
        trust.append(ahead + behind + balance * weight)
        wanted.append(bend + (ahead - behind) / trust[-1] * (slope - (d * x + e * y)))
    a, b, c = _fit_bend(wanted, trust)
    return np.stack([from_planes(each) for each in (a, b, c, d, e, planes - (a + c) / 12)], dtype=np.float32)


def weigh_directions(planes: Floats) -> tuple[list[Floats], list[Floats]]:
    """How much (channels, height, width) planes bend along each direction, and how much that direction counts."""
    bends = [_bend(planes, x, y) for x, y in DIRECTIONS]
    # Equation 6. The channels share their weights, so that an edge does not part into colours.
    return bends, [1 / (1 + np.square(bend).max(axis=0, keepdims=True)) for bend in bends]


def _fit_slope(slopes: Sequence[Floats], weights: Sequence[Floats]) -> tuple[Floats, Floats]:
    """Equation 4: the d and e for which e, d + e, d and d - e come nearest to the four slopes."""
    (e1, e2, e3, e4), (w1, w2, w3, w4) = slopes, weights
    dd, de, ee = w2 + w3 + w4, w2 - w4, w1 + w2 + w4
    for_d, for_e = w2 * e2 + w3 * e3 + w4 * e4, w1 * e1 + w2 * e2 - w4 * e4
    determinant = dd * ee - de * de
    return (ee * for_d - de * for_e) / determinant, (dd * for_e - de * for_d) / determinant


def _fit_bend(bends: Sequence[Floats], weights: Sequence[Floats]) -> tuple[Floats, Floats, Floats]:
    """The a, b and c for which c, a + b + c, a and a - b + c come nearest to the four bends."""
    (q1, q2, q3, q4), (w1, w2, w3, w4) = bends, weights
    # Any quadratic has q2 + q4 = 2 (q1 + q3). Least squares shares out the excess, most to the least trusted.
    excess = (q2 + q4 - 2 * (q1 + q3)) / (4 / w1 + 1 / w2 + 4 / w3 + 1 / w4)
    return q3 + 2 * excess / w3, (q2 - q4 - excess / w2 + excess / w4) / 2, q1 + 2 * excess / w1


def _shift(planes: Floats, x: int, y: int) -> Floats:
    """Each pixel's neighbour one step away. The frame repeats."""
    padded = np.pad(planes, ((0, 0), (1, 1), (1, 1)), mode="edge")
    return padded[:, 1 + y : 1 + y + planes.shape[1], 1 + x : 1 + x + planes.shape[2]]


def _bend(planes: Floats, x: int, y: int) -> Floats:
    """Equation 5: how far each pixel is from the mean of its two neighbours along a direction."""
    return (_shift(planes, x, y) + _shift(planes, -x, -y)) / 2 - planes


def _moments(centres: Floats, span: float, length: int) -> tuple[Ints, Floats]:
    """Along one axis, for output pixels at most a source pixel wide: the three patches that each overlaps, (n, 3);
    and the mean over it of each patch's blending weight times 1, u and u², (3, n, 3).
    """
    centres = np.clip(centres, (span - 1) / 2, length - (span + 1) / 2)[:, None]
    knots = np.rint(centres) + np.arange(-1, 2)
    owners = np.clip(knots, 0, length - 1)
    moments = np.zeros((3, *knots.shape))
    for side in (knots - 1, knots):  # the weight rises to its knot and then falls; each side is a cubic to integrate
        start, end = (np.clip(centres + half, side, side + 1) for half in (-span / 2, span / 2))
        for node in (-1, 1):  # Gauss's two-point rule is exact for cubics
            at = (start + end) / 2 + node * (end - start) / 12**0.5
            weight, u = (1 - np.abs(at - knots)) * (end - start), at - owners
            moments += [weight, weight * u, weight * u * u]
    return owners.astype(np.intp), (moments / moments[0].sum(axis=1, keepdims=True)).astype(np.float32)


def _own_patches(surface: Patches, view: View) -> Picture:
    """Draw each patch over its own pixel alone."""
    x, y = view.source_axes()
    columns, rows = np.rint(x).astype(np.intp), np.rint(y).astype(np.intp)
    a, b, c, d, e, f = surface.patches(columns, rows)
    u, v = (x - columns)[:, None].astype(np.float32), (y - rows)[:, None, None].astype(np.float32)
    values: Picture = (a * u + b * v + d) * u + (c * v + e) * v + f
    return values
