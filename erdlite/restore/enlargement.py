"""An earlier enlargement. The small original is solved for and fitted, and its mesh is stretched over the picture."""

from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from erdlite.arrays import Floats
from erdlite.mesh.surface import Surface
from erdlite.mesh.tiles import clip
from erdlite.provenance import Provenance
from erdlite.render.detail import FULL_STEERING, Detail
from erdlite.render.fitted import Fitted
from erdlite.render.resample import Kernel, resample
from erdlite.render.scene import Scene
from erdlite.restore.clues import Clues, as_picture
from erdlite.restore.degradation import Degradation, Restoration, at_once
from erdlite.restore.edge_profile import Profile
from erdlite.restore.true_grid import FEWEST, KERNELS, Grid, Lines, candidates, inverse
from erdlite.steps import Layers, Steps
from erdlite.view import View

LEFT, LEFT_BY_NEAREST = 0.3, 0.01  #: the noise, in levels, that solving leaves beside edges


@dataclass(frozen=True)
class Enlargement(Degradation):
    name: ClassVar[str] = "enlarged"
    across: Grid
    down: Grid
    kernel: Kernel

    @classmethod
    def recognise(cls, clues: Clues, *, sure: bool = False) -> Self | None:
        if min(clues.whole.shape[:2]) < 1.5 * FEWEST or (clues.coded and not clues.blurs_colour):
            return None
        rows, columns = clues.part
        across, down = (
            Lines(band[:: len(band) // 48 + 1].swapaxes(1, 2).reshape(-1, band.shape[1]), stretch)
            for band, stretch in ((clues.whole[rows], columns), (clues.whole[:, columns].swapaxes(0, 1), rows))
        )
        if min(len(across), len(down)) < (1 if sure else 4):
            return None
        if clues.noise and not sure and clues.patches.slanted.sum() < 0.3 * len(clues.patches):
            return None
        possible = set(KERNELS) if sure or clues.noise else across.kernels() & down.kernels()
        if not (kernels := [kernel for kernel in KERNELS if kernel in possible]):
            return None
        best, most = None, 1.0 if sure else 2.0 if clues.noise else 3.0
        for grids in candidates(across, down, 0 if sure else 0.4 if clues.noise else 0.2):
            if clues.noise and grids[0].factor < 1.4:  # Compression removes the finest waves too.
                continue
            errors = {kernel: across.error(grids[0], kernel) + down.error(grids[1], kernel) for kernel in kernels}
            kernel = min(errors, key=errors.__getitem__)
            if not sure and errors[kernel] / 2 > 0.9 + (2 if kernel == "nearest" else 1.2) * clues.noise:
                continue
            moved = (replace(grid, start=(grid.start + grid.factor / 2) % grid.factor, early=()) for grid in grids)
            contrast = sum(map(Lines.error, (across, down), moved, (kernel, kernel))) / errors[kernel]
            if (contrast := contrast * grids[0].factor ** 0.5 / 1.3) > most:  # Half of the true factor may fit too.
                best, most = cls(*grids, kernel), contrast
        if best and best.kernel == "nearest" and not sure and not best._is_smoothed(clues):
            return None
        if best and best.kernel == "bilinear" and abs(best.across.factor - 2) < 1e-9:
            # At exactly 2×, bicubic is bilinear after a little sharpening. Only the original's edges tell them apart.
            return min(
                replace(best, kernel="bicubic"),
                best,
                key=lambda each: each.clues_after_undoing(clues).edge_error(Profile()),
            )
        return best

    @property
    def note(self) -> str:
        return f"enlarged {round(self.across.factor, 2):g}× before"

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

    def undo(self, window: Restoration) -> Steps[Restoration]:
        noise = window.forward.noise
        planes = self._solve(window.planes, window.corner, noise)
        left = LEFT_BY_NEAREST if self.kernel == "nearest" else LEFT
        small = window.having(planes, noise=max(noise, left), misfit=None)
        return at_once(replace(small, corner=self._old_corner(window.planes, window.corner)))

    def map_back(self, fitted: Fitted, window: Restoration) -> Fitted:
        view = self._view(window)
        assert fitted.source is not None
        means = Scene(fitted.surface).paint(view)
        detail = Detail(fitted.source, fitted.trust, steering=FULL_STEERING * fitted.steering)
        source = Scene(fitted.surface, detail=detail).paint(view)
        trust = resample(fitted.trust[..., None], view, "bilinear")[..., 0]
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
        return (small if noise else np.rint(small)).astype(np.float32)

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
        """Pixel art and codes are enlarged by nearest on purpose, and their squares are the picture."""
        small = self.clues_after_undoing(clues)
        return small.statistics.stairs < 0.03 + 0.03 * bool(clues.noise) and len(small.colours[0]) > 8


def _stretched(surface: Surface, view: View) -> Surface:
    vertices = surface.vertices * view.matrix.diagonal() + view.matrix[:, 2]
    stretched = replace(surface, size=(view.width, view.height), vertices=vertices)
    return clip(stretched, (-0.5, -0.5, view.width - 0.5, view.height - 0.5))
