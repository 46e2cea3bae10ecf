import numpy as np

from figures import Student, expect


def check(student: Student) -> str:
    barycentric = student.function("barycentric")
    for corners, shares in [
        ([(0, 0), (8, 0), (0, 8)], (0.625, 0.25, 0.125)),
        ([(2, 1), (4, 11), (12, 1)], (0.2, 0.5, 0.3)),
        ([(0, 0), (8, 0), (0, 8)], (-0.25, 0.75, 0.5)),
    ]:
        points, want = np.array(corners, float), np.array(shares)
        p = want @ points
        nearness = 1 / np.hypot(*(points - p).T)
        mistakes = {
            "Equal weights are right only at the centroid. Each weight is an area over the whole area.": np.full(
                3, 1 / 3
            ),
            "Those come from distances to the corners. Use the areas opposite them.": nearness / nearness.sum(),
            "This point is outside, so one weight must be negative. Keep the areas' signs.": np.abs(want),
            "This point is outside. Keep the areas' signs, and one weight turns negative.": np.abs(want)
            / np.abs(want).sum(),
            "The signs are all reversed. Go round each small triangle the same way as round the whole.": -want,
            "Right numbers, wrong corners: a's weight comes from the triangle p, b, c.": np.roll(want, 1),
            "Right numbers, wrong corners: a's weight comes from the triangle that leaves a out.": np.roll(want, -1),
        }
        call = f"barycentric({', '.join(map(str, corners))}, ({p[0]:g}, {p[1]:g}))"
        expect(call, barycentric(*points, p), want, mistakes=mistakes)
    return "Those three numbers both test a pixel and shade it. A loop over the pixels would make it a renderer."
