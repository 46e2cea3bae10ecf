"""The stages of the fit, for a picture or one tile of it."""

from functools import partial

import numpy as np

from erdlite.fit.draft import Draft, triangulate
from erdlite.fit.junctions import close_gaps
from erdlite.fit.looking import first_look, second_look, trace
from erdlite.fit.remesh import collapse, round_off
from erdlite.fit.solve import improve
from erdlite.fit.subject import Misfit, Subject, compare
from erdlite.fit.tidying import add_free_points, add_grid, drop_crowding_points, prune, split_misfits
from erdlite.mesh.predicates import as_pairs
from erdlite.steps import Layers, Step, Steps

#: A plan has a letter for each round of solving, which says what follows it: nothing (-), pruning (p), pruning and
#: refining (r), pruning and a second look for edges (L), or rounding the curves off (o). One for each effort:
DRAWING = ("-prr-o", "-prrLrrr-o", "-prrLrrrLrrr---o")
BUSY = ("-pro", "-prLrrro", DRAWING[2])  #: a round costs in proportion to the edges, so many edges get fewer rounds
PHOTO = ("-o", "-po", "-prr-o")  #: little of the mesh will be trusted
JAGGED = ("-ppo", "-ppp-o", "-ppppp--o")  #: refining would fit the stairs
BLURRED = ("-pppro", "-pppprrr-o", "-pppppprrrrr---o")  #: a second look would take blur not yet undone for edges
MANY, ROUGH = 10_000, 5.0  #: a drawing is busy if so many of its pixels are rougher than so many levels


def plan_for(subject: Subject, effort: int) -> str:
    camera = subject.camera
    drawing = BUSY if np.count_nonzero(subject.roughness > ROUGH**2) > MANY else DRAWING
    plans = JAGGED if camera.jagged else PHOTO if subject.is_photo else BLURRED if camera.blurs else drawing
    return plans[effort - 1]


def fit_draft(subject: Subject, plan: str, flatness: float = 1.0) -> Steps[Draft]:
    """Find the curves, then move them and solve for the values, round after round."""
    picture, share = subject.picture, 1 / (len(plan) + 2)
    edges = first_look(subject)
    caption = "Each point is where the colour changes fastest, to a fraction of a pixel."
    yield Step("Edge points", 0.3 * share, caption, lambda: Layers(points=as_pairs(edges.places)))
    chains = trace(edges, picture)
    caption = "Neighbours that agree in direction and in colour are linked."
    yield Step("Chains", 0.6 * share, caption, lambda: Layers(curves=chains.polylines))
    closed = close_gaps(chains, picture)
    caption = "Each open end joins the curve ahead of it, so that no colour leaks through a junction."
    yield Step("Junctions", 0.7 * share, caption, lambda: Layers(curves=closed.polylines, points=closed.junctions))
    first = draft = triangulate(add_grid(closed, subject.size), picture)
    caption = "Triangles fill the space between the curves, and the surface may tear along each curve."
    yield Step("Triangulation", share, caption, lambda: Layers(surface=first.surface))

    for number, chore in enumerate(plan, 1):
        misfit = compare(draft, subject)
        yield _round_step(misfit, number, (number + 0.5) * share)
        draft = improve(misfit, flatness=flatness)
        yield Step("Fitting", (number + 1) * share)
        network = prune(draft, subject) if chore in "prL" else collapse(draft.network, subject.size)
        if chore == "r":
            network = add_free_points(split_misfits(network, subject, misfit), subject, misfit)
        elif chore == "o":
            network = round_off(network)
        elif chore == "L":
            found = trace(second_look(subject, misfit), picture)
            network = close_gaps(drop_crowding_points(network, subject.size).joined(found), picture)
        draft = triangulate(network, picture)

    return improve(compare(draft, subject), move=False, flatness=flatness)


def _round_step(misfit: Misfit, number: int, progress: float) -> Step:
    caption = (
        f"Round {number}: the mesh's pixel means are {np.sqrt(misfit.error.mean()):.2f} levels from the input. "
        "The curves and the colours move together to close the gap."
    )
    return Step("Fitting", progress, caption, partial(_draw_round, misfit.draft, misfit.subject))


def _draw_round(draft: Draft, subject: Subject) -> Layers:
    error = np.sqrt(compare(draft, subject).error)
    return Layers(surface=draft.surface, shaded=True, error=error)
