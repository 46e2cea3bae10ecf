"""What lies between two lines is most often a sharp corner, an arc that touches both, or a round end. Make it so.

Pixels cannot say just where a line ends and such an arc begins, so a free fit leaves each corner a little different.
"""

import cmath
import math
from dataclasses import dataclass, replace

import numpy as np

from erdlite.arrays import Array, Floats
from erdlite.mesh.predicates import cross, dot
from erdlite.vector.outlines.bezier import evaluate, is_line, lines

LEAST_LINE_LENGTH = 1.6  #: pixels; a shorter line may itself be a part of a corner; tuned
MOST_CORNER_SEGMENTS = 3  #: the most segments between two lines that one corner may replace
UNCERTAINTY_SCALE = 0.25  #: pixels²; the uncertainty of a corner's shape is this over its length; tuned
LEAST_UNCERTAINTY = 0.02  #: pixels; of a long corner's shape; tuned
MOST_UNCERTAINTY = 0.09  #: pixels; of a short corner's shape; tuned
LEAST_RADIUS = 0.8  #: pixels; a corner with a smaller radius is sharp; tuned
RADIUS_TOLERANCE = 0.08  #: pixels; radii of one path are made equal if that moves their arcs by less; tuned
SAMPLE_PARAMETERS = (np.arange(6) + 0.5) / 6  #: the values of t at which each segment is compared


@dataclass(frozen=True)
class _Fillet:
    """A circle that touches two lines. As `size` grows, its centre moves along a line and its radius may grow."""

    before: int  #: the segments that are the lines
    after: int
    arriving: complex  #: their directions
    leaving: complex
    turn: float
    origin: complex
    pace: complex
    least_radius: float  #: at a size of 0. A round end keeps it; a corner has none, and its size is its radius
    size: float = 0.0

    def circle(self, size: Array | float) -> tuple[Array, Floats]:
        return np.asarray(self.origin + self.pace * size), np.asarray(self.least_radius or size)

    def distances(self, points: Array, sizes: Floats) -> Floats:
        """(sizes, points): how far outside the rounded corner each point is."""
        centres, radii = self.circle(sizes[:, None])
        offsets, side = points - centres, math.copysign(1, self.turn)
        beside = np.maximum(
            side * cross(offsets, np.asarray(self.arriving)), side * cross(offsets, np.asarray(self.leaving))
        )
        on_arc = (dot(offsets, np.asarray(self.arriving)) > 0) & (dot(offsets, np.asarray(self.leaving)) < 0)
        outside: Floats = np.where(on_arc, np.abs(offsets), beside) - radii
        return outside

    @property
    def segments(self) -> Array:
        """The arc, in pieces of little over a quarter at most. Of a sharp corner, one piece with no length."""
        centre, radius = self.circle(self.size)
        pieces = 2 if abs(self.turn) > 1.9 and radius > LEAST_RADIUS else 1
        directions = self.arriving * np.exp(1j * self.turn * np.arange(pieces + 1) / pieces)
        nodes = centre - 1j * math.copysign(radius, self.turn) * directions
        handles = 4 / 3 * math.tan(abs(self.turn) / pieces / 4) * radius * directions
        return np.stack([nodes[:-1], (nodes + handles)[:-1], (nodes - handles)[1:], nodes[1:]], axis=1)


