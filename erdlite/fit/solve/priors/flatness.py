"""The flatness prior: colours are flat unless they clearly are not. It is a robust penalty on differences."""

from erdlite.arrays import Floats

FLAT = 0.15  #: the stiffness of the spring between two values a pixel apart
GIVE = 2.0  #: a spring gives way when its values differ by more levels than this
YIELDING = 0.8  #: and how fast: 0.5 would make the cost grow as the difference, and 1 as its logarithm


def stiffness(rises: Floats, lengths: Floats, strength: float) -> Floats:
    """The weight of (difference)² along each side of a face, given its length and its (channels, sides) rise."""
    springs: Floats = strength * FLAT / (lengths + 0.5) / (1 + (rises**2).mean(axis=0) / GIVE**2) ** YIELDING
    return springs
