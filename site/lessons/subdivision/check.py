import numpy as np

from erdlite.curves.adaptive import subdivide_curve
from figures import Student, expect


def check(student: Student) -> str:
    refine = student.function("refine")
    for corners in [
        [(0, 0), (8, 0), (0, 8)],
        [(0, 0), (16, 0), (16, 8), (8, 24), (-8, 8)],
        [(1, 1), (4, 2), (6, 5), (2, 7)],
    ]:
        points = np.array(corners, float)
        # A loop is the middle of an open polyline that overlaps itself at both ends.
        want = subdivide_curve(np.concatenate([points[-1:], points, points[:1]]))[2:-1]
        unmoved, from_midpoints, from_moved = want.copy(), want.copy(), want.copy()
        unmoved[::2] = points
        from_midpoints[::2] = (points + want[::2]) / 2
        from_moved[1::2] = (want[::2] + np.roll(want[::2], -1, axis=0)) / 2
        mistakes = {
            "The midpoints are right. Now move the old points too.": unmoved,
            "The fractions were cut off. An array of whole numbers cannot hold them.": np.trunc(want),
            "The (1, 6, 1) mask takes a point's old neighbours, and not the new midpoints.": from_midpoints,
            "Take the midpoints between the old points, before they move.": from_moved,
            "Those are the right points. Start with the moved point 0, and then the midpoint.": np.roll(
                want, 1, axis=0
            ),
            "Each midpoint goes after its point, so it lies between that one and the next.": np.stack(
                [want[::2], np.roll(want[1::2], 1, axis=0)], axis=1
            ).reshape(-1, 2),
        }
        expect(f"refine({corners})", refine(points), want, mistakes=mistakes)
    return "That is the rule for a tear. Apply it a few times, and any polygon turns into a smooth loop."
