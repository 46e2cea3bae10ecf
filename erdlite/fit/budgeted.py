"""The best mesh that we can find with a given number of points.

The curves of a short fit are thinned to what is worth its points. Free points are then added where the error is
greatest, to well over the budget, and the least useful points of both kinds are taken away until it is met. In
every round all of them move, and all values are solved for.
"""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from erdlite.arrays import Picture
from erdlite.fit.estimate import MeshEstimate, triangulate
from erdlite.fit.network import Network
from erdlite.fit.observation import Observation
from erdlite.fit.refine.remesh import collapse
from erdlite.fit.refine.vertex_budget import add_points, afford_curves, remove_points
from erdlite.fit.refine.vertex_relocation import relocate_vertices
from erdlite.fit.schedules import PRUNE, SOLVE
from erdlite.fit.solve.gauss_newton import improve
from erdlite.fit.solve.residual import Residual, compare
from erdlite.fit.stages import fit_mesh
from erdlite.mesh.surface import Surface
from erdlite.render.resample import resize
from erdlite.restore.forward_model import ForwardModel
from erdlite.steps import Layers, Step, Steps, within

EXCESS = 0.6  #: the first overshoot, as a share of the budget
GROWTH = 0.5  #: the most by which a round adds to the points, as a share of them
SHRINKAGE = 0.09  #: and the most that it takes away
POLISH = 3  #: rounds of moving alone, at the end
FLATNESS = 0.02  #: the flatness prior hardly counts here, where every face has pixels to go by
#: A larger picture than this many pixels, and this many for each point, is reduced first.
ENOUGH_PIXELS, ENOUGH_EACH = 500_000, 100


def fit_budget(picture: Picture, budget: int, effort: int, *, photo: bool = False) -> Steps[Surface]:
    height, width, _ = picture.shape
    share = math.sqrt(max(ENOUGH_PIXELS, ENOUGH_EACH * budget) / (width * height))
    if share < 1:
        picture = resize(picture, math.ceil(width * share), math.ceil(height * share), "area")
    observation = Observation.of(picture, ForwardModel(photo=photo))
    hide = partial(replace, draw=None) if share < 1 else None
    surface = yield from within(0, 1, _fit_observation(observation, budget, effort), hide)
    stretch = np.divide((width, height), observation.size)
    surface = replace(surface, size=(width, height), vertices=np.round((surface.vertices + 0.5) * stretch - 0.5, 9))
    caption = f"The image is now a mesh of coloured triangles, with {len(surface.vertices):,} points for their corners."
    yield Step("Fitted mesh", 1, caption, lambda: Layers(surface=surface, shaded=True))
    return surface


def _fit_observation(observation: Observation, budget: int, effort: int) -> Steps[Surface]:
    estimate = yield from within(0, 0.2, fit_mesh(observation, [SOLVE, PRUNE, PRUNE]))
    price = float(compare(estimate, observation).error.sum()) / budget
    estimate = _settle(afford_curves(estimate.network, budget, price), observation)
    goals = [goal for cycle in range(1, effort + 1) for goal in (round(budget * (1 + EXCESS / cycle)), budget)]
    for number, goal in enumerate(goals):
        start, end = (0.2 + 0.7 * done / len(goals) for done in (number, number + 1))
        estimate = yield from within(start, end, _trade(estimate, observation, goal, move=True))
    for _ in range(POLISH):
        estimate = _settle(collapse(_move(_compare(estimate, observation)).network, observation.size), observation)
        yield Step("Trading points", 0.9)
    # Curves that moved may have crossed, and each crossing is a point.
    estimate = yield from within(0.9, 1, _trade(estimate, observation, budget, move=False))
    return improve(_compare(estimate, observation), move=False, flatness=FLATNESS).surface


def _trade(estimate: MeshEstimate, observation: Observation, goal: int, *, move: bool) -> Steps[MeshEstimate]:
    """Add or remove points, a batch at a time, until there are `goal` of them."""
    furthest, progress = abs(len(estimate.network.points) - goal), 0.0
    count = 0
    for _ in range(60):
        count, before = len(estimate.network.points), count
        if count == goal:
            break
        residual = _compare(estimate, observation)
        moved = _move(residual) if move else estimate
        if count < goal:
            network = add_points(moved.network, residual, min(goal - count, math.ceil(GROWTH * count)))
        else:
            # A bridge can cross another curve, and so put back as many points as it saved.
            batch = min(count - goal, math.ceil(SHRINKAGE * count) + 2)
            network = remove_points(moved, batch, bridge=not 0 < before <= count)
        network = collapse(network, observation.size) if move else network
        estimate, progress = _settle(network, observation), max(progress, 1 - abs(count - goal) / furthest)
        caption = (
            "Points are added where the mesh differs most from the image, and removed where they help least. "
            f"Now there are {count:,}."
        )
        yield Step("Trading points", progress, caption, partial(_draw, residual.estimate))
    return estimate


def _draw(estimate: MeshEstimate) -> Layers:
    return Layers(surface=estimate.surface, shaded=True)


def _compare(estimate: MeshEstimate, observation: Observation) -> Residual:
    """Every pixel counts the same here, since there is no detail layer to hand the hard ones to."""
    residual = compare(estimate, observation)
    return replace(residual, weights=np.full_like(residual.weights, 1 / (1 + residual.error.mean())))


def _move(residual: Residual) -> MeshEstimate:
    """Move the curves and the free points, each by their own rule."""
    estimate, shaped, relocated = residual.estimate, improve(residual, flatness=FLATNESS), relocate_vertices(residual)
    free = estimate.network.degrees == 0
    points = np.where(free, relocated.network.points, shaped.network.points)
    return estimate.updated(points, np.where(free[estimate.wedge_points], relocated.values, shaped.values))


def _settle(network: Network, observation: Observation) -> MeshEstimate:
    """Triangulate, and solve for the values."""
    return improve(_compare(triangulate(network, observation.picture), observation), move=False, flatness=FLATNESS)
