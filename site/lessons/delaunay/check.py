import numpy as np

from figures import Student, Wrong

from .measures import circumcircles

#: The circle through these has its centre at (4, 3), and a radius of 5.
A, B, C = (0, 0), (8, 0), (0, 6)
CASES = [
    (
        (A, B, C, (2, 2)),
        True,
        "It is inside the triangle itself. Subtract d from each corner, and test the sign.",
    ),
    ((A, B, C, (12, 12)), False, "This point is far outside."),
    ((A, B, C, (7, 5)), True, "It is outside the triangle, but inside the circle, whose centre is (4, 3)."),
    ((A, B, C, (8, 6)), False, "This point is exactly on the circle, which is not inside."),
    ((A, C, B, (7, 5)), True, "These corners go round the other way, which turns the determinant's sign over."),
    ((A, C, B, (12, 12)), False, "These corners go round the other way, which turns the determinant's sign over."),
    (
        (A, C, B, (8, 6)),
        False,
        "It is exactly on the circle, which is not inside, whichever way the corners go.",
    ),
]


def check(student: Student) -> str:
    in_circle = student.function("in_circle")
    cases = list(CASES)
    for points in np.random.default_rng(0).integers(-20, 20, (60, 4, 2)):
        (ux, uy), (vx, vy) = points[1:3] - points[0]
        if ux * vy != uy * vx:
            ((x, y, radius),) = circumcircles(points[None, :3])
            gap = np.hypot(*(points[3] - (x, y))) - radius
            a, b, c, d = ((x, y) for x, y in points.tolist())
            cases.append(((a, b, c, d), gap < -1e-9, f"The centre is ({x:.1f}, {y:.1f}), and the radius {radius:.1f}."))
    for corners, want, why in cases:
        if bool(in_circle(*corners)) != want:
            raise Wrong(f"in_circle{corners} should be {want}. {why}")
    return f"It is right on all {len(cases)} cases, whichever way round the corners go."
