"""The stages of tracing."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from erdlite.arrays import Picture
from erdlite.colour.background import Background, find_background, find_ground, why_not_removable
from erdlite.lengths import parse_length
from erdlite.mesh.predicates import as_pairs
from erdlite.render.scene import Scene
from erdlite.steps import Layers, Step, Steps, within
from erdlite.vector.centrelines.stages import draw_centrelines
from erdlite.vector.filling import fill_regions
from erdlite.vector.outlines.bezier import flatten
from erdlite.vector.page import Page, bounds, trimmed
from erdlite.vector.paints import opacities, power
from erdlite.vector.planar import build_map
from erdlite.vector.regions.colouring import Ink, Regions, SourceColours, colour_patches
from erdlite.vector.regions.marks import mended_marks
from erdlite.vector.regions.patches import Segmentation
from erdlite.vector.regions.pens import pen_patches
from erdlite.vector.regions.segmentation import find_patches
from erdlite.vector.regions.specks import despeckle, region_boxes
from erdlite.vector.shapes import Artwork, Shape
from erdlite.vector.squares import fill_squares, square_patches
from erdlite.vector.style import Style
from erdlite.vector.subject import Subject
from erdlite.view import Model, View

__all__ = ["Style", "trace_scene"]

#: Resource limit: a scene is drawn with so many samples along a pixel's side, if it has at most so many pixels.
SAMPLES_PER_SIDE = ((4, 60_000), (3, 600_000), (2, 1_300_000), (1, math.inf))
# The penalties are squared errors, in levels² × pixels. They are tuned on logos and emoji.
BORDER_PENALTY = 12.0  #: the error that a pixel of border must save
SEGMENT_PENALTY = 50.0  #: the error that a cubic must save
SIMPLICITY_RANGE = 12.0  #: the option `simplicity` scales the penalties by up to this factor either way
SPECK_SPREAD = 0.5  #: pixels by which smoothing may have widened a speck
PINHOLE_SIDE = 1.0  #: pixels; a smaller speck or hole among a pen's marks is noise, since blur widens any real one
REFERENCE_DIAGONAL = 140.0  #: pixels; the size of the pictures that the penalties were tuned on


def trace_scene(scene: Model, subject: Subject, style: Style) -> Steps[Artwork]:
    """Find the regions of the scene that was fitted to the subject, choose their colours, and draw their outlines.

    The scene is read by drawing it finely, and not through its triangles. So a gap in a curve, a seam between tiles
    and a place where the mesh is not trusted need no treatment of their own.
    """
    preset, notes = subject.preset, list[str]()
    if preset.colours and not style.limits_colours:
        style = replace(style, colours=preset.colours)
    penalty_scale = SIMPLICITY_RANGE ** (2 * style.simplicity - 1) * preset.penalty_scale
    border_penalty = BORDER_PENALTY * penalty_scale**preset.border_exponent
    # On a large picture the same miss shows less, and a curve is longer between its nodes.
    segment_penalty = SEGMENT_PENALTY * penalty_scale * math.sqrt(max(math.hypot(*scene.size) / REFERENCE_DIAGONAL, 1))

    patches, source = yield from within(0, 0.45, _segment(scene, subject, style, border_penalty))
    notes += _departures(subject, style, patches, source)
    regions, swatches = colour_patches(patches, source, style, border_penalty, notes.append)
    del patches
    if preset.pens or style.centreline:
        regions = despeckle(regions, PINHOLE_SIDE)
    if style.despeckle is not None:
        regions = _despeckled(regions, subject, style)
    planar = build_map(regions)
    caption = "Neighbouring parts of similar colour are merged into shapes, each with one colour or one gradient."
    yield Step(
        "Regions",
        0.55,
        caption,
        lambda: Layers(curves=[as_pairs(planar.points[edge] * subject.zoom) - 0.5 for edge in planar.edges]),
    )

    if style.centreline:
        drawing = draw_centrelines(regions, segment_penalty, notes.append)
    elif subject.squares:
        drawing = fill_squares(planar, regions, stacked=style.stacked)
    else:
        drawing = fill_regions(
            planar,
            regions,
            segment_penalty,
            stacked=style.stacked,
            strokes=style.allows("strokes"),
            means=not preset.unmixed_pixels,
        )
    inked = [(shape.moved(subject.zoom), ink) for shape, ink in (yield from within(0.55, 0.95, drawing))]
    if not inked:
        notes.append(_why_empty(regions, style))
    artwork = _laid_out(inked, subject, style, notes.append)
    artwork = replace(artwork, notes=tuple(notes), swatches=tuple(swatches))
    caption = "Each outline becomes a few straight lines and smooth curves, placed so that they match the image."
    yield Step("Outlines", 1, caption, partial(_outline_layers, artwork))
    return artwork


def _segment(scene: Model, subject: Subject, style: Style, penalty: float) -> Steps[tuple[Segmentation, SourceColours]]:
    preset, picture = subject.preset, subject.picture
    if subject.squares:
        return square_patches(picture), SourceColours(find_background(picture), 0, subject.to_srgb)
    channels = picture.shape[2]  # a scene may have an opaque alpha, which the subject has not
    detail = scene.detail if isinstance(scene, Scene) and not preset.unmixed_pixels else None
    pixels = detail.source[..., :channels] if detail else picture
    samples = yield from within(0, 0.4, _sample(scene, channels, preset.samples_per_side))
    if preset.pens or style.centreline:
        ground = Background(np.full(channels, 255, np.float32), 0) if preset.pens else find_ground(pixels)
        return pen_patches(samples, len(samples) // len(pixels), ground.colour), SourceColours(
            ground, 0, subject.to_srgb
        )
    source = SourceColours(find_background(pixels), 0 if subject.photo else _noise(picture, pixels), subject.to_srgb)
    find = partial(
        find_patches,
        pixels=pixels,
        penalty=penalty,
        gradients=style.allows("gradients") and preset.gradients,
        most=preset.most_regions,
        cells=preset.unmixed_pixels,
        noise=source.noise,
    )
    patches = yield from within(0.4, 0.8, find(samples))
    background = None if subject.photo else source.background
    if detail and background and (mended := mended_marks(patches, background, detail.trust)) is not None:
        patches = yield from within(0.8, 1, find(mended))
    return patches, source


def _sample(scene: Model, channels: int, finest: int) -> Steps[Picture]:
    factor = min(finest, next(factor for factor, most in SAMPLES_PER_SIDE if math.prod(scene.size) <= most))
    view = View.scaled(scene.size, factor)
    samples = np.empty((view.height, view.width, channels), np.float32)
    for band in view.bands(1 << 19):
        samples[band.top : band.top + band.height] = scene.paint(band)[..., :channels].clip(0, 255)
        yield Step("Sampling", (band.top + band.height) / view.height)
    return samples


def _noise(picture: Picture, restored: Picture) -> float:
    """The typical change, in levels, of the pixels that restoring the picture changed."""
    changes = np.sqrt(power(picture - restored))
    return float(np.median(changes[changes > 0.5])) if (changes > 0.5).mean() > 0.02 else 0


def _despeckled(regions: Regions, subject: Subject, style: Style) -> Regions:
    """A size in millimetres depends on the scale. On a trimmed page, that depends in turn on which dust is left."""
    size, extent, result = parse_length(style.despeckle, "despeckle"), subject.size, regions
    for _ in range(3 if size.physical and style.trim else 1):
        side = Page.of(extent, style, subject.dpi, subject.aspect).in_source_pixels(size)
        side /= subject.zoom
        result = despeckle(regions, side if subject.squares else side + min(SPECK_SPREAD, side / 6))
        figure = np.array([not ink.is_background and opacities(ink.shown).any() for ink in result.inks])
        boxes = region_boxes(result)[figure]
        if len(boxes):
            extent = tuple(subject.zoom * (boxes[:, 2:].max(axis=0) - boxes[:, :2].min(axis=0)))
    return result


def _laid_out(inked: list[tuple[Shape, Ink]], subject: Subject, style: Style, note: Callable[[str], None]) -> Artwork:
    """Group the shapes by colour if none covers another, and trim the page if that is wanted."""
    separate, box = style.centreline or not style.stacked, None
    if separate:
        places = {ink: place for place, ink in enumerate(dict.fromkeys(ink for _, ink in inked))}
        inked = sorted(inked, key=lambda pair: places[pair[1]])
    shapes = [shape for shape, _ in inked]
    if style.trim and (figure := [shape for shape, ink in inked if not ink.is_background]):
        box, frame = bounds(figure), complex(*subject.picture.shape[1::-1]) * subject.zoom
        shapes = [
            part for shape, ink in inked for part in (trimmed(shape, frame, *box) if ink.is_background else [shape])
        ]
    elif style.trim and shapes:
        note("there is nothing but background, so the page is not trimmed")
    return Artwork(subject.size, shapes, box=box, separate=separate, squares=subject.squares)


def _departures(subject: Subject, style: Style, patches: Segmentation, source: SourceColours) -> list[str]:
    """Notes on how the drawing departs from the picture, or from what was asked."""
    notes = []
    if subject.photo:
        count = style.colours or (style.inks + 1 if style.inks else len((style.palette or "").split(",")))
        cause = "this is a photo" if subject.content_given else "this looks like a photo"
        notes.append(f"{cause}, so the drawing is a poster of it, in at most {count} flat colours")
    elif subject.preset.pens and not subject.content_given:
        notes.append(
            "this looks like ink on paper, so its grain and pale marks are left out; content=drawing keeps them"
        )
    elif patches.coarsened:
        notes.append("this picture has more detail than a drawing can hold, so the drawing is a poster of it")
    if subject.zoom > 1 and not subject.photo:
        notes.append(f"this picture is very large, so it was traced at 1/{subject.zoom} of its size")
    if not style.background and (reason := why_not_removable(source.background)):
        notes.append(reason)
    return notes


def _why_empty(regions: Regions, style: Style) -> str:
    if style.recolour:
        cause = "all its colours are left out"
    elif not any(ink.is_background for ink in regions.inks):
        cause = "the picture is transparent"
    elif style.colours == 1:
        cause = "the one colour allowed is the background's; set inks, which does not count that"
    else:
        cause = "nothing stands out from the background" + " once specks are left out" * (style.despeckle is not None)
    return f"the drawing is empty, because {cause}"


def _outline_layers(artwork: Artwork) -> Layers:
    paths = [path for shape in artwork.shapes for path in shape.paths]
    nodes = np.concatenate([np.empty(0, np.complex128), *(path[:, 0] for path in paths)])
    return Layers(curves=[as_pairs(flatten(path)) - 0.5 for path in paths], points=as_pairs(nodes) - 0.5)
