import numpy as np

from erdlite.arrays import Floats, Ints, Mask
from erdlite.edges.neighbours import grow
from figures import Student, expect

PIXELS = np.array([(x, y) for y in range(1, 10) for x in range(1, 12 - y)])
#: The centroid, and the edge pixels.
CASES = [
    ((3.3, 2.9), [(3, 3)]),
    ((3.3, 2.9), [(4, 4)]),
    ((3.3, 2.9), [(2, 2), (5, 3)]),
    ((3.3, 2.9), [(10, 10)]),
    ((4.1, 3.8), [(3, 2), (2, 4), (4, 6), (6, 4)]),
    ((4.2, 4.1), [(4, 4), (4, 2), (2, 4), (4, 6), (7, 3)]),
]


def nearest(centroid: Floats, banned: Mask, power: float = 2) -> Ints:
    """A power of 2 measures in a straight line."""
    allowed = PIXELS[~banned[PIXELS[:, 1], PIXELS[:, 0]]]
    pixel: Ints = allowed[np.argmin(np.linalg.norm(allowed - centroid, power, axis=1))]
    return pixel


def slips(centroid: Floats, edges: Mask) -> dict[str, Ints]:
    beside = np.any([np.roll(edges, step, axis) for step in (-1, 0, 1) for axis in (0, 1)], axis=0)
    before = np.any([np.roll(edges, (down, across), (0, 1)) for down in (0, 1) for across in (0, 1)], axis=0)
    distance = "That pixel is allowed, but another is nearer. Use the straight-line distance."
    return {
        f"{distance} Adding the two steps is not that.": nearest(centroid, grow(edges), 1),
        f"{distance} The larger of the two steps is not that.": nearest(centroid, grow(edges), np.inf),
        "That pixel is on an edge, or beside one.": nearest(centroid, np.zeros_like(edges)),
        "That pixel is beside an edge pixel. A slice stops short of its end.": nearest(centroid, before),
        "That pixel touches an edge pixel by a corner. All eight neighbours count.": nearest(centroid, beside),
        "Arrays are indexed by row first: edges[y, x].": nearest(centroid, grow(edges.T)),
        "The edge pixels' neighbours are banned too.": nearest(centroid, edges),
    }


def check(student: Student) -> str:
    choose, dice = student.function("choose"), np.random.default_rng(0)
    drawn = [(dice.uniform(3, 5, 2).round(2).tolist(), dice.integers(2, 7, (3, 2)).tolist()) for _ in range(30)]
    suspects: set[str] | None = None
    failures = []
    for (x, y), marked in [*CASES, *drawn]:
        centroid, edges = np.array([x, y]), np.zeros((12, 12), bool)
        edges[tuple(np.array(marked).T[::-1])] = True
        got, want = choose(PIXELS, centroid, edges), nearest(centroid, grow(edges))
        # On one case, several slips may give the same pixel. Only one that fits every case is named.
        fitting = {advice for advice, pixel in slips(centroid, edges).items() if np.array_equal(got, pixel)}
        suspects = fitting if suspects is None else suspects & fitting
        if not _is_as_good(got, want, centroid, grow(edges)):
            failures.append((f"With the centroid at ({x}, {y}) and edge pixels at {marked}, choose", got, want))
    for call, got, want in failures:
        expect(call, got, want, mistakes=dict.fromkeys(suspects or (), got))
    return "That is MIS's rule for placing a point."


def _is_as_good(got: object, want: Ints, centroid: Floats, banned: Mask) -> bool:
    """Whether the answer is an allowed pixel that is just as near."""
    equal = np.isclose(np.hypot(*(PIXELS - centroid).T), np.hypot(*(want - centroid)))
    return any(np.array_equal(np.asarray(got), (x, y)) and not banned[y, x] for x, y in PIXELS[equal])
