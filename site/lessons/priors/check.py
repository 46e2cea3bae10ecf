import numpy as np

from figures import Student, expect

#: The pixels, the ink and the paper.
CASES = [
    ([[230, 190, 190], [240, 140, 136]], [200, 40, 40], [240, 240, 240]),
    ([[0, 0, 60], [255, 255, 255], [120, 160, 140]], [28, 44, 96], [250, 244, 228]),
    ([[[90, 200, 60], [10, 30, 90]], [[200, 210, 20], [120, 90, 80]]], [250, 220, 30], [20, 40, 100]),
    ([[[60, 60, 60], [90, 90, 90], [250, 250, 250]]], [10, 10, 10], [210, 210, 210]),
]


def check(student: Student) -> str:
    coverage = student.function("coverage")
    for case in CASES:
        pixels, ink, paper = (np.array(each, float) for each in case)
        step = ink - paper
        shares = np.linalg.lstsq(step[:, None], (pixels - paper).reshape(-1, 3).T)[0].reshape(pixels.shape[:-1])
        slips = {
            "That is the paper's share. Measure from the paper towards the ink.": 1 - shares,
            "That gives a channel that hardly changes a full say. Use the dot product.": np.mean(
                (pixels - paper) / step, axis=-1
            ),
            "That is the distance from the paper, in any direction. Only the part towards the ink counts.": (
                np.linalg.norm(pixels - paper, axis=-1) / np.linalg.norm(step)
            ),
            "That looks only at red, which may hardly differ between the two.": (pixels[..., 0] - paper[0]) / step[0],
        }
        mistakes = {advice: np.clip(value, 0, 1) for advice, value in slips.items()}
        mistakes["Noise can carry a pixel past either end. Keep the share between 0 and 1."] = shares
        expect(f"coverage{case}", coverage(pixels, ink, paper), np.clip(shares, 0, 1), mistakes=mistakes)
    return "That turns any two inks into the dark and light of lesson 1. You will use it again in the project."
