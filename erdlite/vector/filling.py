"""From the map of regions to filled shapes: fitting the borders that show, and closing each shape under the rest."""

import numpy as np

from erdlite.arrays import Array
from erdlite.steps import Steps, within
from erdlite.vector.borders import fit_borders
from erdlite.vector.outlines.bezier import lines
from erdlite.vector.paints import power
from erdlite.vector.planar import PlanarMap
from erdlite.vector.regions.colouring import Ink, Regions
from erdlite.vector.shapes import Shape
from erdlite.vector.stacking import Stack, Stretch, stack_regions
from erdlite.vector.strokes import as_strokes
from erdlite.vector.underlap import hide_outlines
from erdlite.vector.untangling import Loop, Outlines, untangle


def fill_regions(
    planar: PlanarMap, regions: Regions, penalty: float, *, stacked: bool, strokes: bool, means: bool = True
) -> Steps[list[tuple[Shape, Ink]]]:
    """The shapes from the bottom up, each with its ink. `penalty` is the squared error that a cubic must save.

    `means` tells whether each pixel is the mean over its square, as it is except in pixel art.
    """
    stack = stack_regions(planar, regions.inks, stacked=stacked)
    stretches = [stretch for rings in stack.outlines.values() for ring in rings for stretch in ring]
    own = [stretch for stretch in stretches if not _is_borrowed(stretch)]
    number = {stretch.halves[0]: place for place, stretch in enumerate(own)}
    outlines = {
        region: [
            Loop([(number[s.halves[0] - _is_borrowed(s)], _is_borrowed(s)) for s in ring], region * stacked, place > 0)
            for place, ring in enumerate(rings)
        ]
        for region, rings in stack.outlines.items()
    }
    loops = [loop for loops in outlines.values() for loop in loops]
    curves, borders = yield from within(0, 0.85, _fit_stretches(planar, regions, own, loops, penalty, means))

    def hide(chosen: list[int], cautious: bool) -> None:
        ranks = stack.ranks[planar.sides[[own[curve].halves[0] for curve in chosen]]]
        paths, covers = [borders[curve] for curve in chosen], stack.covers[regions.labels]
        for curve, underlap in zip(chosen, hide_outlines(paths, ranks, covers, regions.factor, cautious), strict=True):
            curves[curve] = underlap

    if borders:
        hide(list(borders), cautious=False)
        # Where a short cut crosses the rest of its outline, the hidden part gives way and the picture stays the same.
        covered = Outlines([loop for loop in loops if any(curve in borders for curve, _ in loop.curves)])
        hide(
            [curve for curve in covered.faults(curves, np.ones(len(curves), np.bool_)) if curve in borders],
            cautious=True,
        )
    if borders or not planar.on_grid.all():
        # A closed curve may start anywhere, so its ends are at no junction of the map.
        junctions = [
            (-1 - n, -1 - n)
            if planar.is_ring(s.halves)
            else (planar.along(s.halves[0])[0], planar.along(s.halves[-1])[-1])
            for n, s in enumerate(own)
        ]
        untangling = untangle(curves, junctions, Outlines(loops), lambda curve: planar.guide(own[curve].halves))
        curves = yield from within(0.85, 0.95, untangling)

    def joined(loop: Loop) -> Array:
        return np.concatenate([_followed(curves, *use) for use in loop.curves])

    inks = [regions.inks[region] for region in outlines]
    shapes = [Shape(list(map(joined, loops)), ink.shown) for loops, ink in zip(outlines.values(), inks, strict=True)]
    if strokes:
        shapes = as_strokes(shapes, _bare_contrasts(planar, regions, stack), penalty)
    backdrop = [(frame_shape(planar.size, stack.backdrop), stack.backdrop)] if stack.backdrop else []
    return [*backdrop, *zip(shapes, inks, strict=True)]


def frame_shape(size: tuple[int, int], ink: Ink) -> Shape:
    corners = np.array([0, 1, 1, 0]) * size[0] + np.array([0, 0, 1j, 1j]) * size[1]
    return Shape([lines(corners, np.roll(corners, -1))], ink.shown)


def _is_borrowed(stretch: Stretch) -> bool:
    """A shared border is fitted once, forwards, and the shape on its other side follows that curve backwards."""
    return stretch.kind == "shared" and stretch.halves[0] % 2 == 1


def _fit_stretches(
    planar: PlanarMap, regions: Regions, stretches: list[Stretch], loops: list[Loop], penalty: float, means: bool
) -> Steps[tuple[list[Array], dict[int, Array]]]:
    """The curve of each stretch that shows; and for each hidden one, by its number, the border that it lies under."""
    runs = [stretch.halves for stretch in stretches if stretch.kind != "hidden"]
    paints = [ink.measured for ink in regions.inks]
    fitted, places = yield from fit_borders(planar, runs, paints, regions.pixels if means else None, penalty)
    shown = iter(fitted)
    curves = [np.empty((0, 4)) if stretch.kind == "hidden" else next(shown) for stretch in stretches]

    borders: dict[int, Array] = {}
    for loop in loops:
        for place, (curve, _) in enumerate(loop.curves):
            if stretches[curve].kind == "hidden":
                path = borders[curve] = places[planar.through(stretches[curve].halves)]
                if len(loop.curves) > 1:
                    before, after = (loop.curves[(place + step) % len(loop.curves)] for step in (-1, 1))
                    path[0], path[-1] = _followed(curves, *before)[-1, 3], _followed(curves, *after)[0, 0]
    return curves, borders


def _followed(curves: list[Array], number: int, backwards: bool) -> Array:
    return curves[number][::-1, ::-1] if backwards else curves[number]


def _bare_contrasts(planar: PlanarMap, regions: Regions, stack: Stack) -> list[float]:
    """For each shape that shows its whole outline, its greatest squared contrast with a neighbour; otherwise 0."""
    contrasts, colours = [], [ink.measured.colours[0] for ink in regions.inks]
    for region, rings in stack.outlines.items():
        others = {int(planar.sides[half ^ 1]) for ring in rings for half in ring[0].halves}
        bare = all(len(ring) == 1 and ring[0].kind == "seen" for ring in rings) and len(colours) not in others
        steps = [colours[other] - colours[region] for other in others if bare]
        contrasts.append(float(power(np.array(steps)).max()) if bare else 0)
    return contrasts
