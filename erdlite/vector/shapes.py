"""A finished drawing: shapes from the bottom up."""

from dataclasses import dataclass, replace
from typing import Literal

from erdlite.arrays import Array
from erdlite.vector.paints import ColourGradient, Paint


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

    def moved(self, factor: float, shift: complex = 0) -> "Shape":
        """With each point z at z × factor + shift."""
        paint, pen = self.paint, self.pen and replace(self.pen, width=self.pen.width * factor)
        if isinstance(paint, ColourGradient):
            paint = replace(paint, origin=paint.origin * factor + shift, axis=paint.axis * factor)
        return Shape([path * factor + shift for path in self.paths], paint, pen)


@dataclass(frozen=True)
class Swatch:
    """A flat colour that was found in the picture."""

    found: str  #: such as "#14284b". The option `recolour` knows it by this
    shown: str | None  #: what it is drawn with, or None if it is left out
    share: float  #: of the picture's area
    is_background: bool


@dataclass(frozen=True, eq=False)
class Artwork:
    size: tuple[int, int]  #: of the source, in pixels
    shapes: list[Shape]
    notes: tuple[str, ...] = ()  #: what the user should know, a sentence each
    swatches: tuple[Swatch, ...] = ()  #: the largest first
    box: tuple[complex, complex] | None = None  #: the top left and bottom right of the page, if it is trimmed
    #: Whether no shape covers another. They are then in the order of their colours, and files group them so.
    separate: bool = False
    squares: bool = False  #: whether all outlines keep to the borders of pixels

    @property
    def note(self) -> str:
        return "; ".join(self.notes)

    @property
    def extent(self) -> tuple[float, float]:
        """The width and height of the page, in source pixels."""
        diagonal = self.box[1] - self.box[0] if self.box else complex(*self.size)
        return diagonal.real, diagonal.imag

    @property
    def on_page(self) -> list[Shape]:
        """The shapes, measured from the page's own corner."""
        return [shape.moved(1, -self.box[0]) for shape in self.shapes] if self.box else self.shapes
