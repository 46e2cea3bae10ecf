"""Choosing a table of colours for a picture, and finding each pixel's entry in it.

Nothing is dithered, and an entry depends on the colour alone, so a part that is still in an animation stays still.
"""

import numpy as np
from PIL import Image

from erdlite.arrays import Array

SAMPLE = 1 << 15  #: pixels that a table is chosen from
FLAT_SHARE = 0.002  #: a colour that covers so much of the picture is a flat fill, and gets an entry of its own
BATCH = 1 << 14


def to_codes(rgb: Array) -> Array:
    """Each colour as one number, 0xRRGGBB."""
    codes: Array = rgb[..., 0].astype(np.int32) << 16 | rgb[..., 1].astype(np.int32) << 8 | rgb[..., 2]
    return codes


def to_rgb(codes: Array) -> Array:
    return np.stack([codes >> 16, codes >> 8, codes], axis=-1).astype(np.uint8)


def choose_palette(codes: Array, entries: int) -> Array:
    """At most so many colours, as (n, 3): all if they fit, or else the flat fills and a median cut of the rest."""
    colours, counts = np.unique(codes, return_counts=True)
    if len(colours) <= entries:
        return to_rgb(colours) if len(colours) else np.zeros((1, 3), np.uint8)
    commonest = np.argsort(-counts, kind="stable")[: entries // 4]
    flat = commonest[counts[commonest] >= FLAT_SHARE * codes.size]
    counts[flat] = 0
    # The square root gives the few pixels of edges and small features a say against the many of a gradient.
    shares = np.cumsum(np.sqrt(counts))
    sample = colours[np.searchsorted(shares, (np.arange(SAMPLE) + 0.5) * (shares[-1] / SAMPLE))]
    cut = Image.fromarray(to_rgb(sample)[None]).quantize(entries - len(flat), Image.Quantize.MEDIANCUT, kmeans=1)
    rest = np.reshape(cut.getpalette() or [], (-1, 3))[: entries - len(flat)]
    return np.vstack([to_rgb(colours[flat]), rest]).astype(np.uint8)


def match(codes: Array, palette: Array) -> tuple[Array, float]:
    """The nearest entry for each of a row of colours, and the root of the mean squared error of a sample."""
    colours, which, counts = np.unique(codes, return_inverse=True, return_counts=True)
    rgb, table = to_rgb(colours).astype(np.float32), palette.astype(np.float32)
    nearest = np.empty(len(colours), np.uint8)
    for start in range(0, len(colours), BATCH):
        # |c − p|² = |c|² − 2 c·p + |p|², and the first term is the same for every entry. Float32 holds these exactly.
        nearest[start : start + BATCH] = ((table**2).sum(axis=1) - 2 * rgb[start : start + BATCH] @ table.T).argmin(1)
    squares = (((rgb - table[nearest]) ** 2).mean(axis=1) * counts).sum()
    return nearest[which], float(np.sqrt(squares / max(codes.size, 1)))
