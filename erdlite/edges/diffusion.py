"""Smoothing along edges and not across them: anisotropic diffusion, steered by the structure tensor.

The arrays here are stacks of planes, whose last two axes are the rows and the columns.
"""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats


@dataclass(frozen=True, eq=False)
class Diffusion:
    """One explicit step of ∂u/∂t = a u_xx + b u_yy + c u_xy, with its own a, b and c at each sample."""

    a: Floats
    b: Floats
    c: Floats

    @staticmethod
    def along_edges(tensor: Floats, along: float, everywhere: float, calm: float) -> "Diffusion":
        """Diffuse at the rate `along` where the (xx, xy, yy) of a `structure_tensor` show one direction, and at
        the rate `everywhere` in all directions. A squared gradient under `calm` shows none.
        """
        xx, xy, yy = tensor
        # An interpolated tensor can undershoot, to a trace that is too small for its other parts, or is negative.
        trace = np.maximum(xx + yy, np.abs(xx - yy) + np.abs(xy))
        scale = np.float32(along / 2) / (trace + np.float32(calm))
        cosine, sine = (xx - yy) * scale, 2 * xy * scale  # of twice the gradient's angle, times the coherence
        mean = np.sqrt(cosine * cosine + sine * sine) + np.float32(everywhere)
        return Diffusion(mean - cosine, mean + cosine, sine * np.float32(-0.5))

    def step(self, planes: Floats) -> Floats:
        padded, twice = _padded(planes), planes + planes
        across = padded[..., 2:] - padded[..., :-2]
        result = across[..., 2:, :] - across[..., :-2, :]
        result *= self.c
        result += planes
        for rate, bend in (
            (self.a, padded[..., 1:-1, 2:] + padded[..., 1:-1, :-2]),
            (self.b, padded[..., 2:, 1:-1] + padded[..., :-2, 1:-1]),
        ):
            bend -= twice
            bend *= rate
            result += bend
        return result


def structure_tensor(planes: Floats) -> Floats:
    """The products xx, xy and yy of the gradient, summed over the first axis and not yet smoothed."""
    padded = _padded(planes)
    x, y = padded[..., 1:-1, 2:] - padded[..., 1:-1, :-2], padded[..., 2:, 1:-1] - padded[..., :-2, 1:-1]
    return np.stack([(x * x).sum(axis=0), (x * y).sum(axis=0), (y * y).sum(axis=0)])


def _padded(planes: Floats) -> Floats:
    """With the border repeated once. `np.pad` does the same, but takes longer than the step on small planes."""
    padded = np.empty((*planes.shape[:-2], planes.shape[-2] + 2, planes.shape[-1] + 2), np.float32)
    padded[..., 1:-1, 1:-1] = planes
    padded[..., 0, 1:-1], padded[..., -1, 1:-1] = planes[..., 0, :], planes[..., -1, :]
    padded[..., 0], padded[..., -1] = padded[..., 1], padded[..., -2]
    return padded
