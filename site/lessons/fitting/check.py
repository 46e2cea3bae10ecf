import numpy as np

from figures import Student, expect


def check(student: Student) -> str:
    best_shift = student.function("best_shift")
    cases = [
        ([200, 120, 40], [200, 80, 40], [0, 160, 0]),
        ([150, 90, 41, 200], [110, 80, 40, 200], [120, 40, 0, 0]),
        ([60, 130, 185], [90, 150, 180], [-160, -100, -20]),
    ]
    for case in cases:
        pixels, means, slopes = np.array(case, float)
        residual, touched = pixels - means, slopes != 0
        (shift,), *_ = np.linalg.lstsq(slopes[:, None], residual)
        steepest = np.abs(slopes).argmax()
        mistakes = {
            "That uses only the pixel with the largest slope. Sum over all the pixels.": (
                residual[steepest] / slopes[steepest]
            ),
            "That moves the wrong way. The residual is pixels - means.": -shift,
            "That counts every pixel alike. One that the tear barely touches should count for less.": np.mean(
                residual[touched] / slopes[touched]
            ),
            "That cancels the sum of the residuals. Make the sum of their squares least.": residual.sum()
            / slopes.sum(),
        }
        expect(f"best_shift{case}", best_shift(pixels, means, slopes), shift, mistakes=mistakes)
    return "That is a Gauss-Newton step. The solver takes the same step for every vertex and colour at once."
