import numpy as np

from figures import Student, expect


def check(student: Student) -> str:
    find_edge = student.function("find_edge")
    for edge, left, right, length in [(2.25, 200, 40, 7), (3.9, 10, 250, 8), (1.5, 200, 40, 6), (0.6, 90, 80, 4)]:
        share = np.clip(edge - (np.arange(length) - 0.5), 0, 1)
        row = np.round(share * left + (1 - share) * right, 6)
        other_end = "You added up the shares of the right-hand level, which measures from the other end."
        if left < right:
            other_end += " Either side may be the lighter."
        mistakes = {
            "You are half a pixel out. Pixel 0 is centred on 0, so the row begins at -0.5.": edge + 0.5,
            "That is the centre of the pixel that the edge crosses. Its grey says where inside it.": round(edge),
            other_end: length - 1 - edge,
            "The two levels are not always 40 and 200. Read them from the ends of the row.": (
                np.sum((row - 40) / 160) - 0.5
            ),
            "Those are the shares. Add them up to get the length of the left-hand side.": share,
            f"{other_end} Mind too that the row begins at -0.5.": length - 0.5 - edge,
        }
        expect(f"find_edge({[round(value) for value in row]})", find_edge(row), edge, mistakes=mistakes)
    return "You have placed an edge far more finely than the pixel grid, whichever side is the lighter."
