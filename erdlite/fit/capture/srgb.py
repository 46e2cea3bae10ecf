"""Forwards released names to `erdlite.restore.srgb`."""

from erdlite.released import moved
from erdlite.restore.srgb import decode, encode

__all__ = ["decode", "encode"]

moved(__name__, "erdlite.restore.srgb")
