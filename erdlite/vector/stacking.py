"""The order in which regions are painted, and so which borders each must draw and which lie hidden under others."""

import cmath
import heapq
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Literal, TypeAlias

import numpy as np

from erdlite.arrays import Ints, Mask
from erdlite.vector.paints import opacities
from erdlite.vector.planar import PlanarMap, Ring
from erdlite.vector.regions.colouring import Ink

#: A `seen` stretch is drawn by this shape alone, a `shared` one by its neighbour too, and a `hidden` one is covered.
Kind: TypeAlias = Literal["seen", "shared", "hidden"]

THROUGH_TURN = 0.6  #: radians; a border that turns by less at a junction passes in front of the other two; tuned
ENCLOSED_SHARE = 0.6  #: a region never passes in front of one that it borders for this share of the way round; tuned
SPECK_AREA = 6.0  #: square pixels; no region passes in front of a smaller one; tuned


@dataclass(frozen=True)
class Stretch:
    """A part of a shape's outline."""

    kind: Kind
    halves: list[int]


@dataclass(frozen=True, eq=False)
class Stack:
    backdrop: Ink | None  #: fills the whole frame, under everything
    outlines: dict[int, list[list[Stretch]]]  #: the rings of each region that is drawn, from the bottom up
    ranks: Ints  #: each region's place in the order
    covers: Ints  #: its rank if it hides what is under it, and otherwise -1


def stack_regions(planar: PlanarMap, inks: list[Ink], *, stacked: bool) -> Stack:
    paints = [ink.shown for ink in inks]
    count = len(paints)
    alphas = [opacities(paint) for paint in paints]
    opaque, empty = np.array([alpha.min() == 1 for alpha in alphas]), np.array([alpha.max() == 0 for alpha in alphas])
    nesting = _Nesting(planar, count)
    ranks = _order(planar, nesting, opaque)

    # A region that only shows what is under it anyway is not drawn. It is a hole, such as the eye of an "e".
    shows = np.arange(count)
    paper = _backdrop_regions(planar, inks, nesting) if stacked and opaque.all() else []
    backdrop = inks[paper[0]] if paper else None
    shows[paper], ranks[paper] = count, 0
    for region in np.argsort(nesting.depths).tolist() if backdrop else ():
        parent = nesting.parents[region]
        under = nesting.parents[parent] if parent < count else count
        if parent < count and shows[parent] == parent and nesting.alone(region):
            if inks[region] is backdrop and under in (count, *paper):
                shows[region], ranks[region] = count, 0
            elif under < count and inks[region] is inks[under]:
                shows[region], ranks[region] = shows[under], ranks[under]
    drawn = np.append((shows == np.arange(count)) & ~empty, False)
    covers = np.append(np.where(opaque & ~empty & stacked, ranks, -1), -1)
    lowest = nesting.least_within(covers)

    def kind_of(half: int) -> Kind:
        own, other = planar.sides[half], planar.sides[half ^ 1]
        if covers[other] > ranks[own]:
            return "hidden"
        return "shared" if drawn[other] and covers[own] <= ranks[other] else "seen"

    outlines: dict[int, list[list[Stretch]]] = {region: [] for region in np.argsort(ranks).tolist() if drawn[region]}
    for ring in sorted(planar.rings, key=lambda ring: -ring.area):
        if drawn[ring.region] and (ring.area > 0 or lowest[nesting.island_of(ring)] < ranks[ring.region]):
            outlines[ring.region] += [_stretches(loop, kind_of) for loop in planar.simple_loops(ring)]
    return Stack(backdrop, outlines, ranks, covers)


def _stretches(loop: list[int], kind_of: Callable[[int], Kind]) -> list[Stretch]:
    """Group a loop's half-edges by their kind. A shared one stays by itself, since both sides must follow one curve."""
    kinds = [kind_of(half) for half in loop]
    start = next((place for place, kind in enumerate(kinds) if kind != kinds[place - 1]), 0)
    turned = list(zip(kinds, loop, strict=True))
    stretches: list[Stretch] = []
    for kind, run in groupby(turned[start:] + turned[:start], key=lambda pair: pair[0]):
        halves = [half for _, half in run]
        stretches += [Stretch(kind, [half]) for half in halves] if kind == "shared" else [Stretch(kind, halves)]
    return stretches


