"""Finding the grid of a smaller original in a picture that was enlarged from it.

Enlarging adds nothing: above the old pixels' highest frequency, the spectrum is a faint mirror image of what is below.
That suggests a few grids. The true one is that from which some kernel gives the picture back, while the same grid
moved by half a pixel does not.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from erdlite.arrays import Array, Floats, Ints, sum_by
from erdlite.render.resample import Kernel, taps

KERNELS: tuple[Kernel, ...] = ("nearest", "bilinear", "bicubic", "lanczos")
ROUND_FACTORS = (1.25, 1.5, 1.75, 2, 2.5, 3, 4, 5, 6, 8)
ROUNDING = 0.3  #: in levels: the error that 8-bit samples have in any case
# Resource limits:
LEAST_FACTOR = 1.15
MOST_FACTOR = 12.0
STRETCH = 128  #: a grid is tried on this many pixels of each line
MOST_LINES = 32
MOST_PEAKS = 3  #: of the spectrum's mirroring, whose grids are tried
FEWEST = 8  #: old pixels along a side
LONGEST_RUN = 8  #: derived from the least factor: nearest repeats a column at least this often
MOST_IGNORED = 8  #: places along the lines whose errors are the greatest, and are not scored


@dataclass(frozen=True)
class OldGrid:
    """The original's pixels along one axis of the picture."""

    length: int  #: of the picture
    factor: float
    start: float = 0.0  #: how far before the picture's first pixel the original's begins. Cropping moves it
    #: Pixels on the line between two old ones that nearest took from the first. Programs differ in that.
    early: tuple[int, ...] = ()

    @property
    def count(self) -> int:
        return int(np.ceil((self.length + self.start) / self.factor - 1e-6))

    def centres(self, pixels: Ints) -> Floats:
        """Where some of the picture's pixels are among the old ones."""
        return (pixels + 0.5 + self.start) / self.factor - 0.5

    def weights(self, first: int, count: int, kernel: Kernel) -> tuple[Floats, int]:
        """The matrix that makes so many of the picture's pixels from old ones, and the first of those that it uses."""
        pixels = np.arange(first, first + count)
        centres = self.centres(pixels) - 1e-6 * np.isin(pixels, self.early)
        index, weights = taps(centres, self.count, self.factor, kernel)
        used = index[weights != 0]
        low, width = int(used.min()), int(np.ptp(used)) + 1
        places = np.arange(count)[:, None] * width + np.clip(index - low, 0, width - 1)
        return sum_by(places.ravel(), weights.ravel(), count * width).reshape(count, width), low


def inverse(weights: Floats, damping: float = 1e-4) -> Floats:
    """The least-squares inverse. Old pixels that are barely seen take after their neighbours."""
    steps = np.diff(np.eye(weights.shape[1]), axis=0)
    return np.linalg.solve(weights.T @ weights + damping * steps.T @ steps, weights.T)


