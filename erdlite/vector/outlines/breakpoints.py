"""Where to put the nodes: the cheapest way to cover each chain with lines and cubics, by dynamic programming.

The cost is the squared error that the curves add to the picture, plus a price for each segment and each corner. So a
faint border gets fewer nodes than a strong one, and a corner that the fit has blunted by a hair becomes sharp again.
"""

from itertools import pairwise

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, unroll
from erdlite.curves.polylines import Polylines
from erdlite.curves.simplify import douglas_peucker_points
from erdlite.mesh.predicates import as_pairs, cross
from erdlite.vector.outlines.bezier import unit
from erdlite.vector.outlines.chains import Chains
from erdlite.vector.outlines.spans import Spans, fit_cubics, fit_lines

#: Nodes are sought among the points that Douglas-Peucker keeps at each tolerance, in pixels. A segment may pass so
#: many of those, and is judged at so many samples.
LEVELS = ((0.05, 8, 12), (0.25, 9, 20), (1.25, 6, 32))
LINE, CORNER, OFF_AXIS = 0.7, 0.3, 0.15  #: prices beside a cubic's: a line, a corner, and a node not at an extreme
KINK, SHALLOW = 1.0, 0.3  #: a corner that turns by less than the second, in radians, looks like a fault and costs more
STRAIN = 1.0
WORST = 8.0  #: a segment with an error of so many prices is never the best
DRIFT = 0.02  #: moving a node by d along its curves costs as much as moving so long a piece of them by d across


def turn_loops(chains: Chains) -> Ints:
    """An order of the points that starts each loop where it needs a node anyway: a corner, or a flat part's end."""
    keep = np.flatnonzero(douglas_peucker_points(Polylines(as_pairs(chains.points), chains.sizes), LEVELS[0][0]))
    turns = np.abs(chains.turns(2))
    scores = np.where(turns > 0.9, 1e6 * turns, 0)
    scores[keep[:-1]] += np.diff(chains.arc[keep])
    scores[chains.last] = -1
    return chains.shifted(
        ((np.lexsort((scores, chains.owner))[chains.last] - chains.first) * chains.loops)[chains.owner]
    )


def choose_segments(chains: Chains, price: float) -> tuple[Spans, Mask]:
    """The segments of all chains in order, and whether each joins the one before it smoothly."""
    spans, nodes = _candidates(chains, price)
    spans = spans[np.argsort(spans.starts, kind="stable")]
    costs = spans.errors + price * np.where(spans.straight, LINE, 1 + _strain(spans))

    # Every way for a span to follow another, in the order of how many candidate nodes come before their join.
    by_end = np.argsort(spans.ends, kind="stable")
    low, high = (np.searchsorted(spans.ends[by_end], spans.starts, side) for side in ("left", "right"))
    depth = np.searchsorted(nodes, spans.starts) - np.searchsorted(nodes, chains.first[chains.owner[spans.starts]])
    later = np.argsort(depth, kind="stable")[np.count_nonzero(depth == 0) :]
    counts = (high - low)[later]
    owner, rank = unroll(counts)
    earlier, groups = by_end[low[later][owner] + rank], np.append(0, np.cumsum(counts))
    joins, _ = _join_costs(chains, spans, earlier, later[owner], price)

    best = costs.copy()  # of any cover of a chain's beginning that ends with each span
    bounds = np.searchsorted(depth[later], np.arange(1, depth.max() + 2)).tolist()
    for first, stop in pairwise(bounds):
        ways = np.s_[groups[first] : groups[stop]]
        best[later[first:stop]] += np.minimum.reduceat(
            best[earlier[ways]] + joins[ways], groups[first:stop] - ways.start
        )
    previous = np.full(len(best), -1)
    totals = best[earlier] + joins
    if len(later):
        winners = np.flatnonzero(totals == np.minimum.reduceat(totals, groups[:-1])[owner])
        previous[later[owner[winners]]] = earlier[winners]

    final = np.flatnonzero(spans.ends == chains.last[chains.owner[spans.ends]])
    final = final[np.lexsort((best[final], spans.ends[final]))]
    tips, chosen = final[np.diff(spans.ends[final], prepend=-1) > 0], np.zeros(len(best), np.bool_)
    while len(tips):
        chosen[tips] = True
        tips = previous[tips][previous[tips] >= 0]
    spans = spans[chosen]

    before = segments_before(chains, spans)
    _, smooth = _join_costs(chains, spans, before, np.arange(len(before)), price)
    return spans, smooth & (before >= 0)


def _strain(spans: Spans) -> Floats:
    """The extra price of a cubic that does the work of two, and is hard to edit.

    It turns by much more than a quarter, or both ways, or has one handle far longer than the other.
    """
    legs = np.diff(spans.controls)
    turns, lengths = np.angle(legs[:, 1:] * legs[:, :-1].conj()), np.abs(legs) + 1e-9
    turning, both_ways = np.abs(turns).sum(axis=1), np.abs(turns).sum(axis=1) - np.abs(turns.sum(axis=1))
    lopsided = np.maximum(np.abs(np.log(lengths / lengths.mean(axis=1, keepdims=True))).max(axis=1) - 0.4, 0)
    strain: Floats = STRAIN * (np.maximum(turning - 1.75, 0) + np.minimum(both_ways, 0.5) + lopsided)
    return strain


def segments_before(chains: Chains, spans: Spans) -> Ints:
    """The segment that each follows, round a loop too, or -1."""
    chain, before = chains.owner[spans.starts], np.arange(len(spans.starts)) - 1
    opens = np.flatnonzero(np.diff(chain, prepend=-1))
    before[opens] = np.where(chains.loops, np.append(opens[1:], len(chain)) - 1, -1)
    return before


