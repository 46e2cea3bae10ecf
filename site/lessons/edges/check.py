import numpy as np

from erdlite.arrays import Floats, Mask
from erdlite.edges.canny import hysteresis
from erdlite.edges.neighbours import grow
from figures import Student, expect

#: Ridges, and the low and high thresholds.
CASES = [
    ([[9, 3, 3, 3, 0, 3]], 2, 5),
    ([[3, 3, 3, 9, 1, 4]], 2, 5),
    ([[9, 0, 0], [0, 3, 0], [0, 0, 3]], 2, 5),
    ([[9, 0, 0, 3]], 2, 5),
    ([[9], [0], [0], [3]], 2, 5),
    ([[5, 3, 0, 9, 2]], 2, 5),
    ([[0, 3], [3, 0]], 2, 5),
    ([[30, 12, 4, 0, 15, 0, 25]], 10, 20),
]


def slips(ridges: Floats, low: float, high: float) -> dict[str, Mask]:
    strong, weak = ridges > high, ridges > low
    if ridges.shape == (3, 3):
        return {"Diagonal neighbours count too: a pixel has eight.": strong}
    given = "Use the thresholds that you are given, and not the example's"
    fixed = {
        f"{given} 2.": hysteresis(ridges, 2, high),
        f"{given} 5.": hysteresis(ridges, min(low, 5), 5),
        f"{given} 2 and 5.": hysteresis(ridges, 2, 5),
    }
    return fixed | {
        "Only the strong pixels are kept. Spread from them to their weak neighbours.": strong,
        "You spread by one pixel only. A newly kept pixel passes it on to its own neighbours.": grow(strong) & weak,
        "A weak pixel with no chain to a strong one is kept. Does index -1 wrap round to the far side?": weak,
        "A weak pixel must be above the low threshold, not equal to it.": hysteresis(ridges, low - 0.5, high),
        "A strong pixel must be above the high threshold, not equal to it.": hysteresis(ridges, low, high - 0.5),
        "A pixel must be above a threshold, not equal to it.": hysteresis(ridges, low - 0.5, high - 0.5),
    }


def check(student: Student) -> str:
    link, dice = student.function("link"), np.random.default_rng(0)
    cases = [(str(rows), np.array(rows, float), low, high) for rows, low, high in CASES]
    for low, high in [(2, 5), (40, 90), (1, 3)]:
        ridges = dice.choice([low - 1.0, low + 1.0, high + 4.0], (12, 14), p=[0.62, 0.35, 0.03])
        cases.append(("a 12 × 14 array", ridges, low, high))
    for name, ridges, low, high in cases:
        got, want = link(ridges, low, high), hysteresis(ridges, low, high)
        expect(f"link({name}, {low}, {high})", got, want, mistakes=slips(ridges, low, high))
    return "It agrees with erdlite's hysteresis on every case, winding chains included."
