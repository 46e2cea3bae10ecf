"""Smoothing along edges and not across them: anisotropic diffusion, steered by the structure tensor.

The arrays here are stacks of planes, whose last two axes are the rows and the columns.
"""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats
from erdlite.edges.filters import extend


@dataclass(frozen=True, eq=False)
class Diffusion:
    """Explicit steps of ∂u/∂t = a u_xx + b u_yy + c u_xy, with its own a, b and c at each sample."""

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

    def run(self, planes: Floats, steps: int) -> Floats:
        """Rows are laid end to end, so that each neighbour of every sample is one unbroken slice."""
        padded, stride = extend(planes, 1, -2, -1), planes.shape[-1] + 2
        line = padded.reshape(*padded.shape[:-2], -1)
        a, b, c = (extend(rate, 1, -2, -1).reshape(*rate.shape[:-2], -1) for rate in (self.a, self.b, self.c))

        def shifted(samples: Floats, shift: int = 0) -> Floats:
            return samples[..., stride + 1 + shift : samples.shape[-1] - stride - 1 + shift]

        own = shifted(1 - 2 * (a + b))
        for _ in range(steps):
            across = line[..., 2:] - line[..., :-2]
            pulled = across[..., 2 * stride :] - across[..., : -2 * stride]
            pulled *= shifted(c)
            for rate, shift in ((a, 1), (b, stride)):
                pair = shifted(line, shift) + shifted(line, -shift)
                pair *= shifted(rate)
                pulled += pair
            inner = shifted(line)
            inner *= own
            inner += pulled
            padded[..., 0, :], padded[..., -1, :] = padded[..., 1, :], padded[..., -2, :]
            padded[..., 0], padded[..., -1] = padded[..., 1], padded[..., -2]
        return np.ascontiguousarray(padded[..., 1:-1, 1:-1])


def structure_tensor(planes: Floats) -> Floats:
    """The products xx, xy and yy of the gradient, summed over the first axis and not yet smoothed."""
    padded = extend(planes, 1, -2, -1)
    x, y = padded[..., 1:-1, 2:] - padded[..., 1:-1, :-2], padded[..., 2:, 1:-1] - padded[..., :-2, 1:-1]
    return np.stack([(x * x).sum(axis=0), (x * y).sum(axis=0), (y * y).sum(axis=0)])
