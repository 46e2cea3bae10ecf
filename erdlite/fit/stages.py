"""The stages of the fit, for a picture or one tile of it."""

from functools import partial

import numpy as np

from erdlite.fit.estimate import MeshEstimate, triangulate
from erdlite.fit.observation import Observation
from erdlite.fit.refine.pruning import add_free_points, add_grid, drop_crowding_points, prune, split_poor_links
from erdlite.fit.refine.remesh import collapse, round_off
from erdlite.fit.schedules import DETECT, PRUNE, REFINE, SMOOTH, Action, Schedule
from erdlite.fit.seed.edge_detection import detect_edges, detect_hidden_edges, trace
from erdlite.fit.seed.junctions import close_gaps
from erdlite.fit.solve.gauss_newton import improve
from erdlite.fit.solve.residual import Residual, compare
from erdlite.mesh.predicates import as_pairs
from erdlite.steps import Layers, Step, Steps


def fit_mesh(observation: Observation, schedule: Schedule, flatness: float = 1.0) -> Steps[MeshEstimate]:
    """Find the curves, then move them and solve for the values, round after round."""
    picture, share = observation.picture, 1 / (len(schedule) + 2)
    edges = detect_edges(observation)
    caption = "Each point is where the colour changes fastest, to a fraction of a pixel."
    yield Step("Edge points", 0.3 * share, caption, lambda: Layers(points=as_pairs(edges.places)))
    chains = trace(edges, picture)
    caption = "Neighbours that agree in direction and in colour are linked."
    yield Step("Chains", 0.6 * share, caption, lambda: Layers(curves=chains.polylines))
    closed = close_gaps(chains, picture)
    caption = "Each open end joins the curve ahead of it, so that no colour leaks through a junction."
    yield Step("Junctions", 0.7 * share, caption, lambda: Layers(curves=closed.polylines, points=closed.junctions))
    first = estimate = triangulate(add_grid(closed, observation.size), picture)
    caption = "Triangles fill the space between the curves, and the surface may tear along each curve."
    yield Step("Triangulation", share, caption, lambda: Layers(surface=first.surface))

    for number, action in enumerate(map(Action, schedule), 1):
        residual = compare(estimate, observation)
        yield _round_step(residual, number, (number + 0.5) * share)
        estimate = improve(residual, flatness=flatness)
        yield Step("Fitting", (number + 1) * share)
        network = (
            prune(estimate, observation)
            if action in (PRUNE, REFINE, DETECT)
            else collapse(estimate.network, observation.size)
        )
        if action is REFINE:
            network = add_free_points(split_poor_links(network, observation, residual), observation, residual)
        elif action is SMOOTH:
            network = round_off(network)
        elif action is DETECT:
            found = trace(detect_hidden_edges(observation, residual), picture)
            network = close_gaps(drop_crowding_points(network, observation.size).joined(found), picture)
        estimate = triangulate(network, picture)

    return improve(compare(estimate, observation), move=False, flatness=flatness)


def _round_step(residual: Residual, number: int, progress: float) -> Step:
    caption = (
        f"Round {number}: the mesh's pixel means are {np.sqrt(residual.error.mean()):.2f} levels from the input. "
        "The curves and the colours move together to close the gap."
    )
    return Step("Fitting", progress, caption, partial(_draw_round, residual.estimate, residual.observation))


def _draw_round(estimate: MeshEstimate, observation: Observation) -> Layers:
    error = np.sqrt(compare(estimate, observation).error)
    return Layers(surface=estimate.surface, shaded=True, error=error)
