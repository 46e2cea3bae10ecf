"""What a JPEG says about the picture that it was made from: each DCT coefficient lay in a known interval.

The encoder divided each coefficient by its step and rounded it. So the original was within half a step of what the
decoded pixels now hold. Arrays are planes, (channels, rows, columns), in RGB or grey.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from erdlite.arrays import Floats
from erdlite.restore.dct import BLOCK, dct, idct, to_rgb, to_ycc
from erdlite.restore.subsampling import FULL, Subsampling

UNCLIPPING = 8  #: rounds
#: A block is as it was decoded if its coefficients are this near to whole steps: in levels, and as a share of a step.
MATCHED, MATCHED_SHARE = 0.6, 0.1
WIDTH = 0.35  #: a coefficient may stray by this share of its step before it is pulled back
PULL = 0.035  #: and inside that, it is drawn by this share towards the middle


@dataclass(frozen=True)
class Coding:
    """How a JPEG was made."""

    tables: tuple[tuple[int, ...], ...]  #: the 64 steps of luma, and then of each chroma, row by row
    subsampling: Subsampling = FULL
    origin: tuple[int, int] = (0, 0)  #: a column and a row at which blocks of both luma and chroma start

    @property
    def unit(self) -> tuple[int, int]:
        """The width and the height that a block of chroma covers."""
        return BLOCK * self.subsampling.across, BLOCK * self.subsampling.down


class Intervals:
    """The coefficients of a window of a decoded JPEG, which starts at the column and row `corner`."""

    def __init__(self, planes: Floats, coding: Coding, corner: tuple[int, int] = (0, 0), *, exact: bool = True) -> None:
        """A coding that is not `exact` only says how far each coefficient may be from the truth."""
        self._subsampling, (_, height, width) = coding.subsampling, planes.shape
        (left, top), (across, down) = np.subtract(corner, coding.origin) % coding.unit, coding.unit
        self._margins = (0, 0), (top, -(top + height) % down), (left, -(left + width) % across)
        self._inside = np.s_[:, top : top + height, left : left + width]
        self.centres = self.analyse(planes)
        tables = np.array(coding.tables, np.float32).reshape(-1, BLOCK, BLOCK)
        self.steps = [
            np.tile(table, (1, part.shape[1] // BLOCK, part.shape[2] // BLOCK))
            for table, part in zip((tables[:1], tables[1:]), self.centres, strict=False)
        ]
        self._unclip(planes, UNCLIPPING * exact)

    def analyse(self, planes: Floats) -> list[Floats]:
        """What the encoder would round: the coefficients of luma, and then those of both chromas, if any."""
        ycc = to_ycc(np.pad(planes, self._margins, "edge"))
        return [dct(ycc[:1] - 128)] + ([dct(self._subsampling.reduce(ycc[1:]))] if len(ycc) > 1 else [])

    def misfit(self, planes: Floats) -> Floats:
        """What must be added to a picture to bring its coefficients into their intervals."""
        changes: list[Floats] = []
        for guess, centres, steps in zip(self.analyse(planes), self.centres, self.steps, strict=True):
            gap = centres - guess
            changes.append(gap - (1 - PULL) * np.clip(gap, -WIDTH * steps, WIDTH * steps))
        repeating = Subsampling(self._subsampling.across, self._subsampling.down, "repeat")
        return _synthesise(changes, repeating)[self._inside]

    @cached_property
    def decoded(self) -> Floats:
        """The window as the coefficients give it, the same whichever decoder had read the file."""
        smooth = Subsampling(self._subsampling.across, self._subsampling.down)
        return np.clip(_synthesise(self.centres, smooth)[self._inside] + 128, 0, 255)

    def _unclip(self, planes: Floats, rounds: int) -> None:
        """Find the coefficients, though the decoder cut its ripples off at 0 and 255.

        Most coefficients still round to the right step. Decoding those gives a better guess at the pixels that were
        cut off, and at those beyond the frame, and so on.
        """
        lowest = np.pad(np.where(planes > 0, planes, -np.inf), self._margins, constant_values=-np.inf)
        highest = np.pad(np.where(planes < 255, planes, np.inf), self._margins, constant_values=np.inf)
        pixels = np.pad(planes, self._margins, "edge")
        for rounds_left in reversed(range(rounds + 1)):
            ycc = to_ycc(pixels)
            found = [dct(ycc[:1] - 128)] + ([dct(self._subsampling.recover(ycc[1:]))] if len(ycc) > 1 else [])
            rounded = [np.rint(part / steps) * steps for part, steps in zip(found, self.steps, strict=True)]
            if rounds_left:
                pixels += 1.5 * (np.clip(_synthesise(rounded, self._subsampling) + 128, lowest, highest) - pixels)
        #: (channels, rows of blocks, columns of blocks): how far each block is from whole steps, luma first
        self.errors = [np.sqrt(block_means((a - b) ** 2)) for a, b in zip(found, rounded, strict=True)]
        #: how far the pixels' chroma is from that of whole steps, in levels
        self.colour_error = 0.0
        if len(ycc) > 1:
            self.colour_error = float(
                np.abs(self._subsampling.enlarge(idct(rounded[1])) - ycc[1:])[self._inside].mean()
            )
        self.centres = found
        for number, (error, steps) in enumerate(zip(self.errors, self.steps, strict=True) if rounds else ()):
            matched = np.kron(error < MATCHED + MATCHED_SHARE * steps.mean(), np.ones((BLOCK, BLOCK), bool))
            self.centres[number] = np.where(matched, rounded[number], found[number])


def block_means(planes: Floats) -> Floats:
    means: Floats = planes.reshape(len(planes), -1, BLOCK, planes.shape[2] // BLOCK, BLOCK).mean(axis=(2, 4))
    return means


def _synthesise(coefficients: list[Floats], subsampling: Subsampling) -> Floats:
    luma, *chroma = map(idct, coefficients)
    return to_rgb(np.concatenate([luma, *map(subsampling.enlarge, chroma)]))
