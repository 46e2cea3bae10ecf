"""Turning the borders that can be seen into curves whose pixel means are the input."""

from dataclasses import dataclass, replace
from functools import partial
from itertools import compress

import numpy as np

from erdlite.arrays import Array, Ints, Picture, unroll
from erdlite.mesh.predicates import cross
from erdlite.steps import Step, Steps, within
from erdlite.vector.outlines.bezier import lines
from erdlite.vector.outlines.candidates import turn_loops
from erdlite.vector.outlines.chains import Chains
from erdlite.vector.outlines.coverage import Evidence, PaintTable, weigh_links
from erdlite.vector.outlines.fitting import CHAIN_NOISE, start_fit
from erdlite.vector.paints import Paint, power
from erdlite.vector.planar import PlanarMap

#: Of a border's squared contrast in its weight; under 1, since the eye follows faint borders well; tuned.
CONTRAST_EXPONENT = 0.7
USUAL_CONTRAST = 80.0  #: levels; at this contrast the weight is exactly the squared contrast; tuned
FRAME_WEIGHT = 900.0  #: levels²; the weight of a border along the frame, which has no contrast; tuned
BATCH_POINTS = 150_000  #: resource limit: about so many points are fitted at once
ROW_MARGIN = 4  #: pixels; further than any fit moves a border
ROUNDS = 2, 2, 2, 1  #: towards the chains, towards the pixels, and towards them again after each levelling


