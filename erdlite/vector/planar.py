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
from erdlite.edges.neighbours import label_graph
from erdlite.mesh.predicates import cross
from erdlite.vector.paints import Flat, power
from erdlite.vector.regions.colouring import Regions

GRID_TOLERANCE = 0.02  #: pixels; a crossing this near to the border of two pixels lies on it; tuned
MIXED_DIFFERENCE = 40.0  #: levels; a pixel that is so far from its ink is cut by the border, wherever that was found
SAFE_MARGIN = 0.2  #: of the distance between two samples; it keeps guides further apart than `crossings.CLEARANCE`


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
    guides: list[Array]  #: for each edge, a point on every crack, and never beyond the samples on either side

    def along(self, half: int) -> Ints:
        return self.edges[half // 2][:: -1 if half % 2 else 1]

    def through(self, halves: list[int]) -> Ints:
        """The points along half-edges that follow one another."""
        return np.concatenate([self.along(halves[0])[:1], *(self.along(half)[1:] for half in halves)])

    def is_ring(self, halves: list[int]) -> bool:
        return bool(self.along(halves[0])[0] == self.along(halves[-1])[-1])

    @cached_property
    def islands(self) -> Ints:
        """For each edge, a number that it shares with all the edges that it is connected to."""
        ends = np.array([(edge[0], edge[-1]) for edge in self.edges])
        return np.asarray(label_graph(len(self.points), *ends.T)[ends[:, 0]])

    def guide(self, halves: list[int]) -> Array:
        """A finer polyline than `through` gives, which crosses no other."""
        parts = [self.guides[half // 2][:: -1 if half % 2 else 1] for half in halves]
        return np.concatenate([parts[0][:1], *(part[1:] for part in parts)])

    def simple_loops(self, ring: Ring) -> list[list[int]]:
        """A ring's half-edges, cut apart wherever it touches itself. Of an outer ring, the outside comes first."""
        loops, walk, visits = [], list[int](), dict[int, int]()
        for half in ring.halves:
            visits[int(self.along(half)[0])] = len(walk)
            walk.append(half)
            if (place := visits.get(int(self.along(half)[-1]))) is not None:
                loops.append(walk[place:])
                for done in walk[place:]:
                    del visits[int(self.along(done)[0])]
                del walk[place:]
        return loops if len(loops) == 1 else sorted(loops, key=lambda loop: -_area(self.guide(loop)))


def _area(outline: Array) -> float:
    return float(cross(outline, np.roll(outline, -1)).sum() / 2)


def build_map(regions: Regions) -> PlanarMap:
    height, width = regions.labels.shape
    outside, stride, factor = len(regions.inks), width + 2, regions.factor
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
    crossings, safe_crossings = _crossings(own[:count], own[count:], regions.samples, regions.unmixed)
    lattice = columns - 1 + 1j * (rows - 1)
    points = np.concatenate([crossings, lattice[is_junction], lattice]) / factor
    lattice_point = len(points) - len(lattice) + corner
    across = np.where(headings[:count] == 0, crossings.imag, crossings.real) / factor
    off_grid = np.tile(np.abs(across - np.rint(across)) > GRID_TOLERANCE, 2)
    mixed = np.zeros(2 * count, np.bool_) if regions.exact else _is_mixed(regions, own, labels[own])
    mixed = (mixed | np.roll(mixed, count)) & (np.maximum(labels[own], np.roll(labels[own], count)) < outside)

    edges: list[Ints] = []
    sides: list[int] = []
    on_grid: list[bool] = []
    guides: list[Array] = []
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
                # The pixel at each end of an edge may be mixed with a third region.
                on_grid.append(not (off_grid[cracks].any() or mixed[cracks[factor:-factor]].any()))
                if on_grid[-1]:
                    tips = junction[[cracks[0], back]] if len(cuts) else lattice_point[[cracks[0], back]]
                    between = cracks[1:][_every_other(corners[cracks[1:]], stride, factor)]
                    edges.append(np.concatenate([tips[:1], lattice_point[between], tips[1:]]))
                elif len(cuts):
                    inner = cracks[skip // 2 : len(cracks) - skip // 2][:: skip if len(cracks) > 4 * skip else 1]
                    edges.append(np.concatenate([junction[cracks[:1]], inner % count, junction[[back]]]))
                else:
                    edges.append(np.append(cracks[:: skip if len(cracks) > 8 * skip else 1], cracks[0]) % count)
                inside, ends = safe_crossings[cracks % count] / factor, points[edges[-1][[0, -1]]]
                if on_grid[-1]:
                    guides.append(points[lattice_point[np.append(cracks, back)]])
                else:
                    guides.append(np.concatenate([ends[:1], inside, ends[1:]] if len(cuts) else [inside, inside[:1]]))
                sides += [region, int(labels[own[back]])]
            halves.append(half)
        if region != outside:
            outline = (corners[walk] % stride + 1j * (corners[walk] // stride)) / factor
            rings.append(Ring(region, halves, _area(outline)))
    used, number = np.unique(np.concatenate(edges), return_inverse=True)
    edges = np.split(number, np.cumsum([len(edge) for edge in edges[:-1]]))
    return PlanarMap(
        (width // factor, height // factor), points[used], edges, np.array(sides), rings, np.array(on_grid), guides
    )


def _is_mixed(regions: Regions, samples: Ints, owners: Ints) -> Mask:
    """Whether the pixel of each sample is unlike its region's flat ink. Samples are numbered with a margin of one."""
    rows, columns = ((part - 1) // regions.factor for part in np.divmod(samples, regions.labels.shape[1] + 2))
    is_flat = np.array([*(isinstance(ink.measured, Flat) for ink in regions.inks), False])[owners]
    inks = np.array([ink.measured.colours[0] for ink in regions.inks], np.float32)[owners[is_flat]]
    is_flat[is_flat] = power(regions.pixels[rows[is_flat], columns[is_flat]] - inks) > MIXED_DIFFERENCE**2
    return is_flat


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


def _crossings(one: Ints, other: Ints, samples: Picture, unmixed: Picture) -> tuple[Array, Array]:
    """Where the border passes between two neighbouring samples, which are numbered with a margin of one.

    The first one's colour fills a share of each. Laid end to end from its far side, the shares reach the border.
    The second result is the same, but kept between the two samples' centres.
    """
    height, width, _ = samples.shape
    rows, columns = (part - 1 for part in np.divmod(np.stack([one, other]), width + 2))
    centres = columns + 0.5 + 1j * (rows + 0.5)
    within = rows.clip(0, height - 1), columns.clip(0, width - 1)
    first, second = unmixed[within]
    contrast = power(first - second)
    shares = (((samples[within] - second) * (first - second)).mean(axis=2) / (contrast + 1e-6)).clip(0, 1)
    reach = np.where(contrast > 1e-3, shares.sum(axis=0) - 0.5, 0.5)
    step = centres[1] - centres[0]
    return centres[0] + reach * step, centres[0] + reach.clip(SAFE_MARGIN, 1 - SAFE_MARGIN) * step
