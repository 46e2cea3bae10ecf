import numpy as np
from numpy.typing import ArrayLike

from erdlite.arrays import Floats
from erdlite.curves.polylines import Polylines
from erdlite.curves.simplify import douglas_peucker
from figures import Student, Wrong, expect

ZIGZAG: list[tuple[float, float]] = [(0, 0), (2, 5), (4, 0.5), (6, 4), (7, 2.2), (8, 0)]
#: Each polyline's name, its points and the tolerance.
CASES: list[tuple[str, list[tuple[float, float]], float]] = [
    ("a nearly straight line", [(0, 0), (1, 0.25), (2, -0.5), (3, 0)], 1),
    ("a roof", [(0, 0), (1, 2.1), (2, 4), (3, 1.9), (4, 0)], 1),
    ("a zigzag", ZIGZAG, 1),
    ("a hook", [(0, 0), (4, 0.25), (9, 0.5), (5, 0)], 1),
    ("a closed loop", [(0, 0), (2, 0.25), (5, 0), (5, 4), (0, 3), (0, 0)], 1),
    ("a tight tolerance", [(0, 0), (1, 0.25), (2, -0.5), (3, 0)], 0.1),
    ("a loose tolerance", ZIGZAG, 4),
    ("a point exactly at the tolerance", [(0, 0), (4, 2), (8, 0)], 2),
]


def kept(points: ArrayLike, tolerance: float) -> Floats:
    return douglas_peucker(Polylines.of([points]), tolerance).points


def check(student: Student) -> str:
    simplify = student.function("simplify")
    for name, points, tolerance in CASES:
        got, want = simplify(points, tolerance), kept(points, tolerance)
        call = f"For {name}, simplify({points}, {tolerance})"
        if len(got) > len(want) and not np.diff(np.array(got, float), axis=0).any(axis=1).all():
            raise Wrong(f"{call} has a point twice in a row. Both halves hold the split point: drop one copy.")
        mistakes: dict[str, ArrayLike] = {
            "A point exactly at the tolerance is within it.": kept(points, tolerance - 1e-9),
            "Use the tolerance that you are given, and not the example's 1.": kept(points, 1),
            "The furthest point is over the tolerance, so it must be kept.": [points[0], points[-1]],
            "You split only once. Each half may need splitting again.": want[[0, 1, -1]],
            "That keeps too many. Split at the furthest point, and stop once that is within the tolerance.": points,
        }
        if name == "a roof":
            mistakes["Split at the furthest point, and not at the first that is too far."] = np.delete(points, 3, 0)
        expect(call, got, want, mistakes=mistakes)
    return "It keeps the same points as erdlite does, even on a hook and a closed loop."
