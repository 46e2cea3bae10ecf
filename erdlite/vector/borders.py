"""Turning the borders that can be seen into curves whose pixel means are the input."""

from dataclasses import replace

import numpy as np

from erdlite.arrays import Array, Ints, Picture
from erdlite.steps import Step, Steps, within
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
ROUNDS = 2, 2, 3  #: towards the chains, towards the pixels, and towards the pixels once lines are level


def fit_borders(
    planar: PlanarMap, runs: list[list[int]], paints: list[Paint], pixels: Picture, price: float
) -> Steps[tuple[list[Array], Array]]:
    """The segments along each run of half-edges, and the new place of each point of the map."""
    if not runs:
        return [], planar.points
    table = PaintTable(paints)
    chains, names, sides = _lay_out(planar, runs, table)
    links = np.delete(np.arange(len(names)), chains.last)

    # The edges that no shape draws lie on the frame. They are still needed, to close the regions.
    undrawn = np.setdiff1d(np.arange(len(planar.edges)), np.concatenate(runs) // 2)
    frame = np.array([planar.edges[edge][[0, -1]] for edge in undrawn], np.intp).reshape(-1, 2)
    starts, ends = np.append(names[links], frame[:, 0]), np.append(names[links + 1], frame[:, 1])
    sides = np.concatenate([sides[:, links], planar.sides.reshape(-1, 2)[undrawn].T], axis=1)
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
    fit.level()
    fit.follow_pixels(weigh, ROUNDS[2])
    return fit.curves(), completed(fit.places())


def _lay_out(planar: PlanarMap, runs: list[list[int]], table: PaintTable) -> tuple[Chains, Ints, Ints]:
    """The runs as chains, with each point's number in the map, and the regions on both sides of the link after it."""
    paths = [planar.through(run) for run in runs]
    halves = [np.append(np.repeat(run, [len(planar.edges[half // 2]) - 1 for half in run]), run[-1]) for run in runs]
    names, half = np.concatenate(paths), np.concatenate(halves)
    whole_rings = {frozenset(ring.halves) for ring in planar.rings}
    loops = np.array([frozenset(run) in whole_rings for run in runs])
    chains = Chains(planar.points[names], np.array([len(path) for path in paths]), loops, np.empty(0))

    turned = turn_loops(chains)
    names, half = names[turned], half[turned]
    points, sides = planar.points[names], planar.sides[np.stack([half, half ^ 1])]
    contrast = power(table.at(sides[0], points) - table.at(sides[1], points)) + 5
    weights = np.where(sides.max(axis=0) < table.count, contrast**POWER * USUAL ** (2 - 2 * POWER), FRAME)
    return replace(chains, points=points, weights=weights, noise=NOISE), names, sides
