import numpy as np

from figures import Student, expect

from .plain import weights

CASES = [
    ([(0, 0), (0, 8), (8, 8), (8, 0)], 0.5),
    ([(0, 0), (16, 32), (48, -16), (64, 16)], 0.25),
    ([(3, 1), (9, 9), (0, 7), (8, 2)], 0.9),
]


def check(student: Student) -> str:
    split, places = student.function("split"), np.linspace(0, 1, 4)
    for points, t in CASES:
        controls = np.array(points, float)
        # Each half is the one cubic that passes through four points of its part of the curve.
        parts = (t * places, t + (1 - t) * places)
        first, second = (np.linalg.solve(weights(places), weights(part) @ controls) for part in parts)
        middle = (first[2] + second[1]) / 2
        a, b, c = controls[:-1] + t * np.diff(controls, axis=0)
        mistakes = {
            "That is only the first stage. Go the share t from a to b and from b to c, and then between those two.": [
                [controls[0], a, a, b],
                [b, c, c, controls[3]],
            ],
            "The second half runs backwards. It should start where the first one ends.": [first, second[::-1]],
            "A shorter curve needs shorter handles. Take them from the first stage.": [
                [*controls[:2], *first[2:]],
                [*second[:2], *controls[2:]],
            ],
            "Go the share t of the way at every stage, and not half way.": [
                [*first[:3], middle],
                [middle, *second[1:]],
            ],
        }
        call = f"split({points}, {t}), as [half, control point, axis],"
        expect(call, split(controls, t), [first, second], mistakes={k: np.array(v) for k, v in mistakes.items()})
    return "The two halves are exactly the old curve. Splitting again and again is also how a program draws one."
