"""Working out what happened to a picture, from its file and from the marks in a busy part of it."""

import numpy as np

from erdlite.arrays import Picture
from erdlite.edges.filters import channel_mean
from erdlite.provenance import Provenance
from erdlite.restore.aliasing import Aliasing
from erdlite.restore.blur import Blur
from erdlite.restore.clues import Clues
from erdlite.restore.compression import Compression
from erdlite.restore.degradation import Degradation
from erdlite.restore.dither import Dither
from erdlite.restore.enlargement import Enlargement
from erdlite.restore.grain import Grain
from erdlite.restore.history import History
from erdlite.restore.jpeg import Jpeg
from erdlite.restore.linear_light import LinearLight
from erdlite.restore.palette import Palette
from erdlite.restore.sharpening import Sharpening
from erdlite.restore.subpixels import Subpixels

#: Every kind of wear. Those whose marks are least mistakable come first, and those of the first reduction last.
KINDS: tuple[type[Degradation], ...] = (
    Enlargement,
    Jpeg,
    Dither,
    Palette,
    Compression,
    Grain,
    Subpixels,
    Aliasing,
    Sharpening,
    LinearLight,
    Blur,
)
#: The values of the option `restore`.
CHOICES = ("auto", "off", *(kind.name for kind in KINDS))

CELL, CELLS = 16, 8  #: the part that is looked at is so many cells of so many pixels each way


def recognise(
    picture: Picture,
    provenance: Provenance | None = None,
    restore: str = "auto",
    within: tuple[slice, slice] | None = None,
) -> History:
    """Look at the busiest part `within` some rows and columns. `restore` may name the one kind to look for."""
    if restore == "off" or min(picture.shape[:2]) < 4:
        return History()
    part = _busy_part(picture, within or np.s_[0 : picture.shape[0], 0 : picture.shape[1]])
    clues, wears = Clues(picture, part, (part[1].start, part[0].start), provenance or Provenance()), list[Degradation]()
    if restore == "auto" and not clues.provenance.lossy and clues.patches.exact:
        return History()
    kinds = waiting = [kind for kind in KINDS if restore in ("auto", kind.name) or kind is Blur]
    while waiting:
        kind, *waiting = waiting
        if wear := kind.recognise(clues, sure=kind.name == restore):
            wears.append(wear)
            kinds = [other for other in kinds if other is not kind]
            if (
                earlier := wear.clues_after_undoing(clues)
            ) is not clues:  # It may have hidden kinds that were passed over.
                clues, waiting = earlier, kinds
    return History(tuple(wears))


def _busy_part(picture: Picture, within: tuple[slice, slice]) -> tuple[slice, slice]:
    """A part with many edges and much calm between them."""
    region = picture[within]
    if max(region.shape[:2]) <= CELL * CELLS:
        return within
    steps = channel_mean(np.abs(region[1::2, 1::2] - region[:-1:2, :-1:2]))
    counts = np.stack([steps > 30, steps < 4]).astype(np.float32)
    for axis in (1, 2):
        counts = np.add.reduceat(counts, np.arange(0, counts.shape[axis], CELL // 2), axis)
        counts = np.lib.stride_tricks.sliding_window_view(counts, min(CELLS, counts.shape[axis]), axis).sum(-1)
    scores = (counts[0] + 1) * (counts[1] + 1) ** 2
    rows, columns = (
        slice(side.start + CELL * int(cell), min(side.start + CELL * (int(cell) + CELLS), side.stop))
        for side, cell in zip(within, np.unravel_index(scores.argmax(), scores.shape), strict=True)
    )
    return rows, columns