def regularise_corners(path: Array, closed: bool, price: float) -> Array:
    """`price` is that of a segment, as length × squared distance."""
    count, chords = len(path), path[:, 3] - path[:, 0]
    long = np.flatnonzero(is_line(path) & (np.abs(chords) > LEAST_LINE_LENGTH)).tolist()
    pairs = zip(long, long[1:] + long[:1] * closed, strict=False) if len(long) > 1 else ()
    fillets = [fillet for before, after in pairs if (fillet := _fit(path, before, after, price))]
    radii = np.array([fillet.size for fillet in fillets if fillet.size and not fillet.least_radius])

    parts = list(path[:, None].copy())
    for fillet in fillets:
        if fillet.size and not fillet.least_radius:
            # A change of radius moves the middle of the arc by so many times as much.
            leeway = RADIUS_TOLERANCE / max(abs(fillet.pace) - 1, 0.4)
            usual = radii[np.abs(radii - fillet.size) < 2 * leeway].mean()
            fillet = replace(fillet, size=usual) if abs(usual - fillet.size) < leeway else fillet
        arc = fillet.segments
        head, tail = parts[fillet.before][0, 0], parts[fillet.after][0, 3]
        if min(((arc[0, 0] - head) / fillet.arriving).real, ((tail - arc[-1, 3]) / fillet.leaving).real) < 0.05:
            continue  # it would use up one of the lines
        run = [(fillet.before + step) % count for step in range(1, (fillet.after - fillet.before) % count)]
        for place in run:
            parts[place] = path[:0]
        parts[run[0]] = arc[arc[:, 0] != arc[:, 3]]
        parts[fillet.before], parts[fillet.after] = lines(np.array([head, arc[-1, 3]]), np.array([arc[0, 0], tail]))[
            :, None
        ]
    return np.concatenate(parts)


def _fit(path: Array, before: int, after: int, price: float) -> _Fillet | None:
    """The fillet that can take the place of the segments between two lines, if there is one."""
    run = path[(before + np.arange(1, (after - before) % len(path))) % len(path)]
    if not 0 < len(run) <= MOST_CORNER_SEGMENTS:
        return None
    (head, end), (start, tail) = path[[before, after]][:, ::3].tolist()
    arriving, leaving = (end - head) / abs(end - head), (tail - start) / abs(tail - start)
    turn, gap, reach = cmath.phase(leaving / arriving), (start - end) / arriving, abs(start - end)
    if abs(turn) > math.pi - 1e-6 and abs(gap.imag) > 0.5:
        middle = end + arriving * complex(min(gap.real, 0) - reach, gap.imag / 2)
        fillet = _Fillet(
            before, after, arriving, leaving, math.copysign(math.pi, gap.imag), middle, arriving, abs(gap.imag) / 2
        )
        sizes = np.linspace(0, 2 * reach + 1, 16)
    elif 0.25 < abs(turn) < 2.9:
        corner = end + arriving * (gap.real - gap.imag / math.tan(turn))
        if abs(corner - end) > 1.5 * reach + 1.5:
            return None
        inward = (leaving - arriving) / abs(leaving - arriving) / math.cos(turn / 2)
        fillet = _Fillet(before, after, arriving, leaving, turn, corner, inward, 0)
        sizes = np.linspace(0, (reach + 1) / abs(math.tan(turn / 2)), 16)
    else:
        return None

    margin = min(1 + reach / 4, abs(end - head), abs(tail - start))
    stubs = lines(np.array([end - margin * arriving, start]), np.array([end, start + margin * leaving]))
    points, velocities = evaluate(np.concatenate([run, stubs])[:, None], SAMPLE_PARAMETERS)
    points, lengths = points.ravel(), np.abs(velocities).ravel() / len(SAMPLE_PARAMETERS)
    for _ in range(3):
        errors = fillet.distances(points, sizes) ** 2 @ lengths
        size, error, step = float(sizes[errors.argmin()]), errors.min(), sizes[1] - sizes[0]
        sizes = np.linspace(max(size - step, 0), size + step, 16)
    length = lengths[: len(run) * len(SAMPLE_PARAMETERS)].sum() + 1e-9
    allowed = price * len(run) + length * np.clip(UNCERTAINTY_SCALE / length, LEAST_UNCERTAINTY, MOST_UNCERTAINTY) ** 2
    if (
        not fillet.least_radius
        and size < LEAST_RADIUS
        and fillet.distances(points, np.zeros(1))[0] ** 2 @ lengths < 2 * allowed
    ):
        return fillet
    return replace(fillet, size=size) if error < allowed else None
