import numpy as np

from figures import Student, expect

CASES = [
    ([1, 0.5, 0], [44, 114, 208]),
    ([0, 0.25, 0.75, 1, 1], [231, 170, 75, 22, 30]),
    ([0.8, 0.5, 0.4, 0.1], [61, 99, 120, 151]),
]


def check(student: Student) -> str:
    two_greys = student.function("two_greys")
    for case in CASES:
        shares, pixels = np.array(case, float)
        columns = np.array([shares, 1 - shares])
        (dark, light), *_ = np.linalg.lstsq(columns.T, pixels)
        mistakes = {
            "Those are the wrong way round. `shares` is the dark share.": (light, dark),
            "That solves for each grey alone. Keep the entries of AᵀA that are off its diagonal.": (
                columns @ pixels / (columns**2).sum(axis=1)
            ),
            "Those are weighted means, in which mixed pixels drag each grey towards the other.": (
                columns @ pixels / columns.sum(axis=1)
            ),
            "The second column of A is 1 - shares: how much of each pixel is light.": (dark - light, light),
            "That listens to only two pixels.": pixels[[shares.argmax(), shares.argmin()]],
        }
        expect(f"two_greys{case}", two_greys(shares, pixels), (dark, light), mistakes=mistakes)
    return "You have solved the normal equations, even where no pixel shows either grey unmixed."
