"""A noisy edge, drawn again in the greys that the student's `two_greys` finds."""

import numpy as np

from figures import Student, to_image
from figures.panels import Panel, Slider

from .compute import DARK, LIGHT, dark_shares

CONTROLS = {"noise": Slider("Noise", 0, 60, 5)}


def draw(student: Student, noise: float = 40) -> Panel:
    shares = dark_shares(12)
    pixels = LIGHT + shares * (DARK - LIGHT) + noise * np.random.default_rng(8).standard_normal(shares.shape)
    dark, light = student.function("two_greys")(shares.ravel(), pixels.ravel())
    both = np.hstack([pixels, np.full((12, 1), 255), light + shares * (dark - light)])
    says = f"{dark:.0f} and {light:.0f}, drawn beside the input. The truth is {DARK} and {LIGHT}."
    return Panel((25, 12), says, to_image(np.nan_to_num(both)))
