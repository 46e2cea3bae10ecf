import numpy as np

from erdlite.raster.ccem import fit_patches
from figures import Student, expect

#: The last case is like the pixels that the project passes, which are not whole numbers.
CASES = [(60, 180, 60), (40, 40, 160), (10, 50, 90), (200, 20, 80), (-7.5, 31.25, 12.0)]


def check(student: Student) -> str:
    patch = student.function("patch")
    for left, middle, right in CASES:
        a, _, _, d, _, f = fit_patches(np.array([left, middle, right], np.float32)[None, :, None])[:, 0, 1, 0]
        mistakes = {
            "That is still a straight line. Add the outer pixels and subtract twice the middle one to find 2a.": (
                0,
                d,
                middle,
            ),
            "That parabola passes through the three values. Its mean over the middle pixel is f + a / 12.": (
                a,
                d,
                middle,
            ),
            "The mean is f + a / 12, so to make it equal the pixel you must subtract.": (a, d, middle + a / 12),
            "The mean of u² from -1/2 to 1/2 is 1/12. It is 1/3 from -1 to 1.": (a, d, middle - a / 3),
            "Your a is twice too large: left + right - 2 × middle is 2a.": (2 * a, d, middle - a / 6),
        }
        got = patch(left, middle, right)
        expect(f"patch({left}, {middle}, {right})", got, (a, d, f), tolerance=1e-3, mistakes=mistakes)
    return "Those are the patches that the package's CCEM fits to the same pixels."
