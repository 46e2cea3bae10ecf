"""The points of the chains at which a node might go, and the lines and cubics between them that are worth a thought."""

import numpy as np

from erdlite.arrays import Floats, Ints, Mask
from erdlite.curves.simplify import distance_to_segment, first_greatest
from erdlite.mesh.predicates import as_pairs
from erdlite.vector.outlines.chains import Chains
from erdlite.vector.outlines.spans import SpanFits, fit_cubics, fit_lines

#: Nodes are sought among the points that Douglas-Peucker keeps at each multiple of its tolerance. A segment may pass
#: so many of those, and is judged at so many samples.
LEVELS = ((1, 8, 12), (5, 9, 20), (25, 6, 32))
LEAST_TOLERANCE = 0.05  #: pixels; of Douglas-Peucker along the strongest borders; tuned
MOST_TOLERANCE = 0.4  #: pixels; of Douglas-Peucker along the faintest borders; tuned
HOPELESS_ERROR = 8.0  #: a segment whose error is so many times the price is never the best
STRAIGHT_ERROR = 0.15  #: no cubic is tried where a line's error is under this share of the price


def turn_loops(chains: Chains) -> Ints:
    """An order of the points that starts each loop where it needs a node anyway.

    That is its sharpest corner; or else the end of its longest straight part; or else its top.
    """
    places, turns = np.arange(len(chains.points)), np.abs(chains.turns(2))
    bent = np.abs(chains.turns(4)) > 0.012
    bent[chains.first] = True
    straight_for = places - np.maximum.accumulate(np.where(bent, places, 0))
    scores = np.where(turns > 0.9, 1e6 * turns, np.where(straight_for > 5, straight_for, -chains.points.imag - 1))
    best = np.lexsort((scores, chains.owner))[chains.last]
    start = best - chains.first + 3 * ((turns[best] <= 0.9) & (straight_for[best] > 5))
    return chains.shifted((start * chains.loops)[chains.owner])


def find_candidates(chains: Chains, price: float) -> tuple[SpanFits, Ints]:
    """The segments, and the points at which they may meet. Every chain has at least one cover."""
    ranks = _prominence(chains, np.sqrt(price / (3 * chains.weights)).clip(LEAST_TOLERANCE, MOST_TOLERANCE))
    # Extremes, and the ends of straight parts, are likely nodes at any scale.
    likely, nodes = _extremes(chains), np.flatnonzero(ranks > 1)
    gaps = np.diff(chains.arc[nodes])
    likely[nodes[1:-1]] |= np.maximum(gaps[1:], gaps[:-1]) > 3 * np.minimum(gaps[1:], gaps[:-1]) + 4
    # Douglas-Peucker carries a straight link on into the curve beyond, so the true end is a little further in.
    long = np.flatnonzero((gaps > 5) & (np.diff(nodes) > 8))
    inner = np.concatenate([nodes[long] + 2, nodes[long + 1] - 2])
    likely[inner[np.abs(chains.turns(2))[np.concatenate([nodes[long], nodes[long + 1]])] > 0.06]] = True
    nodes = np.flatnonzero((ranks > 1) | likely)
    # Half of the samples go by length and half by nodes, which crowd where there is detail.
    pace = chains.arc + np.interp(chains.arc, chains.arc[nodes], np.arange(len(nodes))) * np.median(gaps[gaps > 0])

    parts, tried = [], np.empty(0, np.int64)
    for level, reach, samples in LEVELS:
        places = np.flatnonzero((ranks > level) | likely)
        first, steps = np.divmod(np.arange(len(places) * reach), reach)
        within = first + steps + 1 < len(places)
        starts, ends = places[first[within]], places[(first + steps + 1)[within]]
        keys = starts.astype(np.int64) << 32 | ends
        neighbours = nodes[np.searchsorted(nodes, starts) + 1] == ends
        wanted = (chains.owner[starts] == chains.owner[ends]) & ~np.isin(keys, tried, assume_unique=True)
        wanted &= neighbours | (chains.points[starts] != chains.points[ends])
        starts, ends, tried = starts[wanted], ends[wanted], np.concatenate([tried, keys[wanted]])
        straight = fit_lines(chains, starts, ends)
        bent = (straight.errors > STRAIGHT_ERROR * price) & (ends - starts > 2)
        curved = fit_cubics(chains, starts[bent], ends[bent], pace, samples, 200 * price)
        parts += [
            straight[(straight.errors < HOPELESS_ERROR * price) | neighbours[wanted]],
            curved[curved.errors < HOPELESS_ERROR * price],
        ]
    return SpanFits.joined(parts), nodes


def _prominence(chains: Chains, tolerances: Floats) -> Floats:
    """For each point, the greatest multiple of its tolerance at which Douglas-Peucker would keep it; 0 if under 1."""
    points, ranks = as_pairs(chains.points), np.zeros(len(chains.points))
    ranks[chains.first] = ranks[chains.last] = np.inf
    loose = np.flatnonzero(ranks == 0)
    before, after = chains.first[chains.owner[loose]], chains.last[chains.owner[loose]]
    while len(loose):
        depths = distance_to_segment(points[loose], points[before], points[after]) / tolerances[loose]
        best = first_greatest(before, depths)
        ranks[loose[best]] = np.minimum(
            depths[best] * (depths[best] > 1), np.minimum(ranks[before[best]], ranks[after[best]])
        )
        cut = loose[best][np.cumsum(np.diff(before, prepend=-1) != 0) - 1]
        going = (ranks[cut] > 0) & (loose != cut)
        before, after = np.where(loose > cut, cut, before)[going], np.where(loose < cut, cut, after)[going]
        loose = loose[going]
    return ranks


def _extremes(chains: Chains) -> Mask:
    """The points at which a curve is furthest left, right, up or down. A designer would have nodes there."""
    extreme = np.zeros(len(chains.points), np.bool_)
    near = np.stack([chains.shifted(steps) for steps in (-6, -3, -1, 1, 3, 6)])
    offsets = chains.points - chains.points[near]
    for drops in (offsets.real, -offsets.real, offsets.imag, -offsets.imag):
        extreme |= (drops.min(axis=0) > 0) & (np.minimum(drops[0], drops[-1]) > 0.04)
    return extreme
