"""The stages of the fit, for a picture or one tile of it."""

from functools import partial

import numpy as np

from erdlite.arrays import Picture
from erdlite.fit.estimate import MeshEstimate, triangulate
from erdlite.fit.network import Network
from erdlite.fit.observation import Observation
from erdlite.fit.refine.pruning import add_free_points, add_grid, drop_crowding_points, prune, split_poor_links
from erdlite.fit.refine.remesh import collapse, round_off
from erdlite.fit.schedules import DETECT, REFINE, REVIEW, SMOOTH, SOLVE, Action, Schedule, is_settled
from erdlite.fit.seed.edge_detection import detect_hidden_edges, trace
from erdlite.fit.seed.first_guess import guess_curves
from erdlite.fit.seed.inlay import inlay, keep_cells
from erdlite.fit.seed.junctions import close_gaps
from erdlite.fit.solve.gauss_newton import improve
from erdlite.fit.solve.residual import Residual, compare
from erdlite.fit.structure.finding import Structure, find_structure
from erdlite.fit.structure.point_samples import PointSamples
from erdlite.steps import Layers, Step, Steps, within

HIDDEN = 5  #: a chain that is found at a second look needs so many strong points


def fit_mesh(observation: Observation, schedule: Schedule, flatness: float = 1.0) -> Steps[MeshEstimate]:
    """Find the curves, then move them and solve for the values, round after round."""
    picture, share = observation.picture, 1 / (len(schedule) + 2)
    structure = find_structure(observation)
    if structure.samples and structure.samples.where.all():
        return (yield from _set_cells(Network.empty(picture.shape[2]), picture, structure.samples))
    curves = yield from within(0, 0.9 * share, guess_curves(observation, structure))
    first = estimate = triangulate(add_grid(curves, observation.size), picture)
    caption = (
        "A mesh of triangles fills the space between the curves. Colour will blend smoothly across each "
        "triangle, and change abruptly only at a curve."
    )
    yield Step("Triangulation", share, caption, lambda: Layers(surface=first.surface))

    for number, action in enumerate(map(Action, schedule), 1):
        residual = compare(estimate, observation)
        yield _round_step(residual, number, (number + 0.5) * share)
        estimate = improve(residual, flatness=flatness, structure=structure)
        yield Step("Fitting", (number + 1) * share)
        settled = action is REVIEW and is_settled(residual, structure)
        network = _edit_curves(Action(schedule[-1]) if settled else action, estimate, residual, structure)
        estimate = triangulate(network, picture, estimate)
        if settled:
            break

    if structure.samples:
        estimate = yield from _set_cells(estimate.network, picture, structure.samples)
    solved = improve(compare(estimate, observation), move=False, flatness=flatness, structure=structure)
    return keep_cells(solved, estimate, structure.samples.where) if structure.samples else solved


def _edit_curves(action: Action, estimate: MeshEstimate, residual: Residual, structure: Structure) -> Network:
    observation, picture = residual.observation, residual.observation.picture
    if action in (SOLVE, SMOOTH):
        network = collapse(estimate.network, observation.size)
        return round_off(network) if action is SMOOTH else network
    network = prune(estimate, observation)
    if action in (REFINE, REVIEW):
        return add_free_points(split_poor_links(network, observation, residual), observation, residual)
    if action is DETECT:
        found = trace(detect_hidden_edges(observation, residual).outside(structure.taken), picture, fewest=HIDDEN)
        return close_gaps(drop_crowding_points(network, observation.size).joined(found), picture)
    return network


def _set_cells(network: Network, picture: Picture, samples: PointSamples) -> Steps[MeshEstimate]:
    estimate = inlay(network, picture, samples)
    caption = "These pixels are pure colours, as in pixel art. Stairs of them become slopes, and QR codes stay square."
    yield Step("Point samples", 1, caption, lambda: Layers(curves=estimate.network.polylines))
    return estimate


def _round_step(residual: Residual, number: int, progress: float) -> Step:
    caption = (
        f"Round {number}: when the mesh is turned back into pixels, they are {np.sqrt(residual.error.mean()):.2f} "
        "levels (of 255) from the image. The curves and the colours now move to close that gap."
    )
    return Step("Fitting", progress, caption, partial(_draw_round, residual.estimate, residual.observation))


def _draw_round(estimate: MeshEstimate, observation: Observation) -> Layers:
    error = np.sqrt(compare(estimate, observation).error)
    return Layers(surface=estimate.surface, shaded=True, error=error)
