"""The normal equations of a Gauss-Newton step, (Jᵀ W J + P + damping) δ = Jᵀ W r − g, and their solution.

The matrix is never formed. Conjugate gradients need only its products, which go through the factors in turn.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Mask, sum_by
from erdlite.fit.solve.packed import Packed, as_lanes
from erdlite.fit.solve.priors.curvature import Bending
from erdlite.fit.solve.priors.inks import SharedInks
from erdlite.fit.solve.shading import Shading
from erdlite.fit.solve.sparse import Sparse, conjugate_gradients

#: Damping across the curves and along them: a fixed part, and a share of how firmly the pixels hold the point.
DAMP, DAMP_SHARE = 0.7, 0.0005
SLIDE, SLIDE_SHARE = 10.0, 0.005


@dataclass(frozen=True, eq=False)
class ValueTerms:
    """The torn pixels are rows of J, already multiplied by √w. The others are summed up in `shading`."""

    cover: Sparse  #: from the values to the torn pixels
    residual: Floats  #: (channels, torn pixels)
    shading: Shading
    at_least: Mask  #: (channels, wedges): the values that can go no lower
    at_most: Mask
    shared: SharedInks | None = None

    def system(self) -> tuple[Callable[[Floats, Floats], Floats], Floats, Floats]:
        """The matrix from a step and the errors that it makes to the values' rows; their right side; their scales."""
        cover, shading, ties = self.cover.transposed, self.shading, self.shading.ties
        (count, torn), wedges = cover.shape, np.arange(cover.shape[0])
        entries = [(wedges, wedges, shading.diagonal), (ties.rows, ties.columns, ties.weights)]
        rows = Sparse.of((count, count + torn), [*entries, (cover.rows, cover.columns + count, cover.weights)])
        right_side = cover @ self.residual + shading.right_side
        # A value that is pressed against one of its limits sits this round out.
        free = ~(self.at_least & (right_side <= 0) | self.at_most & (right_side >= 0))
        scales = as_lanes(free / (shading.diagonal + cover.squared_sums))
        packed = Packed.of(rows, scales.shape[1])

        def multiply(step: Floats, errors: Floats) -> Floats:
            product = packed @ np.concatenate([step, errors])
            if self.shared:
                self.shared.add_product(step, product)
            return product

        return multiply, as_lanes(right_side), scales


@dataclass(frozen=True, eq=False)
class PositionTerms:
    """All but `lift` are in terms of how far each end of each link moves to its left."""

    lift: Sparse  #: from the points' shifts along their two axes to those moves
    sweep: Sparse  #: from the moves to the torn pixels, with a weight for each lane
    bending: Bending
    springs: Floats  #: the priors on each end, as shares of how firmly the pixels hold it
    pushes: Floats


def solve_values(values: ValueTerms, steps: int) -> Floats:
    """The (channels, wedges) step of the values alone."""
    rows, right_side, scales = values.system()
    cover = Packed.of(values.cover, scales.shape[1])
    step = conjugate_gradients(lambda x: rows(x, cover @ x), right_side, scales, steps)
    return step.T[: len(values.residual)]


def solve_together(values: ValueTerms, positions: PositionTerms, steps: int) -> tuple[Floats, Floats]:
    """The step of the values, and the (2, points) shifts."""
    rows, on_values, value_scales = values.system()
    (count, lanes), split = on_values.shape, on_values.size
    lift, turning, sweep = positions.lift.single, positions.bending.slopes.single, positions.sweep
    lower, unturn, unsweep = lift.transposed, turning.transposed, Packed.of(sweep.transposed, lanes)
    cover, swept, ones = Packed.of(values.cover, lanes), Packed.of(sweep, lanes), np.ones(lanes, np.float32)

    # The diagonal of Jᵀ W J says how firmly the pixels hold each position.
    firmness = sum_by(sweep.columns, sweep.weights**2 @ ones, sweep.shape[1])
    springs = (positions.springs * firmness).astype(np.float32)
    held = (lower.squared @ firmness).reshape(2, -1).sum(axis=0)
    damping = np.concatenate([DAMP + DAMP_SHARE * held, SLIDE + SLIDE_SHARE * held]).astype(np.float32)
    diagonal = lower.squared @ (1.5 * firmness + springs + 2 * unturn.squared_sums.repeat(2)) + damping

    def on_points(errors: Floats, bent: Floats, pushed: Floats) -> Floats:
        """Jᵀ: share out the errors of the torn pixels and of the bends among the links' ends, and then the points."""
        on_ends, on_links = unsweep @ errors @ ones + pushed, unturn @ bent
        on_ends[0::2] -= on_links
        on_ends[1::2] += on_links
        return lower @ on_ends

    def multiply(change: Floats) -> Floats:
        value_step, shifts = change[:split].reshape(count, lanes), change[split:]
        moves = lift @ shifts
        errors = cover @ value_step + swept @ (moves[:, None] @ ones[None])
        points = on_points(errors, turning @ (moves[1::2] - moves[0::2]), springs * moves) + damping * shifts
        return np.concatenate([rows(value_step, errors).ravel(), points])

    pulls = on_points(as_lanes(values.residual), -positions.bending.measures, firmness * positions.pushes)
    right_side = np.concatenate([on_values.ravel(), pulls], dtype=np.float32)
    scales = np.concatenate([value_scales.ravel(), 1 / diagonal], dtype=np.float32)
    change = conjugate_gradients(multiply, right_side, scales, steps)
    return change[:split].reshape(count, lanes).T[: len(values.residual)], change[split:].reshape(2, -1)
