import numpy as np

from figures import Student, expect

#: Each row of pixels, its knots, the answer, and the answers of some known slips.
CASES = [
    ([0, 10, 90, 30, 40], [0, 4], 2, {}),
    ([50, 50, 70, 0, 50, 50], [0, 5], 3, {"A miss below the line counts as much as one above it.": 2}),
    (
        [0, 0, 50, 0, 0, 30, 35, 40, 30, 0],
        [0, 4, 9],
        7,
        {
            "That is the worst pixel of the whole row. First choose the stretch with the most error in all.": 2,
            "That counts from the start of the stretch. Give the place in the whole row.": 3,
        },
    ),
    (
        [0, 20, 20, 25, 20, 0, 70, 0],
        [0, 5, 7],
        6,
        {"Square the misses before you add them up.": 3},
    ),
    (
        [0, 30, 30, 35, 30, 30, 0, 50, 0],
        [0, 6, 8],
        3,
        {"Compare stretches by the sum, and not the mean: a long stretch has more pixels to put right.": 7},
    ),
    (
        [10, 20, 60, 40, 50, 90, 45, 70, 90, 80],
        [0, 3, 5, 9],
        6,
        {"A miss below the line counts as much as one above.": 8},
    ),
]


def check(student: Student) -> str:
    next_knot = student.function("next_knot")
    for row, knots, answer, mistakes in CASES:
        expect(f"next_knot({row}, {knots})", next_knot(np.array(row, float), knots), answer, mistakes=mistakes)
    return "That is the greedy rule: the stretch with the most error, and then its worst pixel."
