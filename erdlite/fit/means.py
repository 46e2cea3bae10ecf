"""Forwards released names to `erdlite.fit.solve.pixel_means`."""

from erdlite.fit.solve.pixel_means import PixelMeans as Means
from erdlite.fit.solve.pixel_means import measure_means
from erdlite.released import moved

__all__ = ["Means", "measure_means"]

moved(__name__, "erdlite.fit.solve.pixel_means")
