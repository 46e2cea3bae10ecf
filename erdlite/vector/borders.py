"""Turning the borders that can be seen into curves whose pixel means are the input."""

from dataclasses import replace
from itertools import compress

import numpy as np

from erdlite.arrays import Array, Ints, Picture
from erdlite.mesh.predicates import cross
from erdlite.steps import Step, Steps, within
from erdlite.vector.outlines.bezier import lines
from erdlite.vector.outlines.candidates import turn_loops
from erdlite.vector.outlines.chains import Chains
from erdlite.vector.outlines.coverage import Evidence, PaintTable, weigh_links
from erdlite.vector.outlines.fitting import NOISE, start_fit
from erdlite.vector.paints import Paint, power
from erdlite.vector.planar import PlanarMap

#: Error grows with the square of a border's contrast. But the eye follows a faint border better than that suggests, and
#: a strong one is not known much more exactly. So weights grow by a lower power, and are true at the usual contrast.
POWER, USUAL = 0.7, 80.0
FRAME = 900.0  #: the weight along the frame
ROUNDS = 2, 2, 2, 1  #: towards the chains, towards the pixels, and towards them again after each levelling


def fit_borders(
    planar: PlanarMap, runs: list[list[int]], paints: list[Paint], pixels: Picture, price: float
) -> Steps[tuple[list[Array], Array]]:
    """The segments along each run of half-edges, and the new place of each point of the map."""
    exact = [bool(planar.on_grid[np.array(run) // 2].all()) for run in runs]
    free = [run for run, is_exact in zip(runs, exact, strict=True) if not is_exact]
    curves, places = (yield from _fit_runs(planar, free, paints, pixels, price)) if free else ([], planar.points.copy())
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


def _fit_runs(
    planar: PlanarMap, runs: list[list[int]], paints: list[Paint], pixels: Picture, price: float
) -> Steps[tuple[list[Array], Array]]:
    table = PaintTable(paints)
    chains, names, sides = _lay_out(planar, runs, table)
    links = np.delete(np.arange(len(names)), chains.last)

    # The other edges, on the frame or on the grid, stay as they are. They are still needed, to close the regions.
    others = np.setdiff1d(np.arange(len(planar.edges)), np.concatenate(runs) // 2)
    still = [planar.edges[edge] for edge in others]
    starts = np.concatenate([names[links], *(edge[:-1] for edge in still)])
    ends = np.concatenate([names[links + 1], *(edge[1:] for edge in still)])
    beside = np.repeat(planar.sides.reshape(-1, 2)[others], [len(edge) - 1 for edge in still], axis=0)
    sides = np.concatenate([sides[:, links], beside.T], axis=1)
    on_side, on_end = planar.points.real % planar.size[0] == 0, planar.points.imag % planar.size[1] == 0

    def completed(places: Array) -> Array:
        moved = planar.points.copy()
        moved[: len(places)] = np.where(np.isnan(places), moved[: len(places)], places)
        moved.real[on_side], moved.imag[on_end] = planar.points.real[on_side], planar.points.imag[on_end]
        return moved

    def weigh(places: Array) -> Evidence:
        moved = completed(places)
        return weigh_links(moved[starts], moved[ends], sides, table, pixels).first(len(links))

    fit = yield from within(0, 0.5, start_fit(chains, names, price))
    fit.follow_chains(ROUNDS[0])
    fit.keep_to_frame(planar.size)
    yield Step("Curves", 0.6)
    fit.follow_pixels(weigh, ROUNDS[1])
    yield Step("Curves", 0.8)
    fit.straighten()
    fit.keep_to_frame(planar.size)
    for rounds in ROUNDS[2:]:
        fit.level()
        fit.follow_pixels(weigh, rounds)
    return fit.curves(), completed(fit.places())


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
    weights = np.where(sides.max(axis=0) < table.count, contrast**POWER * USUAL ** (2 - 2 * POWER), FRAME)
    return replace(chains, points=points, weights=weights, noise=NOISE), names, sides
