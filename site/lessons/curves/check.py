import numpy as np
from numpy.typing import ArrayLike

from erdlite.curves.polylines import Polylines
from erdlite.curves.simplify import douglas_peucker
from figures import Student, Wrong, expect

CASES = {
    "a nearly straight line": [(0, 0), (1, 0.25), (2, -0.5), (3, 0)],
    "a roof": [(0, 0), (1, 2.1), (2, 4), (3, 1.9), (4, 0)],
    "a zigzag": [(0, 0), (2, 5), (4, 0.5), (6, 4), (7, 2.2), (8, 0)],
    "a hook": [(0, 0), (4, 0.25), (9, 0.5), (5, 0)],
    "a closed loop": [(0, 0), (2, 0.25), (5, 0), (5, 4), (0, 3), (0, 0)],
}


def check(student: Student) -> str:
    simplify = student.function("simplify")
    for name, points in CASES.items():
        got, want = simplify(points, 1), douglas_peucker(Polylines.of([points]), 1).points
        call = f"For {name}, simplify({points}, 1)"
        if len(got) > len(want) and not np.diff(np.array(got, float), axis=0).any(axis=1).all():
            raise Wrong(f"{call} has a point twice in a row. Both halves hold the split point: drop one copy.")
        mistakes: dict[str, ArrayLike] = {
            "The furthest point is over the tolerance, so it must be kept.": [points[0], points[-1]],
            "You split only once. Each half may need splitting again.": want[[0, 1, -1]],
            "Points within the tolerance should go.": points,
        }
        expect(call, got, want, mistakes=mistakes)
    return "It keeps the same points as erdlite does, even on a hook and a closed loop."