def fit_borders(
    planar: PlanarMap, runs: list[list[int]], paints: list[Paint], pixels: Picture | None, penalty: float
) -> Steps[tuple[list[Array], Array]]:
    """The segments along each run of half-edges, and the new place of each point of the map.

    With no `pixels`, as for pixel art, whose pixels are no means, the curves only follow the map.
    """
    exact = [bool(planar.on_grid[np.array(run) // 2].all()) for run in runs]
    free = [run for run, is_exact in zip(runs, exact, strict=True) if not is_exact]
    curves, places = [np.empty((0, 4))] * len(free), planar.points.copy()
    table, links, batches = PaintTable(paints), _Links.of(planar), _batches(planar, free)
    for done, batch in enumerate(batches):
        fitting = _fit_runs(planar, [free[number] for number in batch], table, links, pixels, penalty, places)
        for number, curve in zip(
            batch, (yield from within(done / len(batches), (done + 1) / len(batches), fitting)), strict=True
        ):
            curves[number] = curve
    pinned = np.zeros(len(places), np.bool_)
    for run in compress(runs, exact):
        pinned[planar.through(run)] = True
    places[pinned] = planar.points[pinned]
    for run, curve in zip(free, curves, strict=True):
        first, last = planar.along(run[0])[0], planar.along(run[-1])[-1]
        for name, end, handle in ((first, (0, 0), np.s_[0, :2]), (last, (-1, 3), np.s_[-1, 2:])):
            if pinned[name] and not planar.is_ring(run):
                curve[handle] = curve[handle] - curve[end] + places[name]
    fitted = iter(curves)
    return [
        _polygon(places[planar.through(run)], planar.is_ring(run)) if is_exact else next(fitted)
        for run, is_exact in zip(runs, exact, strict=True)
    ], places


def _polygon(points: Array, whole: bool) -> Array:
    """Lines from corner to corner of a path whose links are all level or upright."""
    links = np.diff(points)
    turns = cross(np.roll(links, 1), links) != 0
    corners = np.concatenate([points[:1], points[1:-1][turns[1:]], points[-1:]])
    if whole and not turns[0]:  # a ring need not start in the middle of a side
        corners = np.append(corners[1:-1], corners[1])
    return lines(corners[:-1], corners[1:])


@dataclass(frozen=True, eq=False)
class _Links:
    """Every link of the map, from one of its points to the next."""

    starts: Ints
    ends: Ints
    edges: Ints

    @staticmethod
    def of(planar: PlanarMap) -> "_Links":
        starts, ends = (np.concatenate([edge[part] for edge in planar.edges]) for part in (np.s_[:-1], np.s_[1:]))
        return _Links(starts, ends, unroll(np.array([len(edge) - 1 for edge in planar.edges]))[0])


def _batches(planar: PlanarMap, runs: list[list[int]]) -> list[list[int]]:
    """The runs' numbers in groups from the top down, which bounds the memory. Runs that meet are in one group."""
    if not runs:
        return []
    islands = planar.islands[[run[0] // 2 for run in runs]]
    sizes = np.array([sum(len(planar.edges[half // 2]) for half in run) for run in runs])
    tops = np.full(islands.max() + 1, np.inf)
    np.minimum.at(tops, islands, [planar.points[planar.through(run)].imag.min() for run in runs])
    order = np.lexsort((islands, tops[islands]))
    opens = np.diff(islands[order], prepend=-1) != 0
    batch = np.maximum.accumulate((np.cumsum(sizes[order]) - sizes[order]) * opens) // BATCH_POINTS
    return [sorted(part.tolist()) for part in np.split(order, np.flatnonzero(np.diff(batch)) + 1)]


def _fit_runs(
    planar: PlanarMap,
    runs: list[list[int]],
    table: PaintTable,
    every: _Links,
    pixels: Picture | None,
    penalty: float,
    places: Array,
) -> Steps[list[Array]]:
    """Also moves the runs' points among `places`."""
    chains, names, sides = _lay_out(planar, runs, table)
    links = np.delete(np.arange(len(names)), chains.last)

    # The other edges stay as they are. Those in the same rows of pixels are still needed, to close the regions.
    top, bottom = np.floor(chains.points.imag.min()) - ROW_MARGIN, np.ceil(chains.points.imag.max()) + ROW_MARGIN
    heights = places.imag[np.stack([every.starts, every.ends])]
    still = (
        (heights.max(axis=0) > top) & (heights.min(axis=0) < bottom) & ~np.isin(every.edges, np.concatenate(runs) // 2)
    )
    starts, ends = np.append(names[links], every.starts[still]), np.append(names[links + 1], every.ends[still])
    sides = np.concatenate([sides[:, links], planar.sides.reshape(-1, 2)[every.edges[still]].T], axis=1)
    on_side, on_end = planar.points.real % planar.size[0] == 0, planar.points.imag % planar.size[1] == 0

    def completed(fitted: Array) -> Array:
        moved = places.copy()
        moved[: len(fitted)] = np.where(np.isnan(fitted), moved[: len(fitted)], fitted)
        moved.real[on_side], moved.imag[on_end] = planar.points.real[on_side], planar.points.imag[on_end]
        return moved

    def weigh(fitted: Array) -> Evidence:
        moved = completed(fitted)
        assert pixels is not None
        moved.imag = moved.imag.clip(top, bottom)
        return weigh_links(moved[starts], moved[ends], sides, table, pixels).first(len(links))

    fit = yield from within(0, 0.5, start_fit(chains, names, penalty))
    fit.follow_chains(ROUNDS[0])
    fit.keep_to_frame(planar.size)
    yield Step("Curves", 0.6)
    follow = fit.follow_chains if pixels is None else partial(fit.follow_pixels, weigh)
    follow(ROUNDS[1])
    yield Step("Curves", 0.8)
    fit.straighten()
    fit.keep_to_frame(planar.size)
    for rounds in ROUNDS[2:]:
        fit.level()
        follow(rounds)
    places[:] = completed(fit.places())
    return fit.curves(rounding=pixels is not None)


def _lay_out(planar: PlanarMap, runs: list[list[int]], table: PaintTable) -> tuple[Chains, Ints, Ints]:
    """The runs as chains, with each point's number in the map, and the regions on both sides of the link after it."""
    paths = [planar.through(run) for run in runs]
    halves = [np.append(np.repeat(run, [len(planar.edges[half // 2]) - 1 for half in run]), run[-1]) for run in runs]
    names, half = np.concatenate(paths), np.concatenate(halves)
    loops = np.array([planar.is_ring(run) for run in runs])
    chains = Chains(planar.points[names], np.array([len(path) for path in paths]), loops, np.empty(0))

    turned = turn_loops(chains)
    names, half = names[turned], half[turned]
    points, sides = planar.points[names], planar.sides[np.stack([half, half ^ 1])]
    contrast = power(table.at(sides[0], points) - table.at(sides[1], points)) + 5
    weights = np.where(
        sides.max(axis=0) < table.count,
        contrast**CONTRAST_EXPONENT * USUAL_CONTRAST ** (2 - 2 * CONTRAST_EXPONENT),
        FRAME_WEIGHT,
    )
    return replace(chains, points=points, weights=weights, noise=CHAIN_NOISE), names, sides
