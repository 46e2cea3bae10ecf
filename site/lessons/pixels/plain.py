"""The lesson's ideas in plain code. tests/figures/test_plain.py holds each against the package."""

# To spare the reader, results are not given annotated names before they are returned.
# mypy: disable-error-code="no-any-return"

from erdlite.arrays import Array


def tent(distance: float) -> float:
    return max(0, 1 - abs(distance))


def value_at(row: Array, x: float) -> float:
    """Bilinear. For another method, put another kernel for tent."""
    total = 0.0
    for i, pixel in enumerate(row):
        total += pixel * tent(x - i)
    return total


def to_light(number: float) -> float:
    """sRGB exactly: a short straight foot, and then a power."""
    v = number / 255
    return v / 12.92 if v <= 0.04045 else ((v + 0.055) / 1.055) ** 2.4


def to_number(light: float) -> float:
    if light <= 0.04045 / 12.92:
        return 255 * 12.92 * light
    return 255 * (1.055 * light ** (1 / 2.4) - 0.055)
