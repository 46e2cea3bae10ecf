"""Fitting the chosen segments: first to the chains, and then, if there are any, to the pixels themselves."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from erdlite.arrays import Array, Floats, Ints, Mask, sum_by, unroll
from erdlite.fit.plane import unit
from erdlite.mesh.predicates import cross
from erdlite.steps import Steps, drain
from erdlite.vector.outlines.bezier import at_shares, evaluate, project
from erdlite.vector.outlines.breakpoints import choose_segments, segments_before
from erdlite.vector.outlines.candidates import turn_loops
from erdlite.vector.outlines.chains import Chains
from erdlite.vector.outlines.coverage import Evidence
from erdlite.vector.outlines.ellipses import fit_ellipse
from erdlite.vector.outlines.fillets import regularise_corners
from erdlite.vector.outlines.spans import SpanFits
from erdlite.vector.outlines.spline import ANGLE0, X0, X1, Y0, Y1, Spline

CHAIN_NOISE = 0.015  #: pixels; how far the points of a chain wobble about the true curve, at the least; tuned
ANCHOR_LENGTH = 0.01  #: pixels; a node is held to its point of the chain as firmly as this length of curve is; tuned
DOT_UNCERTAINTY_SCALE = 1.2  #: pixels²; the uncertainty of a loop's shape is this over its length; tuned
MOST_DOT_UNCERTAINTY = 0.16  #: pixels; of the smallest loops; tuned
DOT_ELONGATION = 0.25  #: (a² − b²) / (a² + b²) of a loop's axes, above which it is no round dot; tuned
COMMA_RADIUS = 1.5  #: pixels; a long loop this small keeps its corners, as an ellipse would look like a dot
CORNER_TURN = 1.0  #: radians; a turn of so much within two links is a corner; tuned
CORNER_WEIGHT = 0.5  #: of the links round a corner, beside the others; tuned
LINE_TOLERANCE = 0.15  #: pixels; a long cubic whose handles are nearer to its chord is a line; tuned
MOST_LEVELLING = 0.09  #: radians; a line or a tangent that is further from level or upright is left so; tuned


def fit_polylines(paths: list[Array], weights: list[float], price: float) -> list[Array]:
    """The segments along each polyline, with no pixels to consult. One that ends where it began is a loop."""
    sizes, loops = np.array([len(path) for path in paths]), np.array([path[0] == path[-1] for path in paths])
    chains = Chains(np.concatenate(paths), sizes, loops, np.repeat(weights, sizes), CHAIN_NOISE)
    fit = drain(start_fit(replace(chains, points=chains.points[turn_loops(chains)]), np.arange(sizes.sum()), price))
    fit.follow_chains(2)
    fit.straighten()
    fit.level()
    fit.follow_chains(2)
    return fit.curves()


def start_fit(chains: Chains, names: Ints, price: float) -> Steps["CurveFit"]:
    """Choose the segments. `price` is the squared error that a cubic must save."""
    # Pixels hardly tell a sharp corner from a slightly blunt one, so the chain's shape there counts for little.
    sharp = np.abs(chains.turns(2)) > CORNER_TURN
    near = sharp[chains.shifted(-1)] | sharp | sharp[chains.shifted(1)] | sharp[chains.shifted(2)]
    chains = replace(chains, weights=chains.weights * np.where(near, CORNER_WEIGHT, 1))
    spans, smooth = yield from choose_segments(chains, price)
    return CurveFit(chains, names, price, spans, smooth)


class CurveFit:
    """Lines and cubics along chains. A point that has the same number in `names` as another is the same junction."""

    def __init__(self, chains: Chains, names: Ints, price: float, spans: SpanFits, smooth: Mask) -> None:
        self.chains, self.names, self.price = chains, names, price
        self.spans, self.smooth = spans, smooth
        self.before = segments_before(chains, self.spans)
        self.tips = np.stack([self.spans.starts, self.spans.ends], axis=1)
        self.loose = np.isin(self.tips, np.concatenate([chains.first, chains.last])[np.tile(~chains.loops, 2)])
        nodes = np.where(self.loose, -1 - names[self.tips], self.tips)
        nodes[self.before >= 0, 0] = nodes[self.before[self.before >= 0], 1]
        self.nodes, self.spline = nodes, Spline(self.spans, self.before, self.smooth, nodes)

        # Each link of the chains has a place on a segment, from `t` to where the next link begins.
        self.segment, rank = unroll(self.spans.ends - self.spans.starts)
        self.links = self.spans.starts[self.segment] + rank
        self.opens = rank == 0
        start, end = chains.arc[self.tips[self.segment].T]
        self.t = at_shares(self.spans.controls, self.segment, (chains.arc[self.links] - start) / (end - start))
        self.masses = (chains.weights * chains.lengths)[self.links]
        self.middles = (chains.points[self.links] + chains.points[self.links + 1]) / 2
        self.holds = ANCHOR_LENGTH * chains.weights[self.tips - [0, 1]]

    def follow_chains(self, rounds: int) -> None:
        for _ in range(rounds):
            self._slide(self.chains.points)
            t, shifts = self._gaps()
            self.spline.pull(self.segment, t, shifts, self.masses, self.chains.points[self.tips], self.holds)

    def follow_pixels(self, weigh: Callable[[Array], Evidence], rounds: int) -> None:
        """`weigh` takes the places of all named points, and judges the links."""
        for _ in range(rounds):
            places = self.places()
            evidence = weigh(places)
            t, gaps = self._gaps()
            # The frame has no contrast to tell of it, and so holds its links as the chains do.
            doubt = np.where(evidence.weights > 0, evidence.doubts, self.masses)
            weights = evidence.weights + doubt
            shifts = ((evidence.forces + doubt * gaps) / weights).clip(-0.4, 0.4)
            holds = self.holds * np.where(self.loose, 10, 0.1)
            pins = np.where(self.loose, places[self.names[self.tips]], self.chains.points[self.tips])
            self.spline.pull(self.segment, t, shifts, weights, pins, holds)
            # A junction slides along the curve that passes through it, to where the curves that end there are.
            places = self.chains.points.copy()
            ends = np.full(self.names.max() + 1, np.nan, np.complex128)
            ends[self.names[self.tips[self.loose]]] = self.spline.controls[:, ::3][self.loose]
            self._slide(np.where(np.isnan(ends[self.names]), places, ends[self.names]))

    def places(self) -> Array:
        """Where the curves put each named point. A curve that passes through a junction has the last word on it."""
        controls, places = self.spline.controls, np.full(self.names.max() + 1, np.nan, np.complex128)
        places[self.names[self.tips]] = controls[:, ::3]
        inner = ~self.opens | ~self.loose[self.segment, 0]
        places[self.names[self.links[inner]]] = evaluate(controls[self.segment[inner]], self.t[inner])[0]
        return places

    def straighten(self) -> None:
        """Make lines of the cubics that have turned out to be all but straight. This frees what was fixed."""
        controls, straight = self.spline.controls, self.spans.straight
        chord = controls[:, 3:] - controls[:, :1]
        bulge = np.abs(cross(unit(chord), controls[:, 1:3] - controls[:, :1])).max(axis=1)
        wanted = ~straight & (bulge < np.minimum(LINE_TOLERANCE, 0.01 * np.abs(chord[:, 0])))
        # Two lines cannot meet smoothly, so a cubic that leads smoothly into a line stays.
        clash = self.smooth & (wanted | straight) & (wanted | straight)[self.before]
        wanted[clash] = wanted[self.before[clash]] = False
        controls = np.where(wanted[:, None], controls[:, :1] + chord * np.arange(4) / 3, controls)
        self.spans = replace(self.spans, controls=controls, straight=straight | wanted)
        self.spline = Spline(self.spans, self.before, self.smooth, self.nodes)

    def keep_to_frame(self, size: tuple[int, int]) -> None:
        """Put lines that run along the frame, and chains that end on it, exactly there."""
        points, slots = self.chains.points, self.spline.slots
        for columns, part, length in (([X0, X1], np.real, size[0]), ([Y0, Y1], np.imag, size[1])):
            for side in (0, length):
                on_side = np.abs(part(points) - side) < 1e-6
                share = sum_by(self.segment, 1.0 * on_side[self.links], len(slots)) / np.diff(self.tips)[:, 0]
                flush = (np.abs(part(self.spline.controls) - side) < 0.2).all(axis=1)
                along = self.spans.straight & (share > 0.6) & flush
                self.spline.fix(slots[:, columns][along[:, None] | (self.loose & on_side[self.tips])], side)

    def level(self) -> None:
        """Make lines, and tangents at smooth nodes, exactly level or upright where that costs little."""
        spline, straight = self.spline, self.spans.straight
        angles = spline.values[spline.slots[:, ANGLE0]]
        quarters = np.rint(angles / (np.pi / 2))
        tilt, controls = np.abs(angles - quarters * np.pi / 2), spline.controls
        mass, lengths = sum_by(self.segment, self.masses, len(tilt)), np.abs(controls[:, 3] - controls[:, 0])
        cheap = (
            (tilt < MOST_LEVELLING)
            & (lengths > 1)
            & (mass * (lengths * tilt) ** 2 / np.where(straight, 12, 300) < self.price / 2)
        )
        chosen = cheap & (straight | (self.smooth & ~straight[self.before] & (cheap | (tilt < 0.02))))
        for ends, wanted in (((Y0, Y1), quarters % 2 == 0), ((X0, X1), quarters % 2 == 1)):
            one, other = spline.slots[chosen & straight & wanted][:, ends].T
            spline.tie(one, other)
        spline.fix(spline.slots[chosen, ANGLE0], quarters[chosen] * np.pi / 2)

    def curves(self, *, rounding: bool = True) -> list[Array]:
        """The segments of each chain. With `rounding`, corners and loops that are as good as round become so."""
        chain = self.chains.owner[self.spans.starts]
        curves = np.split(self.spline.segments, np.flatnonzero(np.diff(chain)) + 1)
        if not rounding:
            return curves
        points = evaluate(self.spline.controls[self.segment], self._gaps()[0])[0]
        bounds = np.searchsorted(self.links, np.append(self.chains.first, len(self.chains.points)))
        weights = sum_by(self.chains.owner[self.links], self.masses, len(curves)) / sum_by(
            self.chains.owner, self.chains.lengths, len(curves)
        )
        for own in np.flatnonzero(np.bincount(chain, self.spans.straight) > 1):
            curves[own] = regularise_corners(curves[own], bool(self.chains.loops[own]), self.price / weights[own])
        corners = np.bincount(chain, ~self.smooth)
        hopeful = (np.bincount(chain) <= 12) & ((corners <= 3) | (self.chains.sizes < 40))
        for loop in np.flatnonzero(self.chains.loops & (self.chains.sizes > 6) & hopeful):
            links = np.s_[bounds[loop] : bounds[loop + 1]]
            # Pixels say little of the shape of a dot, which is then most likely round. But it may be square on them,
            # or long, as a comma is.
            sides, offsets = curves[loop][:, 3] - curves[loop][:, 0], points[links] - points[links].mean()
            is_long = abs((offsets**2).sum()) > DOT_ELONGATION * (np.abs(offsets) ** 2).sum()
            if is_long and np.abs(offsets).max() < COMMA_RADIUS:
                continue
            doubt = min(DOT_UNCERTAINTY_SCALE / self.chains.lengths[self.links[links]].sum(), MOST_DOT_UNCERTAINTY) * (
                not is_long and (sides.real * sides.imag).any()
            )
            leeway = self.masses[links].sum() * max(doubt, self.chains.noise) ** 2
            found = fit_ellipse(points[links], self.masses[links], (self.price + leeway) / 2)
            if found and found[1] < self.price * (1 + len(curves[loop]) / 2) + leeway:
                curves[loop] = found[0]
        return curves

    def _slide(self, targets: Array) -> None:
        """Move the start of each link along its segment, to be nearest to its point among `targets`."""
        controls = self.spline.controls[self.segment]
        self.t = np.where(self.opens, 0, project(controls, self.t, targets[self.links]).clip(0, 1))

    def _gaps(self) -> tuple[Floats, Floats]:
        """The parameter in the middle of each link, and how far sideways the chain is from the curve there."""
        t = (self.t + np.where(np.roll(self.opens, -1), 1, np.roll(self.t, -1))) / 2
        points, velocities = evaluate(self.spline.controls[self.segment], t)
        return t, cross(unit(velocities), self.middles - points)
