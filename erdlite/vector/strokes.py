"""Lines of even width, which are simpler as strokes: one path down the middle, and a pen."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Array, Floats, unroll
from erdlite.fit.plane import unit
from erdlite.mesh.predicates import cross, dot
from erdlite.vector.outlines.bezier import at_shares, evaluate, flatten
from erdlite.vector.outlines.fitting import fit_polylines
from erdlite.vector.paints import Flat
from erdlite.vector.shapes import Pen, Shape

LEAST_LINE_ASPECT = 9.0  #: a stroke is at least so many widths long; tuned
LEAST_LOOP_ASPECT = 36.0  #: a closed stroke is at least so many widths long, or it is a shape with a hole; tuned
MOST_POINTS = 400  #: resource limit: the points of an outline that are compared
LEAST_TOLERANCE = 0.025  #: pixels; a stroke's outline may always miss the shape's by this root mean square; tuned
MITRE_LIMIT = 4.0  #: SVG's default


@dataclass(frozen=True, eq=False)
class _Line:
    """A shape that may be a stroke."""

    outline: Array  #: points all round it
    middle: Array  #: points along it; of a loop, back to the first
    width: float
    cap: str


def as_strokes(shapes: list[Shape], weights: list[float], penalty: float) -> list[Shape]:
    """Replace each shape by a stroke, if one with fewer segments is as good.

    `weights` has the squared contrast of each shape's border, or 0 if the shape must stay as it is.
    """
    found = [(place, line) for place, shape in enumerate(shapes) if weights[place] for line in _find_lines(shape)]
    if not found:
        return shapes
    middles = fit_polylines([line.middle for _, line in found], [2 * weights[place] for place, _ in found], penalty)
    result, best = list(shapes), dict[int, float]()
    for (place, line), path in zip(found, middles, strict=True):
        saved = sum(map(len, shapes[place].paths)) - len(path)
        mass = 2 * weights[place] * np.abs(np.diff(line.middle)).sum()
        for join in ("miter", "round"):
            pen = Pen(line.width, "round" if line.cap == "round" else "butt", join)
            misses = _misses(line.outline, path, pen)
            error = float(np.mean(misses**2))
            allowed = min(LEAST_TOLERANCE**2 + saved * penalty / mass, (0.12 * line.width) ** 2)
            if saved > 0 and error < best.get(place, allowed) and misses.max() < 0.1 + 6 * allowed**0.5:
                result[place], best[place] = Shape([path], shapes[place].paint, pen), 0.9 * error
    return result


def _find_lines(shape: Shape) -> Iterator[_Line]:
    """The ways in which a shape could be a line: a loop between two outlines, or one outline with two ends."""
    if len(shape.paths) > 2 or not isinstance(shape.paint, Flat):
        return
    rough = [flatten(path, 4) for path in shape.paths]
    area = sum(cross(points[:-1], points[1:]).sum() for points in rough) / 2
    length = sum(np.abs(np.diff(points)).sum() for points in rough) / 2
    if area <= 0 or length**2 < area * (LEAST_LOOP_ASPECT if len(rough) == 2 else LEAST_LINE_ASPECT + 2):
        return
    guess, spacing = area / length, max(2 * length / MOST_POINTS, 0.4)
    sides = [_sample(path, spacing) for path in shape.paths]
    points, along = (np.concatenate(part) for part in zip(*sides, strict=True))

    # The largest disc that touches the outline at a point and fits inside has its centre on the medial axis.
    offsets = ((points - points[:, None]) * along.conj()[:, None]).astype(np.complex64)
    depths = np.maximum(offsets.imag, 1e-9)
    facing = (dot(along[:, None], along) < -0.5) & (depths > 0.3 * guess)
    diameters = np.where(facing, (offsets.real**2 + depths**2) / depths, np.inf)
    opposite = diameters.argmin(axis=1)
    widths = cross(along, points[opposite] - points)
    # The opposite point is a little way along from straight across. On a curve, that is made up for so.
    widths = np.where(
        np.isfinite(diameters.min(axis=1)), (widths + cross(along[opposite], points - points[opposite])) / 2, 0
    )
    width = float(np.median(widths))
    even = np.abs(widths - width) < 0.08 + 0.08 * width
    if width <= 0 or even.mean() < 0.7:
        return
    width = float(widths[even].mean())
    centres = points + 1j * along * width / 2
    if len(sides) == 2:
        # Of an offset outline, keep what is no nearer to the rest: that cuts off the loops at its corners.
        middle = _pruned(centres[: len(sides[0][0])], points, width)
        if len(middle) > 3:
            yield _Line(points, _mitred(np.append(middle, middle[0]), width, spacing), width, "butt")
        return

    # An end is where a point's opposite is only a little way round the outline, on one side and then on the other.
    count, places = len(points), np.arange(len(points))
    ahead = np.where(even, (opposite - places) % count, count)
    first = int(ahead.argmin())
    apart = np.abs((places - first - ahead[first] / 2 + count / 2) % count - count / 2) > count / 4
    last = int(np.where(apart, ahead, count).argmin())
    side = (opposite[first] + np.arange((last - opposite[first]) % count + 1)) % count
    middle = _pruned(centres[side[even[side]]], points, width)
    if len(middle) < 3:
        return
    middle = _mitred(middle, width, spacing)
    back = min(len(middle) - 1, max(2, round(0.7 * width / spacing)))
    ends, outward = middle[[0, -1]], unit(middle[[0, -1]] - middle[[back, -1 - back]])
    caps = [points[(start + np.arange(ahead[start] + 1)) % count] for start in (first, last)]
    reach = np.array([_reach(cap, end, way, width) for cap, end, way in zip(caps, ends, outward, strict=True)])
    for cap, short in (("butt", 0), ("round", width / 2)):
        tips = ends + outward * (reach - short)
        within = [
            (dot(middle - tip, way) < -0.1) | (np.abs(middle - tip) > width)
            for tip, way in zip(tips, outward, strict=True)
        ]
        yield _Line(points, np.concatenate([tips[:1], middle[within[0] & within[1]], tips[1:]]), width, cap)


def _sample(path: Array, spacing: float) -> tuple[Array, Array]:
    """Points at about even distances along a path, and its direction at each."""
    lengths = np.abs(np.diff(evaluate(path[:, None], np.linspace(0, 1, 5))[0])).sum(axis=1)
    counts = np.maximum(np.ceil(lengths / spacing), 2).astype(np.intp)
    segment, step = unroll(counts)
    points, velocities = evaluate(path[segment], at_shares(path, segment, (step + 0.5) / counts[segment]))
    return points, unit(velocities)


def _pruned(centres: Array, outline: Array, width: float) -> Array:
    kept: Array = centres[np.abs(centres[:, None] - outline).min(axis=1, initial=np.inf) > 0.46 * width - 0.03]
    return kept


def _mitred(middle: Array, width: float, spacing: float) -> Array:
    """Bridge each gap, which a corner leaves in an offset outline, by carrying both sides on until they meet."""
    links = np.diff(middle)
    before, after = unit(np.roll(links, 1)), unit(np.roll(links, -1))
    sine = cross(before, after)
    reach = cross(links, after) / np.where(np.abs(sine) > 0.2, sine, np.inf)
    gaps = np.flatnonzero((np.abs(links) > 1.15 * spacing) & (reach > 0) & (reach < MITRE_LIMIT * width + spacing))
    gaps = gaps if middle[0] == middle[-1] else gaps[(gaps > 0) & (gaps < len(links) - 1)]
    return np.insert(middle, gaps + 1, middle[gaps] + reach[gaps] * before[gaps])


def _reach(cap: Array, end: complex, way: complex, width: float) -> float:
    """How far the cap reaches beyond the end of the middle line."""
    local = (cap - end) / way
    central = np.abs(local.imag) <= max(0.3 * width, np.abs(local.imag).min())
    return float(local.real[central].max())


def _misses(outline: Array, path: Array, pen: Pen) -> Floats:
    """How far each point of an outline is from that of a stroke."""
    points = flatten(path, 24)
    points = points[np.append(True, np.abs(np.diff(points)) > 1e-9)]
    links = np.diff(points)
    shares = (dot(outline[:, None] - points[:-1], links) / np.abs(links) ** 2).clip(0, 1)
    offsets = outline[:, None] - points[:-1] - shares * links
    link = np.abs(offsets).argmin(axis=1)
    share, offset = shares[np.arange(len(link)), link], offsets[np.arange(len(link)), link]
    distances, is_loop = np.abs(offset), path[0, 0] == path[-1, 3]

    # Beyond a vertex, a mitre reaches as far as the sides of both links do, and a butt end not at all.
    other = link + (share == 1) - (share == 0)
    at_end = ((other < 0) | (other == len(links))) & ~is_loop
    own, other = unit(links[link]), unit(links[other % len(links)])
    if pen.join == "miter":
        mitred = ~at_end & (np.abs(own + other) > 2 / MITRE_LIMIT)
        distances = np.where(mitred, np.maximum(np.abs(cross(own, offset)), np.abs(cross(other, offset))), distances)
    misses = distances - pen.width / 2
    if pen.cap == "butt" and not is_loop:
        for tip, way, last in ((points[0], -links[0], 0), (points[-1], links[-1], len(links) - 1)):
            local = (outline - tip) / unit(way)
            near = (np.abs(local) < pen.width) & (at_end | (np.abs(link - last) < max(len(links) // 3, 1)))
            misses = np.where(
                near, np.maximum(np.where(at_end, np.abs(local.imag) - pen.width / 2, misses), local.real), misses
            )
    sizes: Floats = np.abs(misses)
    return sizes
