import numpy as np

from erdlite.arrays import Floats, Mask
from erdlite.edges.canny import hysteresis
from erdlite.edges.neighbours import grow
from figures import Student, expect

LOW, HIGH = 2, 5
CASES = {
    "[[9, 3, 3, 3, 0, 3]]": [[9, 3, 3, 3, 0, 3]],
    "[[3, 3, 3, 9, 1, 4]]": [[3, 3, 3, 9, 1, 4]],
    "[[9, 0, 0], [0, 3, 0], [0, 0, 3]]": [[9, 0, 0], [0, 3, 0], [0, 0, 3]],
    "[[9, 0, 0, 3]]": [[9, 0, 0, 3]],
    "[[5, 3, 0, 9, 2]]": [[5, 3, 0, 9, 2]],
}


def slips(ridges: Floats) -> dict[str, Mask]:
    strong, weak = ridges > HIGH, ridges > LOW
    return {
        "Only the strong pixels are kept. Spread from them to their weak neighbours.": strong,
        "You spread by one pixel only. A newly kept pixel passes it on to its own neighbours.": grow(strong) & weak,
        "A weak pixel with no chain to a strong one is kept. Does index -1 wrap round to the far side?": weak,
        "A pixel must be above a threshold, not equal to it.": hysteresis(ridges, LOW - 0.5, HIGH - 0.5),
    }


def check(student: Student) -> str:
    link = student.function("link")
    cases = {name: np.array(rows, float) for name, rows in CASES.items()}
    cases["a 12 × 12 array"] = np.random.default_rng(0).choice([0.0, 3.0, 9.0], (12, 12), p=[0.62, 0.35, 0.03])
    for name, ridges in cases.items():
        mistakes = slips(ridges)
        if ridges.shape == (3, 3):
            mistakes = {"Diagonal neighbours count too: a pixel has eight.": ridges > HIGH}
        expect(
            f"link({name}, {LOW}, {HIGH})", link(ridges, LOW, HIGH), hysteresis(ridges, LOW, HIGH), mistakes=mistakes
        )
    return "It agrees with erdlite's hysteresis on every case, winding chains included."
