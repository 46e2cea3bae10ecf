"""From the inked samples to branches: polylines down the middle that meet only at their ends.

Everything here is measured in samples, whose centres are at whole numbers.
"""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Array, Floats, Mask
from erdlite.curves.tracing import link_pixels, trace
from erdlite.edges.filters import extreme
from erdlite.edges.neighbours import RING, label_pieces
from erdlite.edges.sampling import bilinear
from erdlite.edges.thinning import thin
from erdlite.fit.plane import unit
from erdlite.mesh.predicates import as_complex

# Both are tuned by eye, on diagrams and handwriting.
LEAST_SLENDERNESS = 2.5  #: a mark with less area than this times its width squared is a dot or a blot, and no line
SOLID_DEPTH = 1.75  #: line widths; an area with a point so far from its border is solid, and is drawn by its outline


@dataclass(frozen=True, eq=False)
class Branch:
    points: Array  #: complex. A loop with no junction ends on its first point, and a dot has only one
    radii: Floats  #: half of the line's width at each

    @property
    def length(self) -> float:
        return float(np.abs(np.diff(self.points)).sum())


def distance_to_ground(inked: Mask) -> Floats:
    """For each sample, how far the border is. Samples hand on their nearest bare one until none finds a nearer."""
    padded = np.pad(inked, 1)
    stride, is_inked = padded.shape[1], padded.ravel()
    steps = np.array([down * stride + across for across, down in RING])[:, None]
    nearest, distances = np.arange(padded.size), np.where(is_inked, np.float32(np.inf), np.float32(0))
    front = np.flatnonzero(padded & extreme(~padded, 1, np.maximum))
    while len(front):
        offers = nearest[front + steps]
        offered = np.hypot(offers // stride - front // stride, offers % stride - front % stride).astype(np.float32)
        offered[is_inked[offers]] = np.inf
        better = offered.min(axis=0) < distances[front]
        nearest[front[better]] = offers[offered.argmin(axis=0), np.arange(len(front))][better]
        distances[front[better]] = offered.min(axis=0)[better]
        around = front[better] + steps
        front = np.unique(around[distances[around] > distances[front[better]]])
    return np.maximum(distances.reshape(padded.shape)[1:-1, 1:-1] - 0.5, 0)


def hollowed(inked: Mask, least_width: float) -> Mask:
    """With each solid area cut down to a rim of one line's width, so that its skeleton is its outline."""
    depths = distance_to_ground(inked)
    marks = np.unique(label_pieces(inked), return_inverse=True)[1]
    on_ridge = (depths == extreme(depths, 1, np.maximum))[inked]
    owners, radii = marks[on_ridge], depths[inked][on_ridge]
    order = np.lexsort((radii, owners))
    counts = np.bincount(owners)
    widths = 2 * radii[order][np.cumsum(counts) - counts + counts // 2]  # the median of each mark
    slender = np.bincount(marks) > LEAST_SLENDERNESS * widths**2
    usual = 2 * np.median(radii[slender[owners]]) if slender.any() else least_width
    if slender.any():  # a short stroke of a broad pen is a line too
        slender |= widths < 1.5 * widths[slender].max()

    rim = np.zeros(inked.shape, np.float32)
    rim[inked] = np.maximum(np.where(slender, widths, usual), least_width)[marks]
    inside = inked & (depths > rim)
    pieces = label_pieces(inside)
    inside[inside] = np.isin(pieces, pieces[depths[inside] > SOLID_DEPTH * rim[inside]])
    return inked & ~inside


def find_branches(inked: Mask) -> list[Branch]:
    depths, skeleton = distance_to_ground(inked), thin(inked)
    lines = trace(skeleton)
    lone = np.argwhere(skeleton)[(link_pixels(skeleton) < 0).all(axis=0)]
    branches = [Branch(np.array([complex(x, y)]), depths[y, x, None]) for y, x in lone.tolist()]
    if not len(lines):
        return branches
    points = as_complex(lines.points)
    radii = depths[points.imag.astype(np.intp), points.real.astype(np.intp)]
    before, after = lines.neighbours()
    smooth = points
    for _ in range(3):
        smooth = (smooth[before] + 2 * smooth + smooth[after]) / 4

    # Thinning leaves a line up to half a sample off its middle. The centroid of the ink across it is much nearer.
    across, reach = 1j * unit(smooth[after] - smooth[before]), (radii + 1.5)[:, None] * np.linspace(-1, 1, 15)
    probes = smooth[:, None] + across[:, None] * reach
    ink = bilinear(np.pad(inked, 1).astype(np.float32), probes.real + 1, probes.imag + 1)
    # That is so only where the probe reaches bare ground on both sides, which near a junction it does not.
    clear = (ink[:, 0] + ink[:, -1] < 0.5) & (ink.sum(axis=1) > 1) & ~lines.ends
    centred = np.where(clear, smooth + across * (ink * reach).sum(axis=1) / (ink.sum(axis=1) + 1e-9), smooth)
    centred = np.where(lines.ends, points, (centred[before] + 2 * centred + centred[after]) / 4)
    radii = np.where(clear, ink.sum(axis=1) * (reach[:, 1] - reach[:, 0]) / 2, radii)
    return branches + [
        Branch(*pair) for pair in zip(*(np.split(part, lines.first[1:]) for part in (centred, radii)), strict=True)
    ]
