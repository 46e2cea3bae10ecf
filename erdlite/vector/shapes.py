"""A finished drawing: shapes from the bottom up."""

from dataclasses import dataclass, replace
from typing import Literal

from erdlite.arrays import Array
from erdlite.vector.paints import Gradient, Paint


@dataclass(frozen=True)
class Pen:
    width: float
    cap: Literal["butt", "round"] = "butt"
    join: Literal["miter", "round"] = "miter"


@dataclass(frozen=True, eq=False)
class Shape:
    """A filled outline with its holes, or with a pen a stroked line."""

    paths: list[Array]  #: each (segments, 4) control points. A hole runs the other way round
    paint: Paint
    pen: Pen | None = None

    def closes(self, path: Array) -> bool:
        return not self.pen or bool(path[0, 0] == path[-1, 3])

    def scaled(self, factor: float) -> "Shape":
        paint, pen = self.paint, self.pen and replace(self.pen, width=self.pen.width * factor)
        if isinstance(paint, Gradient):
            paint = replace(paint, origin=paint.origin * factor, axis=paint.axis * factor)
        return Shape([path * factor for path in self.paths], paint, pen)


@dataclass(frozen=True, eq=False)
class Artwork:
    size: tuple[int, int]  #: of the source, in pixels
    shapes: list[Shape]
    note: str = ""  #: what the user should know, in a sentence
