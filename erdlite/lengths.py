"""Lengths as users write them: a number of pixels, or a number with a unit such as 10cm."""

import re
from dataclasses import dataclass
from numbers import Real

from erdlite.errors import ErdliteError

MM_PER_INCH = 25.4
MM_PER_UNIT = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": MM_PER_INCH, "pt": MM_PER_INCH / 72}
MOST_DPI = 65535  #: as JPEG holds it
CSS_DPI = 96  #: the size of a pixel in an SVG that states no unit
AMOUNT_RANGE = 1e-3, 1e9  #: of a length in pixels or millimetres; anything else is a slip


@dataclass(frozen=True)
class Length:
    amount: float  #: in millimetres if it is physical, and otherwise in pixels
    physical: bool = False

    def in_pixels(self, dpi: float) -> float:
        return self.amount * dpi / MM_PER_INCH if self.physical else self.amount


def parse_length(value: object, name: str) -> Length:
    """`name` is that of the option, for the error.

    >>> parse_length("10cm", "width"), parse_length(640, "width")
    (Length(amount=100.0, physical=True), Length(amount=640.0, physical=False))
    """
    length = None
    if isinstance(value, Real) and not isinstance(value, bool):
        length = Length(float(value))
    elif isinstance(value, str) and (match := re.fullmatch(r"(\d+\.?\d*|\.\d+) ?([a-z]*)", value.strip().lower())):
        amount, unit = float(match[1]), match[2]
        if unit in ("", "px", *MM_PER_UNIT):
            length = Length(amount * MM_PER_UNIT.get(unit, 1), unit in MM_PER_UNIT)
    if length is None or not AMOUNT_RANGE[0] <= length.amount <= AMOUNT_RANGE[1]:
        raise ErdliteError(
            f"{name} must be a number of pixels over 0, or a length such as 10cm (mm, cm, m, in, pt), not {value!r}"
        )
    return length