class _Nesting:
    """What lies in what. An island is a connected set of edges: the rim of one hole, and the borders within it."""

    def __init__(self, planar: PlanarMap, count: int) -> None:
        self._islands = planar.islands.tolist()
        holders = {self.island_of(ring): ring.region for ring in planar.rings if ring.area < 0}
        outer = sorted((ring for ring in planar.rings if ring.area > 0), key=lambda ring: ring.region)
        self.areas = np.array([ring.area for ring in outer])  #: of each region with its holes filled
        self.islands = [self.island_of(ring) for ring in outer]
        self.parents = [holders.get(island, count) for island in self.islands]  #: `count` is the frame
        self._members = Counter(self.islands)
        self.depths = np.zeros(count + 1, np.intp)
        for region in np.argsort(-self.areas).tolist():
            self.depths[region] = self.depths[self.parents[region]] + 1
        self.depths = self.depths[:count]

    def island_of(self, ring: Ring) -> int:
        return int(self._islands[ring.halves[0] // 2])

    def alone(self, region: int) -> bool:
        return self._members[self.islands[region]] == 1

    def least_within(self, values: Ints) -> dict[int, int]:
        """For each island, the least value of any region in it, however deep."""
        least, islands = values.tolist(), dict[int, int]()
        for region in np.argsort(-self.depths).tolist():
            parent, island = self.parents[region], self.islands[region]
            least[parent] = min(least[parent], least[region])
            islands[island] = min(islands.get(island, least[region]), least[region])
        return islands


def _order(planar: PlanarMap, nesting: _Nesting, opaque: Mask) -> Ints:
    """Ranks from 1: what is translucent first, then from the outside in, and the large before the small.

    But at a T-junction the region whose border runs straight on is in front, and waits for those behind it.
    """
    count = len(opaque)
    sides = planar.sides.tolist()
    starts = np.array([edge[[0, min(4, len(edge) - 1), -1, max(-5, -len(edge))]] for edge in planar.edges]).reshape(
        -1, 2
    )
    headings = np.diff(planar.points[starts])[:, 0].tolist()  # in which each half-edge sets out
    votes: Counter[tuple[int, int]] = Counter()
    for ring in planar.rings:
        for before, after in pairwise([ring.halves[-1], *ring.halves] if ring.area > 0 else []):
            behind = sides[before ^ 1], sides[after ^ 1]
            if (
                behind[0] != behind[1]
                and abs(cmath.phase(-headings[after] * headings[before ^ 1].conjugate())) < THROUGH_TURN
            ):
                votes.update((ring.region, other) for other in behind)
    lengths: Counter[tuple[int, int]] = Counter()
    for (one, two), edge in zip(planar.sides.reshape(-1, 2).tolist(), planar.edges, strict=True):
        lengths.update({(one, two): len(edge), (two, one): len(edge)})
    perimeters = np.bincount([own for own, _ in lengths], list(lengths.values()))

    def claim(front: int, other: int) -> tuple[int, float, int]:
        embraced = lengths[front, other] > ENCLOSED_SHARE * perimeters[other] or nesting.areas[other] < SPECK_AREA
        return 0 if embraced else votes[front, other], -nesting.areas[front], front

    waiting, fronts = np.zeros(count, np.intp), defaultdict(list)
    for front, other in lengths:
        related = max(front, other) < count and nesting.islands[front] == nesting.islands[other]
        if related and opaque[other] and claim(front, other) > claim(other, front):
            waiting[front] += 1
            fronts[other].append(front)

    def entry(region: int) -> tuple[bool, int, bool, float, int]:
        return opaque[region], nesting.depths[region], waiting[region] > 0, -nesting.areas[region], region

    ranks, queue, rank = np.zeros(count, np.intp), sorted(entry(region) for region in range(count)), 0
    while queue:
        region = heapq.heappop(queue)[-1]
        if not ranks[region]:
            ranks[region] = rank = rank + 1
            for front in fronts[region]:
                waiting[front] -= 1
                heapq.heappush(queue, entry(front))
    return ranks


def _backdrop_regions(planar: PlanarMap, inks: list[Ink], nesting: _Nesting) -> list[int]:
    """The regions on the frame that have the background's ink, or else that of the largest of them.

    With that ink under everything, an opaque picture has no pinhole where three curves fail to meet exactly.
    """
    on_frame = np.unique(planar.sides[np.flatnonzero(planar.sides == len(inks)) ^ 1]).tolist()
    chief = max(on_frame, key=lambda region: (inks[region].is_background, nesting.areas[region]))
    return [region for region in on_frame if inks[region] is inks[chief]]
