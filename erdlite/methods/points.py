"""The size of a mesh: the two options that every mesh method takes, and what they come to."""

from erdlite.errors import ErdliteError
from erdlite.methods.declare import Option

CORNERS = 4  #: the smallest mesh is the frame alone

POINTS = Option("points", "int", None, "Number of vertices in the mesh. Give this or density.", CORNERS, advanced=True)
DENSITY = Option("density", "float", None, "Vertices for each pixel: 0.02 is 2%. Give this or points.", 0, 1)


def count_points(size: tuple[int, int], points: int | None, density: float | None) -> int | None:
    """The number of vertices asked for, from four to one for each pixel, or None if the method is to decide.

    >>> count_points((100, 50), None, 0.02)
    100
    """
    pixels = size[0] * size[1]
    if density is not None:
        if points is not None:
            raise ErdliteError("give points or density, not both")
        points = round(density * pixels)
    return None if points is None else max(CORNERS, min(points, pixels))
