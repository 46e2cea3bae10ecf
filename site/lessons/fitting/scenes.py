"""Small scenes whose true shapes are known, and meshes made by hand to fit them."""

from collections.abc import Callable

import numpy as np

from erdlite.arrays import Floats, Mask, Picture
from erdlite.fit.estimate import MeshEstimate, triangulate
from erdlite.fit.network import Network
from erdlite.fit.observation import Observation
from erdlite.fit.plane import Points
from erdlite.render.resample import resize
from erdlite.restore.forward_model import ForwardModel
from erdlite.view import View

DARK, LIGHT = 40, 200
SIDES = np.array([[[DARK], [LIGHT]]], float)  #: the colours on the two sides of one link


def draw(size: tuple[int, int], dark: Callable[[Floats, Floats], Mask], fine: int = 16) -> Picture:
    """The scene that is dark wherever `dark(x, y)` says, with `fine` samples along each side of a pixel."""
    x, y = np.meshgrid(*View.scaled(size, fine).source_axes())
    return np.where(dark(x, y), DARK, LIGHT).astype(np.float32)[..., None]


def photograph(scene: Picture, size: tuple[int, int]) -> Observation:
    return Observation.of(np.rint(resize(scene, *size, "area")), ForwardModel())


def one_tear(observation: Observation, left: float, right: float) -> MeshEstimate:
    """A mesh that is light above a straight tear and dark below it. The tear's ends are at these heights."""
    points = np.array([-0.5 + 1j * left, observation.size[0] - 0.5 + 1j * right])
    return triangulate(Network(points, np.array([[0, 1]]), SIDES), observation.picture)


def ring(observation: Observation, points: Points) -> MeshEstimate:
    """A mesh that is dark inside a clockwise polygon, and light outside it."""
    links = np.stack([np.arange(len(points)), np.roll(np.arange(len(points)), -1)], axis=1)
    return triangulate(Network(points, links, np.tile(SIDES, (len(links), 1, 1))), observation.picture)
