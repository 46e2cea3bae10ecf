"""The result of fitting one window of a picture."""

from dataclasses import dataclass

from erdlite.arrays import Floats, Picture
from erdlite.mesh.surface import Surface


@dataclass(frozen=True, eq=False)
class Fitted:
    """A tile's result. The rasters cover its window."""

    surface: Surface
    means: Picture
    source: Picture | None  #: what the result should average to, if that is not the window itself
    trust: Floats
    steering: Floats
