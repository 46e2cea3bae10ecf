"""Forwards released names to `erdlite.restore.forward_model`."""

from erdlite.released import moved
from erdlite.restore.forward_model import ForwardModel as Degradation

__all__ = ["Degradation"]

moved(__name__, "erdlite.restore.forward_model")
