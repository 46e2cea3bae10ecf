"""An unsharp mask, y = x + amount × (x − blur(x)), and its inverse. Arrays are planes, (channels, rows, columns)."""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats
from erdlite.edges.filters import correlate, gaussian_taps


@dataclass(frozen=True)
class UnsharpMask:
    amount: float
    radius: float  #: the blur's σ, in pixels

    def apply(self, planes: Floats) -> Floats:
        if not self.amount:
            return planes
        taps = gaussian_taps(self.radius, truncate=3)
        return np.clip(planes + self.amount * (planes - correlate(correlate(planes, taps, 2), taps, 1)), 0, 255)

    def remove(self, sharpened: Floats, start: Floats | None = None) -> Floats:
        """Van Cittert's iteration. The mask weakens no wave, so undoing it raises no noise.

        Where halos were cut off at 0 or 255, many pictures fit, and the result is one that is near to `start`.
        """
        if not self.amount:
            return sharpened
        planes, rate = sharpened if start is None else start, 1 / (1 + 0.6 * self.amount)
        for _ in range(6 + round(4 * self.amount) if start is None else 3):
            planes = np.clip(planes + rate * (sharpened - self.apply(planes)), 0, 255)
        return planes
