"""Taking a JPEG's blocks and ringing out of a photo, while its texture stays.

Arrays are planes, (channels, rows, columns), in RGB or grey.
"""

import numpy as np

from erdlite.arrays import Floats
from erdlite.edges.filters import extend
from erdlite.restore.dct import BLOCK, dct, idct, to_rgb, to_ycc
from erdlite.restore.denoising import box

SHIFTS = ((2, 6), (5, 3))  #: of the grids that are tried, down and across. A resource limit
SEARCH_REACH = 3  #: in pixels: like neighbourhoods are looked for this far away. A resource limit
# The rest were tuned on photos and comic art at qualities from 50 to 90.
SHRINKAGE = 0.5  #: a coefficient of this many quantisation steps is halved
LIKENESS = 2.0  #: neighbourhoods that differ by this many quantisation steps have an eighth of the full weight
CALM = 1.0  #: where the picture varies by less than this many steps, the codec added less noise too
GUIDE_DAMPING = 300.0  #: in levels²: luma must vary by more than this to say where chroma changes
GUIDE_GAIN = 1.2  #: how much of luma's finest detail chroma is taken to have lost


def deblock(planes: Floats, step: float, *, halved_chroma: bool) -> Floats:
    """`step` is the usual quantisation step of the lowest frequencies."""
    ycc = to_ycc(planes)
    luma = _shrink_off_grid(ycc[:1], SHRINKAGE * step)[0]
    ycc, mean = np.concatenate([luma[None], ycc[1:]]), box(luma)
    variance = box(box(luma * luma) - mean * mean).clip(0)
    if halved_chroma and len(ycc) > 1:
        ycc = np.concatenate([ycc[:1], _guided(ycc[1:], luma, mean)])
    tolerance = (LIKENESS * step) ** 2 * (variance + 1) / (variance + (CALM * step) ** 2 + 1)
    return np.clip(to_rgb(non_local_means(ycc, luma, tolerance)), 0, 255)


def non_local_means(planes: Floats, guide: Floats, tolerance: Floats) -> Floats:
    """Average each pixel with those nearby whose 3×3 neighbourhoods in the `guide` are like its own.

    The weight is (1 + d / tolerance)⁻³, where d is the mean squared difference. The idea is that of Buades, Coll and
    Morel, *A Non-Local Algorithm for Image Denoising*. A pair of pixels has one weight, which serves both.
    """
    reach, (height, width) = SEARCH_REACH, guide.shape
    values, guide = extend(planes, reach, 1, 2), extend(guide, reach, 0, 1)
    totals, weights, scale = values / 2, np.full(guide.shape, 0.5, np.float32), 1 / tolerance
    here = np.s_[..., reach : reach + height, reach : reach + width]
    for down, across in np.ndindex(reach + 1, 2 * reach + 1):
        if (down or across > reach) and down**2 + (across - reach) ** 2 <= reach**2 + 1:
            there = np.s_[..., reach + down : reach + down + height, across : across + width]
            difference = guide[there] - guide[here]
            spread = box(difference * difference) * scale + 1
            weight = 1 / (spread * spread * spread)
            for one, other in ((here, there), (there, here)):
                totals[one] += weight * values[other]
                weights[one] += weight
    means: Floats = totals[here] / weights[here]
    return means


def _shrink_off_grid(planes: Floats, threshold: float) -> Floats:
    """On a grid that is not the file's, the borders of its blocks are small coefficients. Those are shrunk.

    This follows Nosratinia, *Enhancement of JPEG-Compressed Images by Re-application of JPEG*.
    """
    _, height, width = planes.shape
    rows, columns = (length + BLOCK + -length % BLOCK for length in (height, width))
    padded, total = extend(planes, 2 * BLOCK, 1, 2), np.zeros_like(planes)
    for down, across in SHIFTS:
        coefficients = dct(padded[:, 2 * BLOCK - down :, 2 * BLOCK - across :][:, :rows, :columns])
        squares = coefficients * coefficients
        gains = squares / (squares + np.float32(threshold**2))
        gains[:, ::BLOCK, ::BLOCK] = 1  # each block keeps its mean
        total += idct(coefficients * gains)[:, down : down + height, across : across + width]
    return total / len(SHIFTS)


def _guided(chroma: Floats, luma: Floats, blurred: Floats) -> Floats:
    """Chroma with the detail that luma suggests: its local slope against blurred luma, times what the blur took."""
    mean, colour = box(box(blurred)), box(chroma)
    slopes = (box(box(chroma * blurred)) - box(colour) * mean) / (
        box(box(blurred * blurred)) - mean * mean + GUIDE_DAMPING
    )
    guided: Floats = (chroma + colour) / 2 + GUIDE_GAIN * slopes * (luma - blurred)
    return guided
