"""Forwards released names to `erdlite.restore.quantisation`."""

from erdlite.released import moved
from erdlite.restore.quantisation import Coding, Intervals

__all__ = ["Coding", "Intervals"]

moved(__name__, "erdlite.restore.quantisation")
