"""The stages of tracing."""

import math
from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np

from erdlite.arrays import Array, Picture
from erdlite.mesh.predicates import as_pairs
from erdlite.render.scene import Scene
from erdlite.restore.point_samples import STEP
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
POSTER = 8.0  #: both prices are so many times higher for a photo
POSTER_COLOURS = 32
PIXEL_ART = 0.1  #: and so many times for pixel art, in which every pixel was chosen
MOST_REGIONS, POSTER_REGIONS = 8000, 900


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
    samples = yield from within(0, 0.2, _sample(scene, channels, 2 if subject.photo else 4))
    dearness = RANGE ** (2 * style.simplicity - 1) * (POSTER if subject.photo else 1)

    if cells := _keeps_pixels(samples, subject.picture):
        dearness *= PIXEL_ART

    colours = style.colours or (POSTER_COLOURS if subject.photo else None)
    price, gradients = (
        BORDER_PRICE * dearness ** (1 if subject.photo else 0.7),
        style.gradients and not (subject.photo or cells),
    )
    most = POSTER_REGIONS if subject.photo else MOST_REGIONS
    inks = subject.picture if cells else pixels
    regions = yield from within(
        0.2, 0.5, find_regions(samples, inks, price, colours=colours, gradients=gradients, most=most, cells=cells)
    )
    planar = build_map(regions, samples)
    caption = "Neighbouring parts of like colour are merged into regions, each with one colour or one gradient."
    borders = [as_pairs(planar.points[edge] * subject.zoom) - 0.5 for edge in planar.edges]
    yield Step("Regions", 0.55, caption, lambda: Layers(curves=borders))

    # On a large picture the same miss shows less, and a curve is longer between its nodes.
    fee = SEGMENT_PRICE * dearness * math.sqrt(max(math.hypot(*scene.size) / 140, 1))
    stack = stack_regions(planar, regions.paints, stacked=style.stacked, background=style.background)
    shapes = yield from within(0.55, 0.95, _draw_shapes(planar, regions, stack, pixels, fee))
    if style.strokes:
        shapes = as_strokes(shapes, _bare_contrasts(planar, regions, stack), fee)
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


def _keeps_pixels(samples: Picture, picture: Picture) -> bool:
    """Whether the fit took the picture for pixel art: at edges too, the middle of a pixel has just its colour."""
    factor = len(samples) // len(picture)
    across, down = (power(np.diff(picture, axis=axis)) > STEP**2 for axis in (1, 0))
    corners = across[:-1] & down[:, :-1]
    middles = product({(factor - 1) // 2, factor // 2}, repeat=2)
    apart = np.min([power(samples[row::factor, column::factor] - picture) for row, column in middles], axis=0)
    kept = apart[:-1, :-1][corners] < 0.25
    return factor > 2 and len(kept) > 8 and bool(kept.mean() > 0.9)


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
    if subject.photo:
        return f"this looks like a photo, so the drawing is a poster of it, in at most {colours} flat colours"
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
