"""Drawing a surface: cut the view into parts of a handy size, and subdivide and shade only what each part shows."""

import math
from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

import numpy as np

from erdlite.arrays import Picture
from erdlite.mesh.halfedges import NONE
from erdlite.mesh.sheet import Sheet, cut_open
from erdlite.mesh.subdivision import refine
from erdlite.mesh.surface import Surface
from erdlite.render.coverage import add_shadows
from erdlite.render.culling import FaceBoxes, cull
from erdlite.render.placing import place
from erdlite.render.rim import needs_rim, with_rim
from erdlite.render.spans import shade_centres
from erdlite.view import View

PART_SAMPLES = 1 << 20  #: the most samples shaded at once
PART_FACES = 1 << 16  #: the most faces shaded at once, unless they all lie in a few pixels
MOST_SHRINKING = 64  #: a view that shrinks more than this skips some of the source


@dataclass(eq=False)
class _Prepared:
    """What is worked out once for a surface, whose arrays must therefore not change after it is first drawn."""

    sheet: Sheet
    rim: tuple[int, int] | None  #: the source's size, if the faces stop short of the picture's edge
    boxes: dict[bool, FaceBoxes] = field(default_factory=dict)


_prepared: WeakKeyDictionary[Surface, _Prepared] = WeakKeyDictionary()


def paint_surface(surface: Surface, view: View, *, levels: int = 0, supersample: int | None = None) -> Picture:
    """The view's pixels of the surface after `levels` rounds of subdivision. Outside the picture they are 0.

    A pixel is the mean of `supersample` × `supersample` samples. With none, it is the value at its centre,
    corrected by the exact area on each side of every tear that crosses it.
    """
    if surface not in _prepared:
        sheet, _ = cut_open(surface)
        _prepared[surface] = _Prepared(sheet, surface.size if needs_rim(sheet, surface.size) else None)
    prepared, subdivided = _prepared[surface], levels > 0
    if subdivided not in prepared.boxes:
        prepared.boxes[subdivided] = FaceBoxes(prepared.sheet, subdivided)
    sheet = prepared.sheet.part(prepared.boxes[subdivided].near(view))
    samples = (supersample, supersample) if supersample else _samples_to_shrink(view)
    return _Painter(prepared.rim, samples, exact=not supersample).paint(sheet, view, levels)


@dataclass(frozen=True)
class _Painter:
    rim: tuple[int, int] | None
    samples: tuple[int, int]  #: across and down a pixel
    exact: bool

    def paint(self, sheet: Sheet, view: View, levels: int) -> Picture:
        if not len(sheet.faces):
            return np.zeros((view.height, view.width, len(sheet.values)), np.float32)
        pixels = view.width * view.height
        samples = pixels * math.prod(self.samples)
        crowded = len(sheet.faces) * (4 if levels else 1) > PART_FACES and samples > 256
        if pixels > 1 and (crowded or (not levels and samples > PART_SAMPLES)):
            halves = _halves(view)
            pictures = [self.paint(cull(sheet, half), half, levels) for half in halves]
            return np.concatenate(pictures, axis=int(halves[0].top == halves[1].top))
        if levels:
            finer = refine(sheet)
            return self.paint(cull(finer, view) if levels > 1 else finer, view, levels - 1)
        return self._shade(with_rim(sheet, self.rim) if self.rim else sheet, view)

    def _shade(self, sheet: Sheet, view: View) -> Picture:
        across, down = self.samples
        matrix = view.matrix * [[across], [down]] + [[0, 0, (across - 1) / 2], [0, 0, (down - 1) / 2]]
        fine = View(view.width * across, view.height * down, matrix, view.left * across, view.top * down)
        points = place(sheet.points, fine)
        samples = shade_centres(points, sheet.values, sheet.faces, fine)
        if self.exact:
            # A border with no twin jumps from nothing. That smooths the picture's outline, and along a seam
            # between tiles the two sides add up to the true jump.
            edges = np.flatnonzero(sheet.border)
            edges = edges[edges > sheet.twins[edges]]
            twins = sheet.twins[edges]
            near, far = np.stack(sheet.ends(edges)), np.stack(sheet.ends(twins)[::-1])
            jumps = sheet.values.take(near, axis=1) - sheet.values.take(far, axis=1) * (twins != NONE)
            add_shadows(samples, points[near], jumps, fine)
        if across * down > 1:
            rows = sum(samples[row::down] for row in range(1, down)) + samples[::down]
            samples = (sum(rows[:, column::across] for column in range(1, across)) + rows[:, ::across]) / (
                across * down
            )
        return samples


def _samples_to_shrink(view: View) -> tuple[int, int]:
    """Enough samples across and down a pixel that they are at most a source pixel apart."""
    (xx, xy, _), (yx, yy, _) = view.matrix
    sides = np.array([math.hypot(yx, yy), math.hypot(xx, xy)]) / abs(xx * yy - xy * yx)
    across, down = np.clip(np.ceil(sides - 1e-9), 1, MOST_SHRINKING)
    return int(across), int(down)


def _halves(view: View) -> tuple[View, View]:
    """Cut between rows, which keeps spans whole, unless the view is already very flat."""
    width, height = view.width, view.height
    if height == 1 or width > 4 * height:
        return view.crop(0, 0, width // 2, height), view.crop(width // 2, 0, width - width // 2, height)
    return view.crop(0, 0, width, height // 2), view.crop(0, height // 2, width, height - height // 2)
