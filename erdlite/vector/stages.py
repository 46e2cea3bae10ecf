"""The stages of tracing."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from erdlite.arrays import Array, Picture
from erdlite.mesh.predicates import as_pairs
from erdlite.render.scene import Scene
from erdlite.steps import Layers, Step, Steps, within
from erdlite.vector.borders import fit_borders
from erdlite.vector.outlines.bezier import flatten, lines
from erdlite.vector.paints import power
from erdlite.vector.planar import PlanarMap, build_map
from erdlite.vector.regions.segmentation import Regions, find_regions
from erdlite.vector.shapes import Artwork, Shape
from erdlite.vector.stacking import Stack, stack_regions
from erdlite.vector.strokes import as_strokes
from erdlite.vector.subject import Subject
from erdlite.vector.underlap import hide_outlines
from erdlite.view import View

#: A scene is drawn with so many samples along a pixel's side, if it has at most so many pixels.
FINENESS = ((4, 60_000), (3, 600_000), (2, 1_300_000), (1, math.inf))
BORDER_PRICE = 12.0  #: the squared error, in levels² × pixels, that a pixel of border must save
SEGMENT_PRICE = 50.0  #: and that a cubic must
RANGE = 12.0  #: simplicity moves the price of a segment by this factor either way


@dataclass(frozen=True)
class Style:
    colours: int | None = None
    simplicity: float = 0.5
    stacked: bool = True
    background: bool = True
    gradients: bool = True
    strokes: bool = True


def trace_scene(scene: Scene, subject: Subject, style: Style) -> Steps[Artwork]:
    """Find the regions of the scene that was fitted to the subject, stack them, and fit their outlines.

    The scene is read by drawing it finely, and not through its triangles. So a gap in a curve, a seam between tiles
    and a place where the mesh is not trusted need no treatment of their own.
    """
    channels = subject.picture.shape[2]  # a scene may have an opaque alpha, which the subject has not
    pixels = scene.detail.source[..., :channels] if scene.detail else subject.picture
    preset = subject.preset
    samples = yield from within(0, 0.2, _sample(scene, channels, preset.samples_per_side))
    penalty_scale = RANGE ** (2 * style.simplicity - 1) * preset.penalty_scale
    colours, cells = style.colours or preset.colours, preset.unmixed_pixels
    finding = find_regions(
        samples,
        subject.picture if cells else pixels,
        BORDER_PRICE * penalty_scale**preset.border_exponent,
        colours=colours,
        gradients=style.gradients and preset.gradients,
        most=preset.most_regions,
        cells=cells,
    )
    regions = yield from within(0.2, 0.5, finding)
    planar = build_map(regions, samples)
    caption = "Neighbouring parts of like colour are merged into regions, each with one colour or one gradient."
    borders = [as_pairs(planar.points[edge] * subject.zoom) - 0.5 for edge in planar.edges]
    yield Step("Regions", 0.55, caption, lambda: Layers(curves=borders))

    # On a large picture the same miss shows less, and a curve is longer between its nodes.
    segment_penalty = SEGMENT_PRICE * penalty_scale * math.sqrt(max(math.hypot(*scene.size) / 140, 1))
    stack = stack_regions(planar, regions.paints, stacked=style.stacked, background=style.background)
    shapes = yield from within(0.55, 0.95, _draw_shapes(planar, regions, stack, pixels, segment_penalty))
    if style.strokes:
        shapes = as_strokes(shapes, _bare_contrasts(planar, regions, stack), segment_penalty)
    if stack.backdrop:
        corners = np.array([0, 1, 1, 0]) * planar.size[0] + np.array([0, 0, 1j, 1j]) * planar.size[1]
        shapes.insert(0, Shape([lines(corners, np.roll(corners, -1))], stack.backdrop))
    artwork = Artwork(subject.size, [shape.scaled(subject.zoom) for shape in shapes], _note(subject, regions, colours))
    caption = "Each outline is a few lines and cubic Béziers, moved until their pixel means are the input."
    yield Step("Outlines", 1, caption, partial(_outline_layers, artwork))
    return artwork


def _sample(scene: Scene, channels: int, finest: int) -> Steps[Picture]:
    view = View.scaled(
        scene.size, min(finest, next(factor for factor, most in FINENESS if math.prod(scene.size) <= most))
    )
    bands = []
    for band in view.bands(1 << 19):
        bands.append(scene.paint(band)[..., :channels].clip(0, 255))
        yield Step("Sampling", (band.top + band.height) / view.height)
    return np.concatenate(bands)


def _bare_contrasts(planar: PlanarMap, regions: Regions, stack: Stack) -> list[float]:
    """For each shape that shows its whole outline, its greatest squared contrast with a neighbour; otherwise 0."""
    contrasts, paints = [], regions.paints
    for region, rings in stack.outlines.items():
        others = {int(planar.sides[half ^ 1]) for ring in rings for half in ring[0].halves}
        bare = all(len(ring) == 1 and ring[0].kind == "seen" for ring in rings) and len(paints) not in others
        steps = [paints[other].colours[0] - paints[region].colours[0] for other in others if bare]
        contrasts.append(float(power(np.array(steps)).max()) if bare else 0)
    return contrasts


def _note(subject: Subject, regions: Regions, colours: int | None) -> str:
    if subject.preset.note:
        return subject.preset.note.format(colours=colours)
    if regions.coarsened:
        return "this picture has more detail than a drawing can hold, so the drawing is a poster of it"
    if subject.zoom > 1:
        return f"this picture is very large, so it was traced at 1/{subject.zoom} of its size"
    return ""


def _outline_layers(artwork: Artwork) -> Layers:
    paths = [path for shape in artwork.shapes for path in shape.paths]
    nodes = np.concatenate([np.empty(0, np.complex128), *(path[:, 0] for path in paths)])
    return Layers(curves=[as_pairs(flatten(path)) - 0.5 for path in paths], points=as_pairs(nodes) - 0.5)


def _draw_shapes(
    planar: PlanarMap, regions: Regions, stack: Stack, pixels: Picture, price: float
) -> Steps[list[Shape]]:
    """Fit the borders that show, and close each shape under its neighbours."""
    stretches = [stretch for rings in stack.outlines.values() for ring in rings for stretch in ring]
    # A shared border is fitted once, forwards.
    runs = [s.halves for s in stretches if s.kind == "seen" or (s.kind == "shared" and s.halves[0] % 2 == 0)]
    fitted, places = yield from fit_borders(planar, runs, regions.paints, pixels, price)
    curves = {run[0]: curve for run, curve in zip(runs, fitted, strict=True)}
    for stretch in stretches:
        if stretch.kind == "shared" and stretch.halves[0] % 2:
            curves[stretch.halves[0]] = curves[stretch.halves[0] - 1][::-1, ::-1]

    hidden: dict[int, Array] = {}
    for rings in stack.outlines.values():
        for ring in rings:
            for place, stretch in enumerate(ring):
                if stretch.kind == "hidden":
                    path = hidden[stretch.halves[0]] = places[planar.through(stretch.halves)]
                    if len(ring) > 1:
                        path[0] = curves[ring[place - 1].halves[0]][-1, 3]
                        path[-1] = curves[ring[(place + 1) % len(ring)].halves[0]][0, 0]
    ranks = stack.ranks[planar.sides[list(hidden)]]
    underlaps = hide_outlines(list(hidden.values()), ranks, stack.covers[regions.labels], regions.factor)
    curves.update(zip(hidden, underlaps, strict=True))

    return [
        Shape(
            [np.concatenate([curves[stretch.halves[0]] for stretch in ring]) for ring in rings], regions.paints[region]
        )
        for region, rings in stack.outlines.items()
    ]
