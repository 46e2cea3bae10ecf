"""Forwards released names to `erdlite.fit.structure.inks`."""

from erdlite.fit.structure.inks import Inks, find_inks
from erdlite.released import moved

__all__ = ["Inks", "find_inks"]

moved(__name__, "erdlite.fit.structure.inks")
