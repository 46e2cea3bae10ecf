"""Carrying a shape on under those that cover it, so that no hairline of the background shows between them.

The hidden part of an outline may run anywhere under the cover, so it takes the simplest way: one line if it can,
and otherwise a few segments a little way in from the cover's border.
"""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Array, Floats, Ints, Mask, unroll
from erdlite.curves.simplify import first_greatest
from erdlite.fit.plane import unit
from erdlite.mesh.predicates import cross, dot
from erdlite.vector.outlines.bezier import evaluate, fit_between, lines
from erdlite.vector.outlines.chains import Chains

DEPTHS = 0.5 * 1.45 ** np.arange(10)  #: how far under the cover an outline is led, if there is room, in samples
PROBES = np.append(0.85 * np.exp(2j * np.pi * np.arange(8) / 8), 0)  #: where a disc of radius 1 is tested
DEPTH_SLOPE = 0.8  #: the most that the depth changes for each unit of length along the border; tuned
CLEARANCE_SHARE = 0.35  #: an outline keeps this share of its depth from both sides of the cover; tuned
CAUTIOUS_DEPTH = 0.8  #: pixels; enough to cover the smoothed edge of the shape above
LABEL_UNCERTAINTY = 1.2  #: samples; nearer than this to a border, the labels cannot say which side a point is on


@dataclass(frozen=True, eq=False)
class _Cover:
    ranks: Ints  #: of each sample, with a margin of one
    factor: int

    def hides(self, places: Array, ranks: Ints) -> Mask:
        rows = (places.imag * self.factor + 1).clip(0, self.ranks.shape[0] - 1).astype(np.intp)
        columns = (places.real * self.factor + 1).clip(0, self.ranks.shape[1] - 1).astype(np.intp)
        above: Mask = self.ranks[rows, columns] > ranks
        return above

    def hides_rays(self, starts: Array, rays: Array, ranks: Ints) -> Mask:
        """Whether all of each ray is hidden, from where it has left the border that it starts on."""
        lengths = np.abs(rays) * self.factor
        counts = np.minimum(np.ceil(np.maximum(lengths - LABEL_UNCERTAINTY, 0) / 1.5), 24).astype(np.intp)
        ray, step = unroll(counts)
        shares = 1 - step / counts[ray] * (1 - LABEL_UNCERTAINTY / lengths[ray])
        return _all_of(ray, self.hides(starts[ray] + shares * rays[ray], ranks[ray]), len(rays))


def hide_outlines(paths: list[Array], ranks: Ints, covers: Ints, factor: int, cautious: bool = False) -> list[Array]:
    """Segments with the same ends in the place of each path, which has its shape on the side of 1j × direction.

    A sample covers a path if its entry in `covers` is above the path's rank. The scheme is Schneider's: try a line
    and then a cubic, and split at the furthest point if neither will do.

    A short cut may cross another part of the same outline. The `cautious` way takes none, and keeps near the border.
    """
    if not paths:
        return []
    sizes = np.array([len(path) for path in paths])
    border = Chains(np.concatenate(paths), sizes, np.zeros(len(paths), np.bool_), np.empty(0))
    cover, points, rank = _Cover(np.pad(covers, 1, constant_values=-1), factor), border.points, ranks[border.owner]
    outward = -1j * unit(unit(points[border.shifted(2)] - points) + unit(points - points[border.shifted(-2)]))
    depths = _depths(border, outward, rank, cover)
    depths = np.minimum(depths / 2, CAUTIOUS_DEPTH) if cautious else depths
    inset = Chains(points + outward * depths, sizes, border.loops, np.empty(0))

    starts, ends, done_starts, done = border.first, border.last, [], []
    while len(starts):
        span, step = unroll(ends - starts + 1)
        point, head, tail = starts[span] + step, inset.points[starts], inset.points[ends]
        targets, chord = inset.points[point], (tail - head)[span]

        def will_do(feet: Array, ranks: Ints, point: Ints = point, span: Ints = span) -> Mask:
            """Whether all between the border and a new outline is hidden, and the outline is clear of both sides."""
            rays, margin = feet - points[point], CLEARANCE_SHARE * depths[point]
            deep = (dot(rays, outward[point]) > margin - 0.2 / factor) | (
                np.abs(rays) > 2 * LABEL_UNCERTAINTY / factor + margin
            )
            good = deep & cover.hides_rays(points[point], rays + unit(rays) * margin, ranks)
            if cautious:
                good &= np.abs(feet - inset.points[point]) < 0.7 * depths[point] + 0.2 / factor
            return _all_of(span, good, int(span[-1]) + 1)

        # A chord that only closes a bay may pass over the shape itself.
        bay = _all_of(span, cross(unit(chord), points[point] - head[span]) > -1e-6, len(starts)) & (not cautious)
        straight = (
            will_do(_nearest_on(head[span], chord, points[point]), rank[point] - bay[span]) & (head != tail)
        ) | (ends - starts == 1)
        run = inset.arc[ends] - inset.arc[starts]
        controls, t = fit_between(head, tail, span, targets, (inset.arc[point] - inset.arc[starts][span]) / run[span])
        # Between its points a cubic is unchecked, so it must not be much longer than they are.
        tame = np.abs(np.diff(controls)).sum(axis=1) < 1.35 * run
        good = straight | (tame & will_do(evaluate(controls[span], t)[0], rank[point]))
        done_starts.append(starts[good])
        done.append(np.where(straight[:, None], lines(head, tail), controls)[good])
        inner = (point > starts[span]) & (point < ends[span])
        cuts = point[first_greatest(span, np.abs(_nearest_on(head[span], chord, targets) - targets) + inner)][~good]
        starts, ends = np.append(starts[~good], cuts), np.append(cuts, ends[~good])
    starts = np.concatenate(done_starts)
    return np.split(np.concatenate(done)[np.argsort(starts)], np.searchsorted(np.sort(starts), border.first[1:]))


def _all_of(group: Ints, truths: Mask, count: int) -> Mask:
    """For each of `count` groups, whether all of its members are true."""
    holds: Mask = np.bincount(group[~truths], minlength=count) == 0
    return holds


def _nearest_on(starts: Array, links: Array, places: Array) -> Array:
    feet: Array = starts + links * (dot(places - starts, links) / (np.abs(links) ** 2 + 1e-12)).clip(0, 1)
    return feet


def _depths(border: Chains, outward: Array, ranks: Ints, cover: _Cover) -> Floats:
    """The radius of the largest hidden disc that touches the border at each point, tapered to nothing at the ends."""
    depths, growing = np.full(len(ranks), DEPTHS[0] / cover.factor), np.arange(len(ranks))
    for depth in DEPTHS[1:] / cover.factor:
        discs = border.points[growing, None] + outward[growing, None] * (depth * (1 + PROBES) + 0.5 / cover.factor)
        growing = growing[cover.hides(discs, ranks[growing, None]).all(axis=1)]
        depths[growing] = depth
    depths[border.first] = depths[border.last] = 0
    slope = DEPTH_SLOPE * border.arc
    forwards, backwards = np.minimum.accumulate(depths - slope), np.minimum.accumulate((depths + slope)[::-1])[::-1]
    return np.where(depths > 0, np.minimum(forwards + slope, backwards - slope), 0)