class Lines:
    """Some rows of a picture, (lines, length), and the stretch of them in which grids are tried."""

    def __init__(self, lines: Floats, stretch: slice) -> None:
        self.length = lines.shape[1]
        self._first = max(min((stretch.start + stretch.stop - STRETCH) // 2, self.length - STRETCH), 0)
        # Lines that repeat each other, or are nearly flat, say nothing more.
        part = np.s_[:, self._first : self._first + STRETCH]
        ranges, distinct = (
            np.ptp(lines[part], axis=1),
            np.unique(lines[part] @ np.sqrt(np.arange(2, 2 + lines[part].shape[1])), return_index=True)[1],
        )
        busy = np.sort(distinct[ranges[distinct] > 0.4 * ranges.max()])
        self._lines = lines[busy[:: len(busy) // MOST_LINES + 1]].astype(np.float64)
        self._part = self._lines[part]

    def __len__(self) -> int:
        return len(self._part)

    def count_edges(self, noise: float) -> int:
        """The places along the lines at which any of them changes clearly. Some grid fits any few edges by chance."""
        steps = np.abs(np.diff(self._part)).max(axis=0, initial=0)
        return int(np.count_nonzero(steps > max(0.15 * steps.max(initial=0), 1 + 3 * noise)))

    def kernels(self) -> set[Kernel]:
        """Those that could have made the lines, if nothing happened after. Most clean pictures rule out all."""
        steps = np.diff(self._part)
        changing = np.flatnonzero(np.abs(steps).max(axis=0) > 0.5)
        # Nearest repeats a column at least every so often.
        repeats = len(changing) > 1 and not (changing[LONGEST_RUN:] - changing[:-LONGEST_RUN] == LONGEST_RUN).any()
        power = (np.abs(np.fft.rfft(steps)) ** 2).sum(axis=0)
        smooth = power[-1 - len(power) // 10 :].mean() < 0.3 * power.mean()
        return {kernel for kernel in KERNELS if (repeats if kernel == "nearest" else smooth)}

    def error(self, grid: OldGrid, kernel: Kernel) -> float:
        """How far the lines are from any that the kernel makes on that grid, in levels, with rounding added."""
        weights, _ = grid.weights(self._first, self._part.shape[1], kernel)
        projection, lines = (weights @ inverse(weights)).T, self._part
        for _ in range(1 if kernel in ("nearest", "bilinear") else 5):  # Ripples may have been cut off.
            made = lines @ projection
            gap = np.clip(made, 0, 255) - self._part
            lines = np.where(
                (self._part >= 255) & (made > 255) | (self._part <= 0) & (made < 0),
                lines + 1.8 * (made - lines),
                self._part,
            )
        freedom = max(1 - weights.shape[1] / len(weights), 0.05)
        # If the picture was cut or pasted, a few places at its rim are not as the kernel left them.
        errors = np.sort((gap**2).mean(axis=0))[: -min(MOST_IGNORED, len(weights) // 8)]
        return float(np.sqrt(errors.mean() / freedom + ROUNDING**2))

    def settled(self, grid: OldGrid) -> OldGrid:
        """The grid, with each pixel on a line between two old ones given to the side that it is more like."""
        pixels = np.arange(1, self.length - 1)
        tied = pixels[np.abs(grid.centres(pixels) % 1 - 0.5) < 1e-7]
        before, after = (np.abs(self._lines[:, tied + side] - self._lines[:, tied]).sum(axis=0) for side in (-1, 1))
        return replace(grid, early=tuple(tied[before < after].tolist()))

    def mirroring(self, counts: Floats) -> Array:
        """For each count of old pixels, how well the spectrum mirrors itself about their highest frequency.

        It is 1 for a grid that starts at the frame, and its phase turns as the grid is moved.
        """
        reach = np.minimum(counts, self.length - counts)[:, None] * np.linspace(0.04, 0.4, 10)
        middles, offsets = np.rint(2 * counts[:, None]).astype(np.intp), np.ceil(2 * reach).astype(np.intp)
        mirrored: Array = (
            (self._spectrum[middles - offsets] * self._spectrum[middles + offsets]).sum(axis=2).mean(axis=1)
        )
        return mirrored

    @cached_property
    def _spectrum(self) -> Array:
        """(frequencies, lines) of the steps between pixels, in quarters of a cycle a line, each of length 1."""
        steps = np.diff(self._lines, prepend=self._lines[:, :1])
        spectrum = np.fft.rfft(steps, 4 * self.length).T
        unit: Array = spectrum / (np.linalg.norm(spectrum, axis=1, keepdims=True) + 1e-6)
        return np.ascontiguousarray(unit, np.complex64)


def candidates(across: Lines, down: Lines, least: float) -> Iterator[tuple[OldGrid, OldGrid]]:
    """Likely grids, with about the same factor both ways, whose mirroring is at least so much."""
    columns = np.arange(max(np.ceil(across.length / MOST_FACTOR), FEWEST), across.length // LEAST_FACTOR + 1)
    rows = np.rint(columns * down.length / across.length) + np.array([[0], [-1], [1]])
    rows = np.clip(rows, 1, down.length - 1)
    fits = np.stack([down.mirroring(each).real for each in rows])
    rows, scores = (
        rows[fits.argmax(axis=0), np.arange(len(columns))],
        (across.mirroring(columns).real + fits.max(axis=0)) / 2,
    )
    peaks = [(columns[at], rows[at]) for at in np.argsort(-scores, kind="stable")[:MOST_PEAKS] if scores[at] > least]
    # Nearest repeats the spectrum, and the repeats mirror each other too.
    echoes = [(across.length - width, down.length - height) for width, height in peaks[:2]]
    for width, height in dict.fromkeys(peaks + echoes):
        if min(width, height) >= FEWEST and LEAST_FACTOR * width <= across.length:
            yield (
                across.settled(OldGrid(across.length, float(across.length / width))),
                down.settled(OldGrid(down.length, float(down.length / height))),
            )

    # A picture that was cropped afterwards may start anywhere, so only round factors are tried.
    factors = np.array(ROUND_FACTORS)
    scores = np.minimum(*(np.abs(lines.mirroring(lines.length / factors)) for lines in (across, down)))
    scores *= FEWEST * factors <= min(across.length, down.length)
    for best in np.argsort(-scores, kind="stable")[:2]:
        if scores[best] > max(least, 0.3):
            yield _placed(across, float(factors[best])), _placed(down, float(factors[best]))


def _placed(lines: Lines, factor: float) -> OldGrid:
    starts = np.unique(np.arange(4 * factor) % factor)
    grids = [OldGrid(lines.length, factor, float(start)) for start in starts]
    return min(grids, key=lambda grid: min(lines.error(grid, "nearest"), lines.error(grid, "bilinear")))
