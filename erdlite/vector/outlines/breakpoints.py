"""Where to put the nodes: the cheapest way to cover each chain with lines and cubics, by dynamic programming.

The cost is the squared error that the curves add to the picture, plus a price for each segment and each corner. So a
faint border gets fewer nodes than a strong one, and a corner that the fit has blunted by a hair becomes sharp again.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, unroll
from erdlite.fit.plane import unit
from erdlite.mesh.predicates import cross
from erdlite.steps import Step, Steps
from erdlite.vector.outlines.candidates import find_candidates
from erdlite.vector.outlines.chains import Chains
from erdlite.vector.outlines.spans import SpanFits

LINE_PRICE = 0.7  #: of a line, where a cubic costs 1; tuned
CORNER_PRICE = 0.3  #: of a corner, where a cubic costs 1; tuned
OFF_AXIS_PRICE = 0.15  #: of a smooth node that is not at an extreme, where a cubic costs 1; tuned
KINK_PRICE = 1.0  #: of a corner so shallow that it looks like a fault, where a cubic costs 1; tuned
KINK_ANGLE = 0.3  #: radians; a corner that turns by less is a kink; tuned
STRAIN_PRICE = 1.0  #: for each radian by which a cubic is strained, where a cubic costs 1; tuned
END_COMPLIANCE = 1200.0  #: turning the end of a cubic of length l and weight m by a costs m l² a² over this; tuned
BATCH_POINTS = 12_000  #: resource limit: about so many points are covered at once
SLIDING_SHARE = 0.02  #: moving a node along its curves costs as much as moving this share of them across; tuned


def choose_segments(chains: Chains, price: float) -> Steps[tuple[SpanFits, Mask]]:
    """The segments of all chains in order, and whether each joins the one before it smoothly."""
    parts = []
    for first, stop in pairwise(
        [*np.flatnonzero(np.diff(chains.first // BATCH_POINTS, prepend=-1)), len(chains.sizes)]
    ):
        found, offset = _cheapest_covers(chains.part(first, stop), price), chains.first[first]
        parts.append(replace(found, starts=found.starts + offset, ends=found.ends + offset))
        yield Step("Curves", stop / len(chains.sizes))
    spans = SpanFits.joined(parts)
    before = segments_before(chains, spans)
    _, smooth = _join_costs(chains, spans, before, np.arange(len(before)), price)
    return spans, smooth & (before >= 0)


def _cheapest_covers(chains: Chains, price: float) -> SpanFits:
    spans, nodes = find_candidates(chains, price)
    spans = spans[np.argsort(spans.starts, kind="stable")]
    costs = spans.errors + price * np.where(spans.straight, LINE_PRICE, 1 + _strain(spans))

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
    return spans[chosen]


def _strain(spans: SpanFits) -> Floats:
    """The extra price of a cubic that does the work of two, and is hard to edit.

    It turns by much more than a quarter, or both ways, or has one handle far longer than the other.
    """
    legs = np.diff(spans.controls)
    turns, lengths = np.angle(legs[:, 1:] * legs[:, :-1].conj()), np.abs(legs) + 1e-9
    turning, both_ways = np.abs(turns).sum(axis=1), np.abs(turns).sum(axis=1) - np.abs(turns.sum(axis=1))
    lopsided = np.maximum(np.abs(np.log(lengths / lengths.mean(axis=1, keepdims=True))).max(axis=1) - 0.4, 0)
    strain: Floats = STRAIN_PRICE * (np.maximum(turning - 1.75, 0) + np.minimum(both_ways, 0.5) + lopsided)
    return strain


def segments_before(chains: Chains, spans: SpanFits) -> Ints:
    """The segment that each follows, round a loop too, or -1."""
    chain, before = chains.owner[spans.starts], np.arange(len(spans.starts)) - 1
    opens = np.flatnonzero(np.diff(chain, prepend=-1))
    before[opens] = np.where(chains.loops, np.append(opens[1:], len(chain)) - 1, -1)
    return before


def _join_costs(chains: Chains, spans: SpanFits, earlier: Ints, later: Ints, price: float) -> tuple[Floats, Mask]:
    """What it costs to make two segments, which were fitted apart, meet; and whether they had better do so smoothly.

    Each resists being moved or turned at its end like a spring, with a stiffness known from least squares.
    """
    lengths = chains.arc[spans.ends] - chains.arc[spans.starts]
    mass = np.cumsum(chains.weights * chains.lengths) - chains.weights * chains.lengths
    mass = mass[spans.ends] - mass[spans.starts] + 1e-9
    give = np.where(spans.straight, 4, 12) / mass
    # A short line turns easily, but only by passing the kink on to its other end.
    bend = np.where(spans.straight, 12 * lengths / np.maximum(lengths, 4) ** 3, END_COMPLIANCE / lengths**2) / mass
    leaving, arriving = (unit(spans.controls[:, end + 1] - spans.controls[:, end]) for end in (0, 2))
    off_start = cross(leaving, spans.controls[:, 0] - chains.points[spans.starts])[later]
    off_end = cross(arriving, spans.controls[:, 3] - chains.points[spans.ends])[earlier]
    off_axis = np.abs((leaving**2).imag) > 0.15

    turn = leaving[later] * arriving.conj()[earlier]
    drift = (lengths / (SLIDING_SHARE * mass))[later]
    a, b, c = give[earlier] + drift, drift * turn.real, give[later] + drift
    meeting = (c * off_end**2 - 2 * b * off_end * off_start + a * off_start**2) / (a * c - b * b)

    angle, both_lines = np.abs(np.angle(turn)), spans.straight[earlier] & spans.straight[later]
    sharp = price * np.where(angle < KINK_ANGLE, np.where(both_lines, KINK_PRICE, 3 * KINK_PRICE), CORNER_PRICE)
    with_line = spans.straight[earlier] | spans.straight[later]
    smooth = angle**2 / (bend[earlier] + bend[later]) + price * OFF_AXIS_PRICE * (off_axis[later] & ~with_line)
    smooth[both_lines | (angle > 0.5)] = np.inf
    return meeting + np.minimum(sharp, smooth), smooth < sharp
