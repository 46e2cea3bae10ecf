"""The student's enlarger on any picture, scored beside bicubic and the fitted mesh."""

import numpy as np

from erdlite.arrays import Floats
from figures import Student, to_image
from figures.panels import Panel, Pictures, Zoom

from .compute import SMALL, rival, score, small_of
from .enlarger import FACTOR

CONTROLS = {"zoom": Zoom(4), "image": Pictures(["flower", "elephant", "logo", "camera"])}


def _scored(big: Floats, image: str) -> Panel:
    decibels = score(big, image)
    return Panel((SMALL, SMALL), "no score" if decibels is None else f"{decibels:.1f} dB", to_image(big))


def draw(student: Student, image: str = "flower") -> Panel:
    big = np.asarray(student.function("enlarge")(small_of(image), FACTOR), float)
    return _scored(np.nan_to_num(big), image)


def rivals(image: str) -> dict[str, Panel]:
    methods = {"Bicubic": "bicubic", "Fitted mesh": "fit"}
    return {title: _scored(rival(image, method), image) for title, method in methods.items()}
