"""The detail layer: what a surface leaves unexplained, added back at any size."""

from collections.abc import Callable
from dataclasses import dataclass

from erdlite.arrays import Floats, Picture
from erdlite.render.resample import resample
from erdlite.view import View


@dataclass(frozen=True, eq=False)
class Detail:
    """Rasters at the source's size."""

    residual: Picture
    trust: Floats
    amount: float = 1.0


def paint_with_detail(paint: Callable[[View], Picture], detail: Detail, view: View) -> Picture:
    return paint(view) + detail.amount * resample(detail.residual, view)
