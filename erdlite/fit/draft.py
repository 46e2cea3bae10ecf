"""Forwards released names to `erdlite.fit.estimate`."""

from erdlite.fit.estimate import MeshEstimate as Draft
from erdlite.fit.estimate import triangulate
from erdlite.released import moved

__all__ = ["Draft", "triangulate"]

moved(__name__, "erdlite.fit.estimate")
