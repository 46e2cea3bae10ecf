"""The planar map of a picture's regions: junctions, the edges between them, and the rings round each region.

Borders follow the cracks between samples of different regions. Each crack gives one point, placed within a fraction
of a sample by how far the two samples are mixed. An edge that keeps exactly to the borders of pixels, as in a code or
a screenshot, has the ends of its cracks instead, and so keeps its corners.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from erdlite.arrays import Array, Ints, Mask, Picture
from erdlite.mesh.predicates import cross
from erdlite.vector.paints import power
from erdlite.vector.regions.segmentation import Regions

ON_GRID = 0.02  #: pixels; how near to the border of two pixels a crossing must be to lie on it


@dataclass(frozen=True, eq=False)
class Ring:
    """A closed walk with its region on the side of 1j × direction."""

    region: int
    halves: list[int]  #: half-edges. 2e runs along edge e and 2e + 1 runs back, so h ^ 1 is the twin of h
    area: float  #: negative round a hole


@dataclass(frozen=True, eq=False)
class PlanarMap:
    size: tuple[int, int]
    points: Array  #: complex
    edges: list[Ints]  #: the points of each. One without a junction ends on its first point
    sides: Ints  #: the region of each half-edge. What is beyond the frame has the number after the last region
    rings: list[Ring]
    on_grid: Mask  #: the edges that run along the borders of pixels all the way

    def along(self, half: int) -> Ints:
        return self.edges[half // 2][:: -1 if half % 2 else 1]

    def through(self, halves: list[int]) -> Ints:
        """The points along half-edges that follow one another."""
        return np.concatenate([self.along(halves[0])[:1], *(self.along(half)[1:] for half in halves)])

    def is_ring(self, halves: list[int]) -> bool:
        return frozenset(halves) in self._ring_sets

    @cached_property
    def _ring_sets(self) -> set[frozenset[int]]:
        return {frozenset(ring.halves) for ring in self.rings}


def build_map(regions: Regions, samples: Picture) -> PlanarMap:
    height, width = regions.labels.shape
    outside, stride, factor = len(regions.paints), width + 2, regions.factor
    labels = np.pad(regions.labels, 1, constant_values=outside).ravel()

    # A corner has the number of the sample below and right of it. A crack leaves a corner east, south, west or north.
    level = np.flatnonzero(labels[stride:] != labels[:-stride]) + stride
    upright = np.flatnonzero(labels[1:] != labels[:-1]) + 1
    corners = np.concatenate([level, upright, level + 1, upright + stride])
    headings = np.repeat(np.arange(4), [len(level), len(upright)] * 2)
    own = np.concatenate([level, upright - 1, level - stride, upright])
    count = len(corners) // 2  # crack c + count is crack c backwards
    ends = np.roll(corners, count)

    # Turning towards its own region wherever it can keeps a walk from crossing to a sample that only touches a corner.
    keys = corners.astype(np.int64) * 4 + headings
    order = np.argsort(keys)
    following = np.zeros(len(keys), np.intp)
    for turn in (3, 0, 1):
        wanted = ends.astype(np.int64) * 4 + (headings + turn) % 4
        found = order[np.minimum(np.searchsorted(keys[order], wanted), len(keys) - 1)]
        following = np.where(keys[found] == wanted, found, following)

    places, corner, degrees = np.unique(corners, return_inverse=True, return_counts=True)
    rows, columns = np.divmod(places, stride)
    is_junction = (degrees > 2) | (np.isin(rows, (1, height + 1)) & np.isin(columns, (1, width + 1)))
    junction = np.where(is_junction, count + np.cumsum(is_junction) - 1, -1)[corner]
    crossings = _crossings(own[:count], own[count:], samples, regions.unmixed)
    lattice = columns - 1 + 1j * (rows - 1)
    points = np.concatenate([crossings, lattice[is_junction], lattice]) / factor
    lattice_point = len(points) - len(lattice) + corner
    across = np.where(headings[:count] == 0, crossings.imag, crossings.real) / factor
    off_grid = np.tile(np.abs(across - np.rint(across)) > ON_GRID, 2)

    edges: list[Ints] = []
    sides: list[int] = []
    on_grid: list[bool] = []
    rings: list[Ring] = []
    twins: dict[int, int] = {}  # by the crack that each starts with
    skip = min(factor, 2)  # every other crack gives points enough
    for walk in _cycles(following):
        region, cuts = int(labels[own[walk[0]]]), np.flatnonzero(junction[walk] >= 0)
        # A loop with no junction starts at its least crack, and so at the same one from both sides.
        start = int(cuts[0] if len(cuts) else (walk % count).argmin() + (walk[(walk % count).argmin()] >= count))
        walk, halves = np.roll(walk, -start), []
        for first, stop in pairwise([*(cuts - start if len(cuts) else [0]), len(walk)]):
            cracks = walk[first:stop]
            if (half := twins.pop(int(cracks[0]), None)) is None:
                back = int(cracks[-1] + count) % (2 * count)
                half, twins[back] = 2 * len(edges), 2 * len(edges) + 1
                on_grid.append(not off_grid[cracks].any())
                if on_grid[-1]:
                    tips = junction[[cracks[0], back]] if len(cuts) else lattice_point[[cracks[0], back]]
                    between = cracks[1:][_every_other(corners[cracks[1:]], stride, factor)]
                    edges.append(np.concatenate([tips[:1], lattice_point[between], tips[1:]]))
                elif len(cuts):
                    inner = cracks[skip // 2 : len(cracks) - skip // 2][:: skip if len(cracks) > 4 * skip else 1]
                    edges.append(np.concatenate([junction[cracks[:1]], inner % count, junction[[back]]]))
                else:
                    edges.append(np.append(cracks[:: skip if len(cracks) > 8 * skip else 1], cracks[0]) % count)
                sides += [region, int(labels[own[back]])]
            halves.append(half)
        if region != outside:
            outline = (corners[walk] % stride + 1j * (corners[walk] // stride)) / factor
            rings.append(Ring(region, halves, float(cross(outline, np.roll(outline, -1)).sum() / 2)))
    used, number = np.unique(np.concatenate(edges), return_inverse=True)
    edges = np.split(number, np.cumsum([len(edge) for edge in edges[:-1]]))
    return PlanarMap(
        (width // factor, height // factor), points[used], edges, np.array(sides), rings, np.array(on_grid)
    )


def _every_other(corners: Ints, stride: int, factor: int) -> Mask:
    """Which corners of samples to keep along the borders of pixels: half of them, and all those of the pixels."""
    kept: Mask = (corners % stride + corners // stride) % 2 * (1 - factor % 2) == 0
    return kept


def _cycles(following: Ints) -> list[Ints]:
    """The cycles of a permutation."""
    after, cycles = following.tolist(), []
    for start in range(len(after)):
        cycle = []
        while after[start] >= 0:
            cycle.append(start)
            after[start], start = -1, after[start]
        if cycle:
            cycles.append(np.array(cycle))
    return cycles


def _crossings(one: Ints, other: Ints, samples: Picture, unmixed: Picture) -> Array:
    """Where the border passes between two neighbouring samples, which are numbered with a margin of one.

    The first one's colour fills a share of each. Laid end to end from its far side, the shares reach the border.
    """
    height, width, _ = samples.shape
    rows, columns = (part - 1 for part in np.divmod(np.stack([one, other]), width + 2))
    centres = columns + 0.5 + 1j * (rows + 0.5)
    within = rows.clip(0, height - 1), columns.clip(0, width - 1)
    first, second = unmixed[within]
    contrast = power(first - second)
    shares = (((samples[within] - second) * (first - second)).mean(axis=2) / (contrast + 1e-6)).clip(0, 1)
    reach = np.where(contrast > 1e-3, shares.sum(axis=0) - 0.5, 0.5)
    crossings: Array = centres[0] + reach * (centres[1] - centres[0])
    return crossings
