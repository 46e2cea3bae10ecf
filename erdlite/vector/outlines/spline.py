"""All the segments of a drawing as one least-squares problem.

A segment has eight numbers: x and y of each end, and the angle and length of each handle. Segments that meet share a
node's x and y, and at a smooth node its angle. A level line has one y for both ends. So these relations hold exactly,
whatever values the numbers take.
"""

import numpy as np

from erdlite.arrays import Array, Floats, Ints, Mask, sum_by
from erdlite.edges.neighbours import label_graph
from erdlite.fit.plane import unit
from erdlite.vector.outlines.bezier import bernstein, evaluate, lines
from erdlite.vector.outlines.spans import SpanFits

X0, Y0, X1, Y1, ANGLE0, ANGLE1, LENGTH0, LENGTH1 = range(8)
DAMPING_LENGTH = 0.003  #: pixels; a control point resists any move as much as this length of curve does; tuned
TRUST_RADIUS = 0.1  #: the share of its segment's length that a control point may move in one step; tuned
SOLVER_ITERATIONS = 20  #: resource limit: of conjugate gradients


class Spline:
    def __init__(self, spans: SpanFits, before: Ints, smooth: Mask, nodes: Ints) -> None:
        """`before` is the segment that each follows. Ends with the same number in `nodes`, (n, 2), are one."""
        self.straight, count = spans.straight, len(spans.straight)
        start, end = spans.controls[:, 0], spans.controls[:, 3]
        handles = np.diff(spans.controls)[:, ::2].T
        self.values = np.column_stack(
            [start.real, start.imag, end.real, end.imag, *np.angle(handles), *np.abs(handles)]
        ).ravel()
        self.slots: Ints = np.arange(8 * count).reshape(count, 8)  #: where each segment's numbers are in `values`
        self.fixed = np.zeros(8 * count, np.bool_)
        self.fixed[self.slots[self.straight, LENGTH0:]] = True
        # Where numbers are tied, the longer segment has more say: it knows its angle better, and so on.
        reach = np.where(self.straight, 3, 1) * np.abs(handles) + 1e-3
        self._say = np.column_stack([*reach[[0, 0, 1, 1]], *reach**3, *reach]).ravel()

        _, first, node = np.unique(nodes.ravel(), return_index=True, return_inverse=True)
        for columns in ([X0, X1], [Y0, Y1]):
            slots = self.slots[:, columns].ravel()
            self.tie(slots, slots[first[node]])
        self.tie(self.slots[smooth, ANGLE0], self.slots[before[smooth], ANGLE1])
        self.tie(self.slots[self.straight, ANGLE0], self.slots[self.straight, ANGLE1])
        self._align()

    def tie(self, one: Ints, other: Ints) -> None:
        """Make pairs of numbers one, with the mean of their values."""
        size = len(self.values)
        leader = label_graph(size, one, other)
        is_angle = np.isin(np.arange(size) % 8, (ANGLE0, ANGLE1))
        weights = np.where(self.fixed, 1e18, self._say)
        means = sum_by(leader, self.values * weights, size) / (sum_by(leader, weights, size) + 1e-30)
        angles = np.arctan2(*(sum_by(leader, part(self.values) * weights, size) for part in (np.sin, np.cos)))
        self.values, self.fixed = np.where(is_angle, angles, means), sum_by(leader, 1.0 * self.fixed, size) > 0
        self.slots = leader[self.slots]

    def fix(self, slots: Ints, values: Floats | float) -> None:
        self.values[slots], self.fixed[slots] = values, True

    @property
    def controls(self) -> Array:
        """(n, 4), with a line's handles at its thirds."""
        x0, y0, x1, y1, angle0, angle1, length0, length1 = self.values[self.slots.T]
        start, end = x0 + 1j * y0, x1 + 1j * y1
        first = np.where(self.straight, (end - start) / 3, length0 * np.exp(1j * angle0))
        second = np.where(self.straight, (end - start) / 3, length1 * np.exp(1j * angle1))
        return np.stack([start, start + first, end - second, end], axis=1)

    @property
    def segments(self) -> Array:
        """(n, 4), with a line's handles on its ends."""
        controls = self.controls
        return np.where(self.straight[:, None], lines(controls[:, 0], controls[:, 3]), controls)

    def pull(self, segment: Ints, t: Floats, shifts: Floats, weights: Floats, pins: Array, holds: Floats) -> None:
        """One Gauss-Newton step towards moving the point at each `t` of each `segment` sideways by its shift.

        `segment` rises, and leaves none out. The two ends of each segment are drawn to `pins`, as firmly as `holds`.
        """
        controls, count = self.controls, len(self.slots)
        opens = np.searchsorted(segment, np.arange(count))
        across = 1j * unit(evaluate(controls[segment], t)[1])
        # First in terms of x and y of the four control points.
        rows = (bernstein(t) * across[:, None]).view(np.float64)
        weighted = rows * weights[:, None]
        hessians = np.stack([np.add.reduceat(column[:, None] * rows, opens) for column in weighted.T], axis=1)
        forces = np.add.reduceat(weighted * shifts[:, None], opens)
        mass, lengths = np.add.reduceat(weights, opens), np.abs(np.diff(controls)).sum(axis=1) + 0.1
        misfit = np.add.reduceat(weights * shifts**2, opens)
        stiffness = np.tile((DAMPING_LENGTH * mass / lengths + misfit / (TRUST_RADIUS * lengths) ** 2)[:, None], 4)
        stiffness[:, ::3] += holds
        hessians[:, range(8), range(8)] += np.repeat(stiffness, 2, axis=1)
        forces[:, [0, 1, 6, 7]] += np.ascontiguousarray(holds * (pins - controls[:, ::3])).view(np.float64)

        chain_rule = self._derivatives(controls)
        hessians = chain_rule @ hessians @ chain_rule.transpose(0, 2, 1)
        forces = (chain_rule @ forces[..., None])[..., 0]
        # A line's angle, which the curves beside it share, is that of its chord.
        chord = controls[:, 3] - controls[:, 0]
        normal, tether = 1j * unit(chord), np.zeros((count, 8))
        tether[:, :5] = np.stack([normal.real, normal.imag, -normal.real, -normal.imag, np.abs(chord)], axis=1)
        firmness = self.straight * 3 * mass / np.minimum(lengths, 1) ** 2
        hessians += firmness[:, None, None] * tether[:, :, None] * tether[:, None]

        step = self._solve(hessians, forces)
        limits = np.full(len(step), np.inf)
        limits[self.slots[:, :ANGLE0]], limits[self.slots[:, ANGLE0:LENGTH0]] = 0.7, 0.3
        self.values += step.clip(-limits, limits)
        handles = self.slots[:, LENGTH0:]
        self.values[handles] = self.values[handles].clip(0.06 * lengths[:, None], 0.7 * lengths[:, None])
        self._align()

    def _derivatives(self, controls: Array) -> Floats:
        """(n, 8, 8): how x and y of each control point move with each of a segment's numbers."""
        first, second = np.diff(controls)[:, ::2].T * ~self.straight
        moves = np.zeros((len(controls), 8, 4), np.complex128)
        with_start = np.where(self.straight[:, None], [1, 2 / 3, 1 / 3, 0], [1, 1, 0, 0])
        moves[:, X0], moves[:, Y0] = with_start, 1j * with_start
        moves[:, X1], moves[:, Y1] = 1 - with_start, 1j * (1 - with_start)
        moves[:, ANGLE0, 1], moves[:, ANGLE1, 2] = 1j * first, -1j * second
        moves[:, LENGTH0, 1], moves[:, LENGTH1, 2] = unit(first), -unit(second)
        return moves.view(np.float64)

    def _solve(self, hessians: Floats, forces: Floats) -> Floats:
        """Conjugate gradients, with the diagonal as preconditioner. The matrix is the sum of the segments' blocks."""
        slots, size = self.slots.ravel(), len(self.values)
        diagonal = sum_by(slots, np.einsum("nii->ni", hessians).ravel(), size)
        scale = ~self.fixed / (diagonal + 1e-9)
        solution, residual = np.zeros(size), sum_by(slots, forces.ravel(), size)
        direction = residual * scale
        energy = residual @ direction
        for _ in range(SOLVER_ITERATIONS):
            if energy < 1e-9:
                break
            pushed = np.bincount(slots, np.einsum("nij,nj->ni", hessians, direction[self.slots]).ravel(), size)
            stride = energy / (direction @ pushed)
            solution += stride * direction
            residual -= stride * pushed
            scaled = residual * scale
            energy, before = residual @ scaled, energy
            direction = scaled + energy / before * direction
        return solution

    def _align(self) -> None:
        slots = self.slots[self.straight & ~self.fixed[self.slots[:, ANGLE0]]]
        x0, y0, x1, y1 = self.values[slots[:, :4].T]
        self.values[slots[:, ANGLE0]] = np.arctan2(y1 - y0, x1 - x0)
