import numpy as np

from figures import Student, expect

from .compute import block_of, steps_at
from .plain import compress, dct, inverse_dct


def check(student: Student) -> str:
    into_box, dice = student.function("into_box"), np.random.default_rng(0)
    for kind, quality, noise in [("edge", 50, 40), ("smooth", 80, 10), ("edge", 10, 90), ("edge", 50, 0)]:
        steps = steps_at(quality)
        stored, _ = compress(block_of(kind), steps)
        guess = block_of(kind) + noise * dice.standard_normal((8, 8))
        gap, centre = dct(guess) - stored * steps, stored * steps
        want = centre + gap.clip(-steps / 2, steps / 2)
        slips = {
            "That is the centre of the box. A coefficient that is inside its interval should not move.": centre,
            "The box is twice too wide. Rounding moves a number by at most half a step each way.": (
                centre + gap.clip(-steps, steps)
            ),
            "The box reaches half a step each way, and not half a level.": centre + gap.clip(-0.5, 0.5),
            "JPEG rounds to the nearest whole number, and not down.": centre + gap.clip(0, steps),
            "That is the guess itself. Clip its coefficients to their intervals.": centre + gap,
        }
        mistakes = {advice: inverse_dct(coefficients) for advice, coefficients in slips.items()}
        mistakes["Those are the right coefficients. Turn them back into pixels."] = want
        got = into_box(guess, stored, steps)
        expect(f"At quality {quality}, into_box", got, inverse_dct(want), tolerance=1e-3, mistakes=mistakes)
    return "Whatever a prior may propose, your function makes it agree with the file."
