"""The page of a drawing: which part of the picture it shows, and how large that is."""

from dataclasses import dataclass, replace

import numpy as np

from erdlite.arrays import Array
from erdlite.lengths import CSS_DPI, MM_PER_INCH, Length, parse_length
from erdlite.vector.outlines.bezier import flatten
from erdlite.vector.shapes import Shape
from erdlite.vector.style import Style

#: Pixels by which a trimmed background reaches beyond the page, so that the artwork does not cut it into pieces.
BLEED = 0.05


@dataclass(frozen=True)
class Page:
    """Its size is in millimetres if it is physical, and otherwise in pixels."""

    extent: tuple[float, float]  #: the width and height that it shows, in source pixels
    size: tuple[float, float]
    physical: bool

    @staticmethod
    def of(
        extent: tuple[float, float], style: Style, dpi: tuple[float, float] | None = None, aspect: float = 1
    ) -> "Page":
        """`dpi` is the source's resolution. Without one, `aspect` is the height of its pixels over their width."""
        dpi = (style.dpi, style.dpi) if style.dpi else dpi
        natural = np.multiply(extent, MM_PER_INCH / np.array(dpi) if dpi else (1, aspect))
        sides = [None if side is None else parse_length(side, "size") for side in (style.width, style.height)]
        given = [side for side in sides if side]
        physical = any(side.physical for side in given) if given else dpi is not None
        scales = [_amount(side, physical) / own for side, own in zip(sides, natural, strict=True) if side] or [1]
        width, height = (natural * scales).tolist()
        return Page(extent, (width, height), physical)

    @property
    def millimetres(self) -> tuple[float, float]:
        """A page in pixels is measured as SVG does, at 96 to the inch."""
        width, height = (_amount(Length(side, self.physical), physical=True) for side in self.size)
        return width, height

    def in_source_pixels(self, length: Length) -> float:
        return length.in_pixels(MM_PER_INCH * self.extent[0] / self.millimetres[0])


def _amount(length: Length, physical: bool) -> float:
    return length.amount * MM_PER_INCH / CSS_DPI if physical and not length.physical else length.amount


def bounds(shapes: list[Shape]) -> tuple[complex, complex]:
    """The top left and bottom right corners of all that some shapes cover."""
    lows, highs = [], []
    for shape in shapes:
        points = np.concatenate([flatten(path, 32) for path in shape.paths]).view(np.float64).reshape(-1, 2)
        reach = shape.pen.width / 2 if shape.pen else 0
        lows.append(points.min(axis=0) - reach)
        highs.append(points.max(axis=0) + reach)
    return complex(*np.min(lows, axis=0).round(2)), complex(*np.max(highs, axis=0).round(2))


def trimmed(background: Shape, frame: complex, low: complex, high: complex) -> list[Shape]:
    """A part of the background, with its sides on the picture's frame drawn in to the box from `low` to `high`.

    The list is empty if the part lies outside the box.
    """
    first, last = bounds([background])
    if min((last - low).real, (last - low).imag, (high - first).real, (high - first).imag) <= 0:
        return []
    low, high = low - BLEED * (1 + 1j), high + BLEED * (1 + 1j)

    def drawn_in(path: Array) -> Array:
        on_frame = (path.real % frame.real == 0) | (path.imag % frame.imag == 0)
        path = np.where(on_frame, path.real.clip(low.real, high.real) + 1j * path.imag.clip(low.imag, high.imag), path)
        return np.asarray(path[(path != path[:, :1]).any(axis=1)])

    return [replace(background, paths=[drawn_in(path) for path in background.paths])]
