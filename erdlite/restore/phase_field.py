"""Where in each pixel an ink lies, given what a kernel made of it.

The answer is a field u of 0s and 1s on a finer grid, whose outlines are smooth, and which gives the pixels' coverages
when it is reduced by the kernel K. It is found as a phase field is: smooth along the strokes, raise the contrast, put
back what each pixel then lacks, and repeat. What was put back is remembered from round to round, as the multiplier λ of
the constraint K u = coverage, so each round needs only a few corrections.

Arrays are stacks of square blocks, (blocks, side, side).
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from erdlite.arrays import Floats
from erdlite.edges.diffusion import Diffusion, structure_tensor
from erdlite.restore.kernel import KERNELS
from erdlite.restore.separable import SeparableFilter

FINE = 4  #: samples along each side of a pixel
# The rest were tuned together on lettering. A pair gives the value in the first round and in the last.
DIFFUSION_ALONG = 0.31  #: the rate of diffusion along a stroke
DIFFUSION_EVERYWHERE = (0.024, 0.079)  #: the rate in all directions
DIFFUSION_STEPS = 3
BLUR_SIGMA = 0.6  #: in pixels: directions are averaged over this distance, and narrower strokes are reinforced
STROKE_GAIN = (0.25, 0.31)  #: the amount of the unsharp mask that keeps thin strokes whole
CONTRAST_GAIN = (1.04, 1.62)
CORRECTIONS = 3  #: in each round
OVER_RELAXATION = 1.8  #: clipping takes back part of each correction, so each is made this much too large
DAMPING = 0.01  #: keeps the inverse of a blurring kernel bounded


@dataclass(frozen=True, eq=False)
class Filters:
    """The linear maps between the pixels of a block and its samples."""

    enlarge: SeparableFilter  #: cubic convolution
    reduce: SeparableFilter  #: the kernel K
    invert: SeparableFilter  #: the smooth samples that K reduces to the given pixels
    blur: SeparableFilter  #: from samples to pixels


@cache
def filters_for(side: int, kernel: str) -> Filters:
    distances = (np.arange(FINE * side) + 0.5) / FINE - 0.5 - np.arange(side)[:, None]

    def normalised(weights: Floats) -> Floats:
        rows: Floats = weights / weights.sum(axis=1, keepdims=True)
        return rows

    enlarge, reduce = normalised(KERNELS["bicubic"](distances.T)), normalised(KERNELS[kernel](distances))
    both = reduce @ enlarge
    invert = normalised(enlarge @ np.linalg.solve(both.T @ both + DAMPING * np.eye(side), both.T))
    blur = normalised(np.exp(-0.5 * np.minimum((distances / BLUR_SIGMA) ** 2, 30)))
    return Filters(*(SeparableFilter(each.astype(np.float32)) for each in (enlarge, reduce, invert, blur)))


class PhaseField:
    """The field of some blocks, while it is being found."""

    def __init__(self, coverage: Floats, kernel: str) -> None:
        self.filters = filters_for(coverage.shape[-1], kernel)
        self.samples = np.clip(self.filters.invert(coverage), 0, 1)
        self.multiplier = np.zeros_like(coverage)

    def advance(self, least: Floats, most: Floats, progress: list[float]) -> None:
        """Do a round for each `progress`, from 0 to 1, all along the same directions.

        Each pixel's coverage is known to lie between `least` and `most`. They differ where the file clipped it.
        """
        filters, field = self.filters, self.samples
        tensor = filters.enlarge(filters.blur(structure_tensor(field[None])))
        everywhere = _between(DIFFUSION_EVERYWHERE, sum(progress) / len(progress))
        diffusion = Diffusion.along_edges(tensor, DIFFUSION_ALONG, everywhere, 5e-4)
        for share in progress:
            field = diffusion.run(field, DIFFUSION_STEPS)
            field += _between(STROKE_GAIN, share) * (field - filters.enlarge(filters.blur(field)))
            field = _between(CONTRAST_GAIN, share) * (field - 0.5) + 0.5
            for _ in range(CORRECTIONS):
                pixels = filters.reduce(self._corrected(field))
                self.multiplier += OVER_RELAXATION * (np.minimum(np.maximum(pixels, least), most) - pixels)
            field = self._corrected(field)
        self.samples = field

    def _corrected(self, field: Floats) -> Floats:
        corrected = self.filters.invert(self.multiplier)
        corrected += field
        return corrected.clip(0, 1, out=corrected)


def stages(rounds: int) -> list[list[float]]:
    """The progress of so many rounds, in pairs that share their directions."""
    return [pair.tolist() for pair in np.linspace(0, 1, rounds).reshape(-1, 2)]


def _between(ends: tuple[float, float], share: float) -> float:
    return ends[0] + share * (ends[1] - ends[0])
