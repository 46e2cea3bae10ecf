"""The stages from regions to centre lines."""

from collections.abc import Callable

import numpy as np

from erdlite.arrays import Array, Floats, Mask
from erdlite.edges.filters import extreme
from erdlite.steps import Step, Steps
from erdlite.vector.centrelines.junctions import join_branches
from erdlite.vector.centrelines.routing import shortest_route
from erdlite.vector.centrelines.skeleton import Branch, find_branches, hollowed
from erdlite.vector.outlines.bezier import lines
from erdlite.vector.outlines.fitting import fit_polylines
from erdlite.vector.paints import opacities
from erdlite.vector.regions.colouring import Ink, Regions
from erdlite.vector.shapes import Pen, Shape

LINE_WEIGHT = 2500.0  #: the squared contrast that a line counts as having when nodes are placed; tuned on diagrams
CROSSING_REACH = 3  #: pixels; half of the widest line of another colour that a stroke is carried under
SAME_WIDTH = 1.35  #: strokes whose widths differ by less than this factor are of one pen
DOT_LENGTH = 0.05  #: pixels; some programs drop a stroke of no length


def draw_centrelines(regions: Regions, penalty: float, note: Callable[[str], None]) -> Steps[list[tuple[Shape, Ink]]]:
    """The strokes of each ink in turn, in the order of drawing. `penalty` is the error that a cubic must save."""
    inks = [ink for ink in dict.fromkeys(regions.inks) if opacities(ink.shown).any()]
    drawn, factor = np.array([ink in inks for ink in regions.inks])[regions.labels], regions.factor
    result, here, outlined = [], 0j, False
    for done, ink in enumerate(inks):
        inked: Mask = np.array([own is ink for own in regions.inks])[regions.labels]
        if len(inks) > 1:
            reach = CROSSING_REACH * factor
            inked |= drawn & extreme(extreme(inked, reach, np.maximum), reach, np.minimum)
        rims = hollowed(inked, max(factor, 2))
        outlined |= bool((rims != inked).any())
        yield Step("Centre lines", (done + 0.3) / len(inks))
        strokes = join_branches(find_branches(rims))
        yield Step("Centre lines", (done + 0.6) / len(inks))
        widths = _pen_widths(strokes) / factor
        paths = _fitted([(stroke.points + 0.5 + 0.5j) / factor for stroke in strokes], widths, penalty)
        for number, path in shortest_route(paths, here) if paths else ():
            result.append((Shape([path], ink.shown, Pen(float(widths[number]), "round", "round")), ink))
            here = path[-1, 3]
    if outlined:
        note("solid areas have no centre line, so they are drawn by their outlines")
    return result


def _pen_widths(strokes: list[Branch]) -> Floats:
    """Each stroke's width, with similar ones made equal. The longest strokes set the pens."""
    widths, pens = np.array([2 * np.nanmedian(stroke.radii) for stroke in strokes]), list[float]()
    for number in np.argsort([-stroke.length for stroke in strokes]).tolist():
        ratios = np.abs(np.log(np.array(pens) / widths[number]))
        if pens and ratios.min() < np.log(SAME_WIDTH):
            widths[number] = pens[int(ratios.argmin())]
        else:
            pens.append(widths[number])
    return widths


def _fitted(polylines: list[Array], widths: Floats, penalty: float) -> list[Array]:
    """Lines and cubics along each. One that is shorter than half its width is a dot."""
    polylines = [points[np.append(True, np.abs(np.diff(points)) > 1e-6)] for points in polylines]
    long = [np.abs(points - points[0]).max() > width / 2 for points, width in zip(polylines, widths, strict=True)]
    chosen = [points for points, is_long in zip(polylines, long, strict=True) if is_long]
    # A miss shows less on a wider line.
    curves = iter(
        fit_polylines(chosen, (LINE_WEIGHT / np.sqrt(np.maximum(widths[long], 1))).tolist(), penalty) if chosen else []
    )
    return [
        next(curves) if is_long else lines(points.mean(keepdims=True), points.mean(keepdims=True) + DOT_LENGTH)
        for points, is_long in zip(polylines, long, strict=True)
    ]
