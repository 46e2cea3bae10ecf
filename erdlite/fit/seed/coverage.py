"""Where in each pixel an ink lies, given how much of the pixel it covers.

The answer is a field of 0s and 1s on a finer grid, whose means are the coverages and whose outlines are smooth. It
is found as a phase field is: smooth along the strokes, raise the contrast, put back what each pixel then lacks, and
repeat.
"""

from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from erdlite.arrays import Floats, Mask
from erdlite.edges.diffusion import Diffusion, structure_tensor
from erdlite.fit.seed.separable import SeparableFilter
from erdlite.render.resample import resize

FINE = 4  #: samples along each side of a pixel
BLOCK, MARGIN = 16, 3  #: only blocks with fine detail are worked on, each with a margin, in pixels
ROUNDS = 12
ALONG, EVERYWHERE, SMOOTHINGS = 0.3, 0.06, 3  #: the rates of diffusion, and its steps in a round
STEERING = 0.56  #: directions are averaged over about so many pixels
STROKE, STROKE_GAIN = 0.45, 0.15  #: what is narrower than about this, in pixels, gains so much, and so stays whole
FIRST_GAIN, LAST_GAIN = 1.1, 1.6  #: of contrast
CORRECTIONS, OVERSHOOT = 3, 2.1  #: clipping takes back part of each correction, so each is made too large


def place_ink(coverage: Floats, wanted: Mask) -> Floats:
    """The field, `FINE` times the size of the coverages. Far from the `wanted` pixels it is 0."""
    height, width = coverage.shape
    rows, columns, side = -(-height // BLOCK), -(-width // BLOCK), BLOCK + 2 * MARGIN
    spare = np.array([(0, rows * BLOCK - height), (0, columns * BLOCK - width)])
    busy = np.nonzero(np.pad(wanted, spare).reshape(rows, BLOCK, columns, BLOCK).any(axis=(1, 3)))
    padded = np.pad(coverage.astype(np.float32), spare + MARGIN, "edge")
    blocks = sliding_window_view(padded, (side, side))[::BLOCK, ::BLOCK][busy]
    field, core = (
        np.zeros((rows, columns, FINE * BLOCK, FINE * BLOCK), np.float32),
        np.s_[FINE * MARGIN : -FINE * MARGIN],
    )
    for start in range(0, len(blocks), 8):  # so few at once stay in the processor's cache
        some = slice(start, start + 8)
        field[busy[0][some], busy[1][some]] = _separate(blocks[some])[:, core, core]
    return field.transpose(0, 2, 1, 3).reshape(rows * FINE * BLOCK, -1)[: FINE * height, : FINE * width]


def _separate(coverage: Floats) -> Floats:
    """The fields of a stack of square blocks."""
    enlarge, reduce, repeat, steer, widen = _filters(coverage.shape[-1])
    field = np.clip(enlarge(coverage), 0, 1)
    for number, gain in enumerate(np.linspace(FIRST_GAIN, LAST_GAIN, ROUNDS).tolist()):
        if number % 2 == 0:
            tensor = enlarge(steer(structure_tensor(field[None])))
            diffusion = Diffusion.along_edges(tensor, ALONG, EVERYWHERE, 1e-4)
        field = diffusion.run(field, SMOOTHINGS)
        field = gain * ((1 + STROKE_GAIN) * field - STROKE_GAIN * widen(field) - 0.5) + 0.5
        for _ in range(CORRECTIONS):
            field += enlarge(OVERSHOOT * (coverage - reduce(np.clip(field, 0, 1))))
        field += repeat(OVERSHOOT * (coverage - reduce(np.clip(field, 0, 1))))
        np.clip(field, 0, 1, out=field)
    return field


@cache
def _filters(side: int) -> list[SeparableFilter]:
    """For blocks of this side: cubic enlargement, pixel means, repeated pixels, the means of a blur, and a blur."""
    enlarge = resize(np.eye(side, dtype=np.float32)[..., None], side, FINE * side)[..., 0]
    reduce = np.eye(side, dtype=np.float32).repeat(FINE, axis=1) / FINE

    def blur(sigma: float) -> Floats:
        distances = np.arange(FINE * side) - np.arange(FINE * side)[:, None]
        bells = np.exp(-0.5 * np.minimum((distances / (FINE * sigma)) ** 2, 30)).astype(np.float32)
        weights: Floats = bells / bells.sum(axis=1, keepdims=True)
        return weights

    return [SeparableFilter(m) for m in (enlarge, reduce, FINE * reduce.T, reduce @ blur(STEERING), blur(STROKE))]
