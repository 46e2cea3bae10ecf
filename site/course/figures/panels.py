"""The figure that a student's own code drives. A lesson's yours.py describes it; site/course/yours.js draws it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image

from erdlite.arrays import Floats


@dataclass(frozen=True)
class Slider:
    label: str
    min: float
    max: float
    step: float = 1


@dataclass(frozen=True)
class Pictures:
    """A choice among pictures that `load_picture` knows, and the student's own."""

    names: Sequence[str]


@dataclass(frozen=True)
class Zoom:
    """A slider that magnifies the middle of every panel. The page does that, so `draw` has no parameter for it."""

    most: int


@dataclass(frozen=True)
class Mark:
    kind: str  #: "line", "dots" or "polygon"
    points: Floats
    colour: str


@dataclass(frozen=True)
class Panel:
    size: tuple[int, int]  #: columns and rows; pixel centres are at whole numbers
    says: str  #: its line of the readout
    image: Image.Image | None = None
    marks: Sequence[Mark] = field(default_factory=list)


def line(points: ArrayLike, colour: str) -> Mark:
    return Mark("line", np.asarray(points, float).reshape(-1, 2), colour)


def dots(points: ArrayLike, colour: str) -> Mark:
    return Mark("dots", np.asarray(points, float).reshape(-1, 2), colour)


def polygon(points: ArrayLike, colour: str) -> Mark:
    return Mark("polygon", np.asarray(points, float).reshape(-1, 2), colour)
