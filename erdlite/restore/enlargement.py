"""An earlier enlargement. The small original is solved for and fitted, and its mesh is stretched over the picture."""

from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from erdlite.arrays import Floats
from erdlite.edges.filters import extreme, gaussian
from erdlite.mesh.surface import Surface
from erdlite.mesh.tiles import clip
from erdlite.provenance import Provenance
from erdlite.render.detail import FULL_STEERING, Detail
from erdlite.render.fitted import Fitted
from erdlite.render.resample import Kernel, resample
from erdlite.render.scene import Scene
from erdlite.restore.degradation import Degradation, Restoration, at_once
from erdlite.restore.evidence.clues import Clues
from erdlite.restore.evidence.edge_patches import PLAIN
from erdlite.restore.evidence.pixel_art import block_side
from erdlite.restore.evidence.true_grid import FEWEST, KERNELS, Lines, OldGrid, candidates, inverse
from erdlite.restore.planes import as_picture
from erdlite.steps import Layers, Steps
from erdlite.view import View

# All were tuned on enlarged logos and photos, against plots, heat maps and clean drawings.
MANY_EDGES = 24  #: along each axis. Half as many will do where there is no noise
LEAST_DOUBTFUL_FACTOR = 1.4  #: a smaller one is believed only in a clean picture with many edges
MOST_ERROR = 0.9  #: in levels: what the true grid may leave unexplained, beside any noise
LEAST_ADVANTAGE = 3.0  #: the error of the moved grid over that of the true one. Noise takes 1 off it
LEAST_CELL = 3.5  #: in pixels: smaller squares are seldom meant to be seen
RESIDUAL_NOISE = 0.3  #: in levels: what solving for the old pixels leaves beside edges, unless nearest made them
MOST_MISS = 6.0  #: in levels: a pixel that the old ones miss by more, and by four times the noise, objects


