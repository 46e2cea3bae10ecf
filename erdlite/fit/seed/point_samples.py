"""Forwards released names to `erdlite.restore.point_samples`."""

from erdlite.released import moved
from erdlite.restore.point_samples import PointSamples, find_point_samples

__all__ = ["PointSamples", "find_point_samples"]

moved(__name__, "erdlite.restore.point_samples")