def _candidates(chains: Chains, price: float) -> tuple[Spans, Ints]:
    """The segments worth considering, and the points at which they may meet."""
    outline = Polylines(as_pairs(chains.points), chains.sizes)
    kept = [douglas_peucker_points(outline, tolerance) for tolerance, _, _ in LEVELS]
    # Extremes, and the ends of a link that is much longer than the next, are likely nodes at any scale.
    likely = _extremes(chains)
    nodes = np.flatnonzero(kept[0])
    gaps = np.diff(chains.arc[nodes])
    likely[nodes[1:-1]] |= np.maximum(gaps[1:], gaps[:-1]) > 3 * np.minimum(gaps[1:], gaps[:-1]) + 4
    # Douglas-Peucker carries a straight link on into the curve beyond, so the true end is a little further in.
    long = np.flatnonzero((gaps > 5) & (np.diff(nodes) > 8))
    likely[nodes[long] + 2] = likely[nodes[long + 1] - 2] = True
    nodes = np.flatnonzero(kept[0] | likely)
    # Half of the samples go by length and half by nodes, which crowd where there is detail.
    pace = chains.arc + np.interp(chains.arc, chains.arc[nodes], np.arange(len(nodes))) * np.median(gaps[gaps > 1e-3])

    parts, tried = [], np.empty(0, np.int64)
    for keep, (_, reach, samples) in zip(kept, LEVELS, strict=True):
        places = np.flatnonzero(keep | likely)
        first, steps = np.divmod(np.arange(len(places) * reach), reach)
        second = np.minimum(first + steps + 1, len(places) - 1)
        keys = (places[first].astype(np.int64) << 32 | places[second])[first < second]
        keys = np.setdiff1d(keys, tried)
        tried = np.concatenate([tried, keys])
        starts, ends = (keys >> 32).astype(np.intp), (keys & 0xFFFFFFFF).astype(np.intp)
        within = chains.owner[starts] == chains.owner[ends]
        starts, ends = starts[within], ends[within]
        straight = fit_lines(chains, starts, ends)
        # The lines from node to node always stay, so that every chain has some cover.
        parts.append(straight[(straight.errors < WORST * price) | (nodes[np.searchsorted(nodes, starts) + 1] == ends)])
        bent = (straight.errors > (1 - LINE) * price / 2) & (ends - starts > 2)
        curved = fit_cubics(chains, starts[bent], ends[bent], pace, samples, 200 * price)
        parts.append(curved[curved.errors < WORST * price])
    spans = Spans.joined(parts)
    whole_loop = chains.points[spans.starts] == chains.points[spans.ends]
    return spans[~whole_loop | (nodes[np.searchsorted(nodes, spans.starts) + 1] == spans.ends)], nodes


def _extremes(chains: Chains) -> Mask:
    """The points at which a curve is furthest left, right, up or down. A designer would have nodes there."""
    extreme = np.zeros(len(chains.points), np.bool_)
    near = np.stack([chains.shifted(steps) for steps in (-6, -3, -2, -1, 1, 2, 3, 6)])
    for values in (chains.points.real, -chains.points.real, chains.points.imag, -chains.points.imag):
        drops = values - values[near]
        extreme |= (drops.min(axis=0) > 0) & (np.minimum(drops[0], drops[-1]) > 0.04)
    return extreme


def _join_costs(chains: Chains, spans: Spans, earlier: Ints, later: Ints, price: float) -> tuple[Floats, Mask]:
    """What it costs to make two segments, which were fitted apart, meet; and whether they had better do so smoothly.

    Each resists being moved or turned at its end like a spring, with a stiffness known from least squares.
    """
    lengths = chains.arc[spans.ends] - chains.arc[spans.starts]
    mass = np.cumsum(chains.weights * chains.lengths) - chains.weights * chains.lengths
    mass = mass[spans.ends] - mass[spans.starts] + 1e-9
    give = np.where(spans.straight, 4, 12) / mass
    # A short line turns easily, but only by passing the kink on to its other end.
    bend = np.where(spans.straight, 12 * lengths / np.maximum(lengths, 4) ** 3, 400 / lengths**2) / mass
    leaving, arriving = (unit(spans.controls[:, end + 1] - spans.controls[:, end]) for end in (0, 2))
    off_start = cross(leaving, spans.controls[:, 0] - chains.points[spans.starts])[later]
    off_end = cross(arriving, spans.controls[:, 3] - chains.points[spans.ends])[earlier]
    off_axis = np.abs((leaving**2).imag) > 0.15

    turn = leaving[later] * arriving.conj()[earlier]
    drift = (lengths / (DRIFT * mass))[later]
    a, b, c = give[earlier] + drift, drift * turn.real, give[later] + drift
    meeting = (c * off_end**2 - 2 * b * off_end * off_start + a * off_start**2) / (a * c - b * b)

    angle = np.abs(np.angle(turn))
    sharp = price * np.where(angle < SHALLOW, KINK, CORNER)
    with_line = spans.straight[earlier] | spans.straight[later]
    smooth = angle**2 / (bend[earlier] + bend[later]) + price * OFF_AXIS * (off_axis[later] & ~with_line)
    smooth[(spans.straight[earlier] & spans.straight[later]) | (angle > 0.5)] = np.inf
    return meeting + np.minimum(sharp, smooth), smooth < sharp
