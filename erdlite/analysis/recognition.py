"""Working out what happened to a picture, from its file and from the marks in a busy part of it."""

from dataclasses import dataclass

import numpy as np

from erdlite.analysis.layout import Box, box_of
from erdlite.arrays import Picture
from erdlite.edges.filters import channel_mean
from erdlite.provenance import Provenance
from erdlite.restore.aliasing import Aliasing
from erdlite.restore.blur import Blur
from erdlite.restore.compression import Compression
from erdlite.restore.degradation import Degradation
from erdlite.restore.dither import Dither
from erdlite.restore.enlargement import Enlargement
from erdlite.restore.evidence.clues import Clues
from erdlite.restore.grain import Grain
from erdlite.restore.history import History
from erdlite.restore.jpeg import Jpeg
from erdlite.restore.linear_light import LinearLight
from erdlite.restore.palette import Palette
from erdlite.restore.sharpening import Sharpening
from erdlite.restore.subpixels import Subpixels
from erdlite.steps import Step, Steps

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

CELL = 16  #: pixels between the places at which the part that is looked at may start
CELLS = 8  #: the side of that part, in cells. A resource limit


@dataclass(frozen=True, eq=False)
class Diagnosis:
    history: History
    clues: tuple[Clues, ...]  #: as they were before each degradation was undone, and after the last

    @property
    def names(self) -> set[str]:
        return {degradation.name for degradation in self.history.degradations}

    def latest(self, count: int) -> "Diagnosis":
        """With only so many of the degradations."""
        return Diagnosis(History(self.history.degradations[:count]), self.clues[: count + 1])


def diagnose(
    picture: Picture, provenance: Provenance, restore: str = "auto", content: str = "auto"
) -> Steps[Diagnosis]:
    """`restore` may name the one kind to look for."""
    part = busy_part(picture)
    trail, found = [Clues(picture, part, (part[1].start, part[0].start), provenance, content)], list[Degradation]()
    kinds = [kind for kind in KINDS if restore in ("auto", kind.name) or kind is Blur]
    waiting = list(kinds)
    if (
        restore == "off"
        or min(picture.shape[:2]) < 4
        or (restore == "auto" and (content == "pixel-art" or (not provenance.lossy and trail[0].exact)))
    ):
        waiting = []
    while waiting:
        kind = waiting.pop(0)
        yield Step("Analysis", 0)
        if degradation := kind.recognise(trail[-1], sure=kind.name == restore):
            found.append(degradation)
            trail.append(degradation.clues_after_undoing(trail[-1]))
            kinds = [other for other in kinds if other.name in kind.covers]
            waiting = list(kinds)
    return Diagnosis(History(tuple(found)), tuple(trail))


def busy_part(picture: Picture) -> Box:
    """A part with many edges and much calm between them."""
    if max(picture.shape[:2]) <= CELL * CELLS:
        return box_of(picture)
    skip = 2 if picture[..., 0].size < 1_000_000 else CELL // 2
    steps = channel_mean(np.abs(picture[1::skip, 1::skip] - picture[:-1:skip, :-1:skip]))
    counts = np.stack([steps > 30, steps < 4]).astype(np.float32)
    for axis in (1, 2):
        counts = np.add.reduceat(counts, np.arange(0, counts.shape[axis], CELL // skip), axis)
        counts = np.lib.stride_tricks.sliding_window_view(counts, min(CELLS, counts.shape[axis]), axis).sum(-1)
    scores = (counts[0] + 1) * (counts[1] + 1) ** 2
    rows, columns = (
        slice(side.start + CELL * int(cell), min(side.start + CELL * (int(cell) + CELLS), side.stop))
        for side, cell in zip(box_of(picture), np.unravel_index(scores.argmax(), scores.shape), strict=True)
    )
    return rows, columns
