"""Forwards released names to `erdlite.fit.structure.point_samples`."""

from erdlite.fit.structure.point_samples import PointSamples, find_point_samples
from erdlite.released import moved

__all__ = ["PointSamples", "find_point_samples"]

moved(__name__, "erdlite.fit.structure.point_samples")
