"""Carrying a shape on under those that cover it, so that no hairline of the background shows between them.

The hidden part of an outline may run anywhere under the cover, so it takes the simplest way: one line if it can,
and otherwise a few segments down the middle of the cover.
"""

import numpy as np

from erdlite.arrays import Array, Floats, Ints, Mask, sum_by, unroll
from erdlite.curves.simplify import first_greatest
from erdlite.mesh.predicates import cross
from erdlite.vector.outlines.bezier import bernstein, evaluate, lines, project, unit
from erdlite.vector.outlines.chains import Chains

RADII = 0.4 * 1.45 ** np.arange(11)  #: of the discs that are tried under the cover, in samples
#: Where a disc of radius 1 is tested.
PROBES = np.append(0.85 * np.exp(2j * np.pi * np.arange(9) / 9), 0)
LEEWAY = 0.65  #: the share of a disc's radius by which the outline may miss its centre


def hide_outlines(paths: list[Array], ranks: Ints, covers: Ints, factor: int) -> list[Array]:
    """Segments in the place of each path, which has its shape on the side of 1j × direction and is covered.

    A sample covers a path if its entry in `covers` is above the path's rank. A path keeps its ends.
    """
    if not paths:
        return []
    sizes = np.array([len(path) for path in paths])
    chains = Chains(np.concatenate(paths), sizes, np.zeros(len(paths), np.bool_), np.empty(0))
    points, rank, covers = chains.points, ranks[chains.owner], np.pad(covers, 1, constant_values=-1)

    def covered(places: Array, ranks: Ints) -> Mask:
        rows = (places.imag * factor + 1).clip(0, covers.shape[0] - 1).astype(np.intp)
        columns = (places.real * factor + 1).clip(0, covers.shape[1] - 1).astype(np.intp)
        above: Mask = covers[rows, columns] > ranks[:, None]
        return above

    # The largest disc that touches the path at each point, and is wholly covered.
    outward = -1j * unit(unit(points[chains.shifted(1)] - points) + unit(points - points[chains.shifted(-1)]))
    radii, growing = np.full(len(points), RADII[0] / factor), np.arange(len(points))
    for radius in RADII[1:] / factor:
        discs = points[growing, None] + outward[growing, None] * (radius * (1 + PROBES) + 0.5 / factor)
        growing = growing[covered(discs, rank[growing]).all(axis=1)]
        radii[growing] = radius
    radii[chains.first] = radii[chains.last] = 0
    centres = points + outward * radii

    # A chord will do if all between it and the path is covered, and it is not so near that a hairline could show.
    start, end = points[chains.first][chains.owner], points[chains.last][chains.owner]
    along = (chains.arc - chains.arc[chains.first][chains.owner]) / sum_by(chains.owner, chains.lengths, len(paths))[
        chains.owner
    ]
    reach = start + along * (end - start) - points
    depth = cross(unit(end - start), points - start)
    between = points[:, None] + reach[:, None] * np.linspace(0, 1, 13)[1:]
    beside = np.abs(between - points[:, None]) < 1.5 / factor
    fine = (covered(between, rank) | beside).all(axis=1) & (depth >= np.minimum(0.4 * radii, 0.7) - 0.3 / factor)
    direct = (sum_by(chains.owner, 1.0 * ~fine, len(paths)) == 0) & (points[chains.first] != points[chains.last])

    leeway = np.where(direct[chains.owner], np.inf, LEEWAY * np.maximum(radii, 0.8 / factor))
    starts, segments = _simplify(Chains(centres, sizes, chains.loops, np.empty(0)), leeway)
    return np.split(segments, np.searchsorted(starts, chains.first[1:]))


def _simplify(chains: Chains, leeway: Floats) -> tuple[Ints, Array]:
    """Schneider's scheme: try a line and then a cubic, and split at the worst point if both stray too far."""
    starts, ends, done_starts, done = chains.first, chains.last, [], []
    while len(starts):
        span, rank = unroll(ends - starts + 1)
        point, head, tail = starts[span] + rank, chains.points[starts], chains.points[ends]
        targets, weights = chains.points[point], 1 / np.minimum(leeway[point], 1e3) ** 2
        chord = (tail - head)[span]
        nearest = (((targets - head[span]) * chord.conj()).real / (np.abs(chord) ** 2 + 1e-12)).clip(0, 1)
        off_line = np.abs(head[span] + nearest * chord - targets) / leeway[point]

        t = (chains.arc[point] - chains.arc[starts][span]) / (chains.arc[ends] - chains.arc[starts])[span]
        controls = head[:, None] + (tail - head)[:, None] * np.arange(4) / 3
        for _ in range(3):
            _, one, two, _ = bernstein(t).T
            gaps = targets - evaluate(controls[span], t)[0]
            terms = np.stack([one * one + 1e-3, one * two, two * two + 1e-3, one * gaps, two * gaps]) * weights
            a, b, c, first, second = np.add.reduceat(terms, np.flatnonzero(rank == 0), axis=1)
            controls[:, 1:3] += np.stack([c * first - b * second, a * second - b * first], 1) / (a * c - b * b)[:, None]
            t = project(controls[span], t, targets).clip(0, 1)
        off_curve = np.abs(evaluate(controls[span], t)[0] - targets) / leeway[point]

        worst = first_greatest(span, off_line)
        straight = off_line[worst] <= 1
        # Between its points a cubic is unchecked, so it must not be much longer than they are.
        tame = np.abs(np.diff(controls)).sum(axis=1) < 1.5 * (chains.arc[ends] - chains.arc[starts])
        good = straight | ((off_curve[first_greatest(span, off_curve)] <= 1) & tame)
        done_starts.append(starts[good])
        done.append(np.where(straight[:, None], lines(head, tail), controls)[good])
        cuts = point[worst][~good]
        starts, ends = np.append(starts[~good], cuts), np.append(cuts, ends[~good])
    order = np.argsort(np.concatenate(done_starts))
    return np.concatenate(done_starts)[order], np.concatenate(done)[order]