@dataclass(frozen=True)
class Enlargement(Degradation):
    name: ClassVar[str] = "enlarged"
    covers: ClassVar[tuple[str, ...]] = (
        "jpeg",
        "dither",
        "palette",
        "compressed",
        "scanned",
        "lcd",
        "jagged",
        "sharpened",
        "linear-light",
        "blurred",
    )
    across: OldGrid
    down: OldGrid
    kernel: Kernel

    @classmethod
    def recognise(cls, clues: Clues, *, sure: bool = False) -> Self | None:
        if min(clues.whole.shape[:2]) < 1.5 * FEWEST:
            return None
        rows, columns = clues.part
        across, down = (
            Lines(band[:: len(band) // 48 + 1].swapaxes(1, 2).reshape(-1, band.shape[1]), stretch)
            for band, stretch in ((clues.whole[rows], columns), (clues.whole[:, columns].swapaxes(0, 1), rows))
        )
        if min(len(across), len(down)) < (1 if sure else 4):
            return None
        best = cls._best_grid(across, down, clues, sure)
        if best and best.kernel == "nearest" and not sure and not best._is_smoothed(clues):
            return None
        if best and best.kernel == "bilinear" and abs(best.across.factor - 2) < 1e-9:
            # At exactly 2×, bicubic is bilinear after a little sharpening. Only the original's edges tell them apart.
            rivals = replace(best, kernel="bicubic"), best
            return min(rivals, key=lambda each: each.clues_after_undoing(clues).edge_error(PLAIN))
        return best

    @classmethod
    def _best_grid(cls, across: Lines, down: Lines, clues: Clues, sure: bool) -> Self | None:
        """The grid and the kernel that give the lines back, and far better than the same grid moved by half a pixel."""
        noise, block = clues.noise, 1 if sure else block_side(clues.picture)
        edges = np.inf if sure else min(lines.count_edges(noise) for lines in (across, down))
        if block == 1 and edges < (MANY_EDGES if noise else MANY_EDGES / 2):
            return None
        possible = {"nearest"} if block > 1 else set(KERNELS) if sure or noise else across.kernels() | down.kernels()
        if not (kernels := [kernel for kernel in KERNELS if kernel in possible]):
            return None
        # Compression removes the finest waves too, and a few edges fit a fine grid by chance.
        least_factor = max(block, LEAST_DOUBTFUL_FACTOR if noise or edges < MANY_EDGES else 1)
        best, most = None, 1.0 if sure else LEAST_ADVANTAGE - bool(noise)
        for grids in candidates(across, down, 0 if sure else 0.4 if noise else 0.2):
            if grids[0].factor < least_factor - 0.01:
                continue
            errors = {kernel: across.error(grids[0], kernel) + down.error(grids[1], kernel) for kernel in kernels}
            kernel = min(errors, key=errors.__getitem__)
            if not sure and errors[kernel] / 2 > MOST_ERROR + (2 if kernel == "nearest" else 1.2) * noise:
                continue
            moved = (replace(grid, start=(grid.start + grid.factor / 2) % grid.factor, early=()) for grid in grids)
            advantage = sum(map(Lines.error, (across, down), moved, (kernel, kernel))) / errors[kernel]
            if (advantage := advantage * grids[0].factor ** 0.5 / 1.3) > most:  # Half of the true factor may fit too.
                best, most = cls(*grids, kernel), advantage
        return best

    @property
    def note(self) -> str:
        return f"an earlier {round(self.across.factor, 2):g}× enlargement was undone"

    @property
    def margin(self) -> int:
        return round(8 * (max(self.across.factor, self.down.factor) - 1))

    def clues_after_undoing(self, clues: Clues) -> Clues:
        small = as_picture(self._solve(clues.planes, clues.corner, clues.noise))
        whole = np.s_[0 : small.shape[0], 0 : small.shape[1]]
        corner = self._old_corner(clues.planes, clues.corner)
        return replace(
            clues,
            whole=small,
            part=whole,
            corner=corner,
            provenance=Provenance(),
            noise=clues.noise / self.across.factor,
        )

    def objections(self, planes: Floats, corner: tuple[int, int], noise: float) -> Floats | None:
        strong = np.abs(np.diff(planes, append=planes[..., -1:])).max(axis=0) > 8
        verdicts: Floats = np.where(self._misses(planes, corner, noise) > 1, np.float32(1), -0.3 * strong)
        return verdicts

    def _misses(self, planes: Floats, corner: tuple[int, int], noise: float) -> Floats:
        """How far each pixel is from the best old ones enlarged again, as a share of what rounding and noise allow."""
        across, _ = self.across.weights(corner[0], planes.shape[2], self.kernel)
        down, _ = self.down.weights(corner[1], planes.shape[1], self.kernel)
        again = np.clip(down @ self._solve(planes, corner, noise) @ across.T, 0, 255)
        misses: Floats = np.sqrt(((planes - again) ** 2).mean(axis=0)) / (MOST_MISS + 4 * noise)
        return misses

    def undo(self, window: Restoration) -> Steps[Restoration]:
        noise = window.forward.noise
        planes = self._solve(window.planes, window.corner, noise)
        left = 0 if self.kernel == "nearest" else RESIDUAL_NOISE
        small = window.having(planes, noise=max(noise, left), misfit=None)
        return at_once(replace(small, corner=self._old_corner(window.planes, window.corner)))

    def map_back(self, fitted: Fitted, window: Restoration) -> Fitted:
        view = self._view(window)
        assert fitted.source is not None
        means = Scene(fitted.surface).paint(view)
        detail = Detail(
            fitted.source,
            fitted.trust,
            steering=FULL_STEERING * fitted.steering,
            photo=np.full(fitted.trust.shape, window.forward.photo),
        )
        source = Scene(fitted.surface, detail=detail).paint(view)
        trust = resample(fitted.trust[..., None], view, "bilinear")[..., 0]
        # Where the old pixels do not give back the picture's, those are taken as they are.
        missed = extreme(self._misses(window.planes, window.corner, window.forward.noise) > 1, 1, np.maximum)
        if missed.any():
            share = np.minimum(2 * gaussian(missed, 1, truncate=2), 1)
            source, trust = source + share[..., None] * (as_picture(window.planes) - source), trust * (1 - share)
        # The source has been steered once, and is now too smooth to gain from more.
        return Fitted(_stretched(fitted.surface, view), means, source, trust, np.zeros_like(trust))

    def redraw(self, layers: Layers, window: Restoration) -> Layers:
        view = self._view(window)
        scale, shift = view.matrix.diagonal(), view.matrix[:, 2]
        return Layers(
            image=None if layers.image is None else resample(layers.image, view, "nearest"),
            surface=layers.surface and _stretched(layers.surface, view),
            shaded=layers.shaded,
            error=None if layers.error is None else resample(layers.error[..., None], view, "nearest")[..., 0],
            curves=[curve * scale + shift for curve in layers.curves],
            points=None if layers.points is None else layers.points * scale + shift,
        )

    def _solve(self, planes: Floats, corner: tuple[int, int], noise: float) -> Floats:
        """The old pixels, by least squares. Where ripples were cut off at 0 or 255, the last answer fills them in."""
        across, _ = self.across.weights(corner[0], planes.shape[2], self.kernel)
        down, _ = self.down.weights(corner[1], planes.shape[1], self.kernel)
        left, right = (inverse(weights, 1e-4 + 0.002 * noise**2) for weights in (down, across))
        small = np.clip(left @ planes @ right.T, 0, 255)
        for _ in range(6 * (self.kernel in ("bicubic", "lanczos"))):
            gap = planes - np.clip(down @ small @ across.T, 0, 255)
            small = np.clip(small + 1.3 * (1 - 0.7 * bool(noise)) * left @ gap @ right.T, 0, 255)
        return (small if noise or self.kernel == "nearest" else np.rint(small)).astype(np.float32)

    def _old_corner(self, planes: Floats, corner: tuple[int, int]) -> tuple[int, int]:
        """The first of the old columns and rows that a window uses."""
        return self.across.weights(corner[0], planes.shape[2], self.kernel)[1], self.down.weights(
            corner[1], planes.shape[1], self.kernel
        )[1]

    def _view(self, window: Restoration) -> View:
        """From the old pixels that a window uses to the window."""
        _, height, width = window.planes.shape
        factors, starts = np.array([(grid.factor, grid.start) for grid in (self.across, self.down)]).T
        shifts = np.add(self._old_corner(window.planes, window.corner), 0.5) * factors - 0.5 - starts - window.corner
        return View(width, height, np.column_stack([np.diag(factors), shifts]))

    def _is_smoothed(self, clues: Clues) -> bool:
        """Pixel art, codes and heat maps are enlarged by nearest on purpose, and their squares are the picture.

        So nearest is undone only if the original is a smoothed drawing, or if the squares are too small to be meant.
        """
        small = self.clues_after_undoing(clues)
        if small.hardness.plain or small.hardness.shaded or len(small.colours[0]) <= 8:
            return False
        steps = np.diff(small.planes).var() + np.diff(small.planes, axis=1).var()
        if self.across.factor < LEAST_CELL and steps < 2.5 * small.planes.var(axis=(1, 2)).mean():
            return True
        return small.patches.slanted.sum() >= FEWEST and small.edge_error(small.profile) < 3 + small.noise


def _stretched(surface: Surface, view: View) -> Surface:
    vertices = surface.vertices * view.matrix.diagonal() + view.matrix[:, 2]
    stretched = replace(surface, size=(view.width, view.height), vertices=vertices)
    return clip(stretched, (-0.5, -0.5, view.width - 0.5, view.height - 0.5))
