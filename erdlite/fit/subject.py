"""Forwards released names to `erdlite.fit.observation`."""

from erdlite.fit.observation import Observation as Subject
from erdlite.fit.solve.residual import Residual as Misfit
from erdlite.fit.solve.residual import compare
from erdlite.released import moved

__all__ = ["Misfit", "Subject", "compare"]

moved(__name__, "erdlite.fit.observation")
