"""The student's enlarger on any picture, scored beside bicubic and the fitted mesh."""

import numpy as np

from erdlite.arrays import Floats
from figures import Student, to_image
from figures.panels import Panel, Pictures, Slider

from .compute import SMALL, rival, score, small_of
from .enlarger import FACTOR

CONTROLS = {"zoom": Slider("Zoom", 1, 4), "image": Pictures(["flower", "elephant", "logo", "camera"])}


def _scored(big: Floats, image: str, zoom: int) -> Panel:
    margin = SMALL * FACTOR * (zoom - 1) // (2 * zoom)
    middle = slice(margin, SMALL * FACTOR - margin)
    return Panel((SMALL, SMALL), f"{score(big, image):.1f} dB", to_image(big[middle, middle]))


def draw(student: Student, image: str = "flower", zoom: int = 1) -> Panel:
    big = np.asarray(student.function("enlarge")(small_of(image), FACTOR), float)
    return _scored(np.nan_to_num(big), image, zoom)


def rivals(image: str, zoom: int) -> dict[str, Panel]:
    methods = {"Bicubic": "bicubic", "Fitted mesh": "fit"}
    return {title: _scored(rival(image, method), image, zoom) for title, method in methods.items()}
